// The tasks that update and read a suite's memory, which is the JSON text of the job timings and machine speeds that it
// remembers (see queue/timing/memory.ts). The text can be megabytes long, and these tasks then run on a thread.
import type { UpdatedSuite } from '../../db/queries/suites/suite-updates.js';
import type { RoundRecord } from '../../queue/records.js';
import { learn, type Memory, timingsOf } from '../../queue/timing/memory.js';

/** Adds the timings of a finished round to a memory. `record` is the `RoundRecord` as JSON, and `at` is its date. */
export function updateMemory(input: {
  memory: string | null;
  record: string;
  at: Date;
}): Omit<UpdatedSuite, 'roundsBefore'> {
  const before = JSON.parse(input.memory ?? 'null') as Memory | null;
  const memory = learn(before, JSON.parse(input.record) as RoundRecord, input.at);
  return { memory: JSON.stringify(memory), jobCount: timingsOf(memory).length };
}

/**
 * Returns a JSON map from each job's name to its seconds. The seconds are rounded to microseconds, which keeps them
 * within the decimal places that a job's size may have.
 */
export function timingsText(memory: string): string {
  const timings = timingsOf(JSON.parse(memory) as Memory);
  return JSON.stringify(
    Object.fromEntries(timings.map(([name, seconds]) => [name, Number(seconds.toFixed(6))])),
  );
}

export const UPDATE_MEMORY = { module: 'services/suites/memory-task.js', run: updateMemory };
export const TIMINGS = { module: 'services/suites/memory-task.js', run: timingsText };
