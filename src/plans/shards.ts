// One machine's part of a plan, as a runner reads it.
import type { JobList } from '../lists/job-list.js';
import { quote, Refusal } from '../refusal.js';
import { entriesOf } from '../scheduling/size-list.js';
import type { Plan } from './plan.js';

export interface PlannedJob {
  name: string | null;
  /** Exact, in plain notation. */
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
 * Refuses names that cannot stand one to a line. It looks at the whole list, so that every runner fails, and
 * not just the one that has the name. `cure` says how else to get names with line breaks, and is null if they do no harm.
 */
export function requirePrintable({ names }: Pick<JobList, 'names'>, lineBreakRemedy: string | null): void {
  if (names.some((name) => !name)) {
    throw new Refusal(
      'invalid_field',
      'A job has no name, so no runner could be told of it. Name every job, or ask for JSON.',
    );
  }
  const multiline = lineBreakRemedy && names.find((name) => /[\r\n]/.test(name!));
  if (multiline)
    throw new Refusal('invalid_field', `The name ${quote(multiline)} has a line break. ${lineBreakRemedy}`);
}

export function namesText(shard: PlannedJob[], ending: '\n' | '\0'): string {
  return shard.map(({ name }) => `${name}${ending}`).join('');
}
