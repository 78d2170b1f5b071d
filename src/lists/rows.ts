import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import type { NewJob as Job } from '../scheduling/session.js';
import { jobFrom } from './json-job.js';
import { tooManyJobs } from './json.js';

/** One job of a list, before it is checked. */
export interface Row {
  /** As the user would count: the line of a file, or the place in a JSON list. */
  number: number;
  job: unknown;
}

/** Runs `read`, and adds the row's number to a refusal. */
export function inRow<T>(number: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const code = error.code === 'ambiguous_number' ? error.code : 'invalid_row';
    throw new Refusal(code, `Row ${number}: ${error.message}`);
  }
}

export function jobsFrom(rows: Row[]): Job[] {
  if (rows.length === 0) throw new Refusal('invalid_field', 'The list has no jobs. Send at least one.');
  if (rows.length > LIMITS.listJobs) throw tooManyJobs();
  return rows.map(({ number, job: input }, i) =>
    inRow(number, () => {
      const job = jobFrom(input);
      if (job.last && i < rows.length - 1) {
        throw new Refusal(
          'invalid_row',
          'This job is marked last, but more follow. Only the final one can be last.',
        );
      }
      return job;
    }),
  );
}
