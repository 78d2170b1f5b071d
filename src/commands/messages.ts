// Words for a runner's log. They do without charts/numbers.ts, whose Intl is slow to load.
import { hash } from 'node:crypto';
import type { Plan } from '../plans/plan.js';
import { shardsOf } from '../plans/shards.js';

export const formatJobCount = (count: number): string => (count === 1 ? '1 job' : `${count} jobs`);

/** The first few names, whole, so that they can be copied. `count` is of all, where `names` is only their start. */
export function formatNames(names: string[], maxShown: number, count = names.length): string {
  const shown = names.slice(0, maxShown);
  return shown.join(', ') + (count > shown.length ? ` and ${count - shown.length} more` : '');
}

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 100) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** The plan's fingerprint is of who runs what. Shards that show the same one hold every job between them. */
export function describeShard(plan: Plan, shard: number): string {
  const shards = shardsOf(plan).map((jobs) => jobs.map(({ name }) => name ?? '').sort());
  const fingerprint = hash('sha256', JSON.stringify(shards)).slice(0, 8);
  const part = `${shards[shard]!.length} of ${formatJobCount(plan.names.length)}`;
  return `Shard ${shard + 1}/${shards.length} of plan ${fingerprint} has ${part}`;
}

/** One line on standard error. A name in it can neither start a line of its own nor steer a terminal. */
export function printMessage(line: string): void {
  const escapeControl = (control: string): string =>
    `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`;
  console.error(`lastcall: ${line.replace(/\p{Cc}/gu, escapeControl)}`);
}
