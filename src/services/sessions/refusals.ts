// The errors that a request about a session can get. Each message names the cause and what to do.
import { LIMITS } from '../../limits.js';
import { quote, Refusal } from '../../refusal.js';
import { type Decimal, formatDecimal } from '../../scheduling/decimal.js';
import type { NewJob } from '../../scheduling/job.js';
import { noSuchMachine } from '../../scheduling/setup.js';

export const sessionNotFound = (id: string): Refusal =>
  new Refusal(
    'session_not_found',
    `There is no session ${quote(id)}. Use the id that POST /v1/sessions returned.`,
  );

export const jobNotFound = (seq: number, jobCount: number): Refusal =>
  new Refusal(
    'job_not_found',
    `There is no job ${seq}. The session has ${jobCount === 0 ? 'no jobs yet' : `the jobs 1 to ${jobCount}`}.`,
  );

export const sessionClosed = (): Refusal =>
  new Refusal('session_closed', 'The session is closed and takes no more jobs. Create a new session.');

export const machinesAreFinal = (): Refusal =>
  new Refusal('session_closed', 'The session is closed, so its machines can no longer change.');

export const machineNotFound = (name: string, names: readonly string[]): Refusal =>
  new Refusal('machine_not_found', noSuchMachine(name, names));

export function unknownPin(jobs: readonly NewJob[], index: number, names: readonly string[]): Refusal {
  const detail = noSuchMachine(jobs[index]!.pin!, names);
  return jobs.length === 1
    ? new Refusal('invalid_field', detail)
    : new Refusal('invalid_row', `Job ${index + 1} of the list: ${detail}`);
}

export const noMachine = (): Refusal =>
  new Refusal(
    'no_machine',
    'No machine is available. Bring one back with {"available": true}, or pin the job with "machine".',
  );

export const sessionOpen = (): Refusal =>
  new Refusal(
    'session_open',
    'The session is still open. Post a job with "last": true, or close the session.',
  );

export const sessionFull = (room: number): Refusal =>
  new Refusal(
    'session_full',
    `A session holds ${LIMITS.sessionJobs} jobs, and this one has room for ${room} more. Close it and create another.`,
  );

export const promiseBroken = (size: Decimal, largest: Decimal): Refusal =>
  new Refusal(
    'promise_broken',
    `The last job of a strict session must be at least ${formatDecimal(largest)}, the largest size so far, ` +
      `but is ${formatDecimal(size)}. Post it without "last", then send a larger last job or close the session.`,
  );
