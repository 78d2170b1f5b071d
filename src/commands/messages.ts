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

/** Control characters, line separators, and the marks that change the direction of text. */
const UNSAFE_CHARACTER = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
/** The second # of `##[`, `##vso[` or `##teamcity[`. GitHub, Azure and TeamCity obey these anywhere in a line. */
const CI_COMMAND_MARK = /(?<=#)#(?=\w*\[)/g;

function escapeCharacter(character: string): string {
  const hex = character.charCodeAt(0).toString(16);
  return hex.length > 2 ? `\\u${hex.padStart(4, '0')}` : `\\x${hex.padStart(2, '0')}`;
}

/**
 * Prints one line to standard error. It is escaped, so that a job's name or error cannot start a log line of its own,
 * disguise the text around it, or send commands to a terminal or a CI system.
 *
 * GitHub's `::command::` counts only at the start of a line, so the prefix disarms it, and test ids keep their `::`.
 */
export function printMessage(line: string): void {
  console.error(
    `lastcall: ${line.replace(UNSAFE_CHARACTER, escapeCharacter).replace(CI_COMMAND_MARK, escapeCharacter)}`,
  );
}
