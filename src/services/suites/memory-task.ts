// A suite's memory is parsed only here, on a thread if it is long.
import type { UpdatedSuite } from '../../db/queries/suites/suite-updates.js';
import type { RoundRecord } from '../../queue/records.js';
import { learn, type Memory, timingsOf } from '../../queue/timing/memory.js';

export function updateMemory(input: {
  memory: string | null;
  record: string;
  at: Date;
}): Omit<UpdatedSuite, 'roundsBefore'> {
  const before = JSON.parse(input.memory ?? 'null') as Memory | null;
  const memory = learn(before, JSON.parse(input.record) as RoundRecord, input.at);
  return { memory: JSON.stringify(memory), jobCount: timingsOf(memory).length };
}

/** To the microsecond, which keeps each within the decimal places that a size may have. */
export function timingsText(memory: string): string {
  const timings = timingsOf(JSON.parse(memory) as Memory);
  return JSON.stringify(
    Object.fromEntries(timings.map(([name, seconds]) => [name, Number(seconds.toFixed(6))])),
  );
}

export const UPDATE_MEMORY = { module: 'services/suites/memory-task.js', run: updateMemory };
export const TIMINGS = { module: 'services/suites/memory-task.js', run: timingsText };
