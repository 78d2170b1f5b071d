// The speeds that people are shown. The rule loses by believing too soon, but a person wants to see what was measured.
import { median } from '../../median.js';
import type { QueueState } from '../queue-state.js';
import type { Machine, Prior } from '../records.js';
import type { Beliefs } from './beliefs.js';
import { pacesOf } from './paces.js';
import { expectationsOf } from './prior.js';
import { beliefsOf } from './sample.js';

/** An open mind: a machine is likely to be a surprise, by any factor, and only a part of the rule's doubt is kept. */
const SURPRISE = 0.7;
const FAR = 2;
const DOUBT_KEPT = 0.5;

/** On the scale of the declared speeds. Null for a machine that has not reported. */
export function measuredSpeeds(queue: QueueState): (number | null)[] {
  const speeds = shownSpeeds(queue.settings.prior, queue.machines, beliefsOf(queue));
  return speeds.map((speed, machine) => (queue.leasesReportedBy(machine).length > 0 ? speed : null));
}

export function shownSpeeds(prior: Prior, machines: readonly Machine[], { readings }: Beliefs): number[] {
  const expected = expectationsOf(prior, machines).map(({ speed }) => ({ speed, surprise: SURPRISE }));
  const trusted = readings.map(
    (one) => one && { rate: one.rate, variance: DOUBT_KEPT * one.variance, witnesses: Infinity },
  );
  return onDeclaredScale(machines, pacesOf(expected, trusted, FAR));
}

/** The middle machine is as fast as it was declared. So the scale is fixed anew in each round, and cannot drift. */
export function onDeclaredScale(machines: readonly Machine[], paces: { speed: number }[]): number[] {
  const factor = Math.exp(
    median(paces.map(({ speed }, machine) => Math.log(speed / machines[machine]!.speed))),
  );
  return paces.map(({ speed }) => speed / factor);
}
