// Divides a plan (see plan.ts) into shards, and prints a shard as a list of names. A shard is one machine's jobs.
import type { JobList } from '../lists/job-list.js';
import { quote, Refusal } from '../refusal.js';
import { entriesOf } from '../scheduling/size-list.js';
import type { Plan } from './plan.js';

export interface PlannedJob {
  name: string | null;
  /** The exact size, as a decimal number with no exponent. */
  size: string;
}

/** The jobs of each machine, largest first. */
export function shardsOf({ sizes, names, assignment, work }: Plan): PlannedJob[][] {
  const shards = work.map((): PlannedJob[] => []);
  let job = 0;
  for (const size of entriesOf(sizes)) shards[assignment[job]!]!.push({ name: names[job++] ?? null, size });
  return shards;
}

/**
 * Throws unless every name can be printed on a line of its own. It checks the whole list, so that every runner fails
 * and not only the one that gets the name.
 *
 * `lineBreakRemedy` is the advice to give if a name has a line break. Pass null if line breaks are harmless, as when
 * the names end in NUL.
 */
export function requirePrintable({ names }: Pick<JobList, 'names'>, lineBreakRemedy: string | null): void {
  if (names.some((name) => !name)) {
    throw new Refusal(
      'invalid_field',
      'A job has no name, so it cannot be listed for a runner. Name every job, or ask for JSON.',
    );
  }
  const multiline = lineBreakRemedy && names.find((name) => /[\r\n]/.test(name!));
  if (multiline)
    throw new Refusal('invalid_field', `The name ${quote(multiline)} has a line break. ${lineBreakRemedy}`);
}

export function namesText(shard: PlannedJob[], ending: '\n' | '\0'): string {
  return shard.map(({ name }) => `${name}${ending}`).join('');
}
