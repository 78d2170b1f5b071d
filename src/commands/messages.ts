// The messages that `run` and `split` print to standard error, and the formatting of counts, names and times in them.
//
// This file avoids number-format.ts, which uses Intl and is therefore slow to load.
import { hash } from 'node:crypto';
import type { Plan } from '../plans/plan.js';
import { shardsOf } from '../plans/shards.js';

export const formatJobCount = (count: number): string => (count === 1 ? '1 job' : `${count} jobs`);

/**
 * Lists the first `maxShown` names, as in "a, b, c and 4 more". No name is shortened, so that each can be copied. Pass
 * the full `count` if `names` is only the start of a longer list.
 */
export function formatNames(names: string[], maxShown: number, count = names.length): string {
  const shown = names.slice(0, maxShown);
  return shown.join(', ') + (count > shown.length ? ` and ${count - shown.length} more` : '');
}

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 100) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/**
 * Returns a line such as "Shard 2/4 of plan 5f0c19ab has 3 of 12 jobs". `shard` counts from 0.
 *
 * The plan's fingerprint is a hash of which runner has which jobs. If all runners print the same fingerprint, their
 * shards together cover every job.
 */
export function describeShard(plan: Plan, shard: number): string {
  const shards = shardsOf(plan).map((jobs) => jobs.map(({ name }) => name ?? '').sort());
  const fingerprint = hash('sha256', JSON.stringify(shards)).slice(0, 8);
  const part = `${shards[shard]!.length} of ${formatJobCount(plan.names.length)}`;
  return `Shard ${shard + 1}/${shards.length} of plan ${fingerprint} has ${part}`;
}

/**
 * Prints one line to standard error. Control characters are escaped, so that a job's name can neither start a log line
 * of its own nor send commands to a terminal.
 */
export function printMessage(line: string): void {
  const escapeControl = (control: string): string =>
    `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`;
  console.error(`lastcall: ${line.replace(/\p{Cc}/gu, escapeControl)}`);
}
