// Who takes what next. It is a heuristic, with no proved ratio, and a function of the queue's state and the time alone.
import type { QueueState } from '../queue-state.js';
import type { Worker } from '../records.js';
import { backup } from './backups.js';
import { leaseAround } from './lease-size.js';
import { lookAhead, type Plan } from './look-ahead.js';
import { lastHeard, type Outlook, outlookOf } from './outlook.js';
import { probesBefore } from './probes.js';

/** A job that was planned for another machine is better started now, if it ends within this part of the round. */
const WELL_BEFORE = 0.4;

/** Where nothing tells what waiting for a machine is worth, it is waited for during this part of `leaseSeconds`. */
const PATIENCE = 1 / 64;

/** Expectations move with the age of the round, so a waiting worker looks again after this part of it. */
const SECOND_LOOK = 1 / 64;

/** The jobs that an idle worker should take now, the most pressing first. With none it waits. */
export function choose(queue: QueueState, worker: Worker, now: number): number[] {
  const { waiting, settings, round } = queue;
  if (waiting.count === 0) return settings.backups ? backup(queue, outlookOf(queue, worker, now)) : [];

  const outlook = outlookOf(queue, worker, now);
  const jobs = chooseWith(queue, outlook);
  if (jobs.length > 0 || (outlook.hasClock && round.number === 1)) return jobs;

  // Without a clock nobody seems late, and a rerun often brings back one machine alone.
  const machines = outlook.machines.filter(
    ({ machine, lease }) =>
      machine === worker.machine ||
      lease ||
      now - lastHeard(queue, machine) < PATIENCE * settings.leaseSeconds,
  );
  return machines.length < outlook.machines.length ? chooseWith(queue, { ...outlook, machines }) : [];
}

function chooseWith(queue: QueueState, outlook: Outlook): number[] {
  const plan = lookAhead(queue, outlook);

  const first = firstJob(queue, outlook, plan);
  if (first === undefined) return queue.settings.backups ? backup(queue, outlook) : [];
  const probes = probesBefore(first, queue, outlook, plan);
  return probes.length > 0 ? probes : leaseAround(first, queue, outlook, plan);
}

/** The first of the asker's share, or an earlier one that cannot hold up the round. */
function firstJob(queue: QueueState, { asker, sizes, cost }: Outlook, plan: Plan): number | undefined {
  const room = WELL_BEFORE * plan.horizon * asker.speed - cost;
  const first = plan.placed.find((job) => job === plan.own[0] || sizes[job]! <= room);
  return first ?? queue.waiting.next(plan.placed.at(-1), Math.max(room, plan.share));
}

/** In seconds, and above 0: when to ask again for a worker that waits, though nothing has happened. */
export function recheckDelay({ round, settings, counts }: QueueState, now: number): number {
  if (counts.waiting === 0 && !settings.backups) return settings.leaseSeconds;
  const age = now - (round.firstLeaseAt ?? round.startedAt);
  // `leaseSeconds` says little of how long jobs take, so it sets the pace only until one has been handed out.
  const least = PATIENCE * settings.leaseSeconds * (round.firstLeaseAt === null ? 1 : SECOND_LOOK);
  return SECOND_LOOK * Math.max(age, least);
}
