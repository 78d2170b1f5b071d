// Validates one job of a JSON or NDJSON list, and turns it into a row. The checks use no schema library, because
// loading one takes longer than a whole run of `lastcall split`.
import { quote, Refusal } from '../refusal.js';
import type { Decimal } from '../scheduling/decimal.js';
import { readQuantity, SIZE } from '../scheduling/quantities.js';
import { inRow, isRunByName, type ReadOptions, type Row } from './format.js';
import { describeValue, isObject } from './json.js';

export const JOB_FIELDS = ['size', 'duration', 'last', 'name'];

/** Only a session can pin a job to a machine. */
const BATCH_JOB_FIELDS = [...JOB_FIELDS, 'machine'];

export const jobFieldsFor = ({ purpose }: ReadOptions): string[] =>
  purpose === 'batch' ? BATCH_JOB_FIELDS : JOB_FIELDS;

const refuse = (problem: string): Refusal => new Refusal('invalid_field', `${problem}.`);

export const wrongType = (field: string, type: string, value: unknown): Refusal =>
  refuse(`${field} must be of type ${type}, but is ${describeValue(value)}`);

/**
 * Reads a job that is written as a size (`4`), an object (`{"name": "lint", "size": 4}`) or a pair (`["lint", 4]`). A
 * queue has no use for a size without a name, so there every string is a name, even `"4"`.
 */
export function jobRow(number: number, input: unknown, options: ReadOptions): Row {
  const { purpose } = options;
  const isPair = Array.isArray(input) && input.length === 2;
  if (isPair && typeof input[0] === 'string') return timingRow(number, input[0], input[1]);
  return inRow(number, () => {
    if (Array.isArray(input)) {
      const problem = isPair
        ? `In [name, size], name must be of type string, but is ${describeValue(input[0])}`
        : 'A job must be a size, an object or [name, size]';
      throw refuse(
        `${problem}. The jobs are one flat list, such as [2, 1, 3], so send several lists one at a time`,
      );
    }
    if (purpose === 'queue' && typeof input === 'string') {
      if (input.trim() === '') throw refuse('The name is empty');
      return { number, name: input, size: null };
    }
    if (purpose === 'plan' && typeof input === 'string' && /^[^\d.+-]/.test(input))
      throw refuse(
        `${quote(input)} is not a size. To give a job with only a name, write {"name": ${quote(input)}}`,
      );
    const job = isObject(input) ? input : { size: input };
    const fields = jobFieldsFor(options);
    const unknown = Object.keys(job).find((field) => !fields.includes(field));
    if (unknown !== undefined)
      throw refuse(`The job has an unknown field ${quote(unknown)}. It takes ${fields.join(', ')}`);
    if ('size' in job && 'duration' in job) throw refuse('The job has both size and duration. Give one');

    const { duration, size = duration, name = null, last = false, machine = null } = job;
    if (typeof last !== 'boolean') throw wrongType('last', 'boolean', last);
    if (typeof name !== 'string' && name !== null) throw wrongType('name', 'string or null', name);
    if (isRunByName(options) && name && (size ?? null) === null) return { number, name, size: null, last };
    if (size === undefined) throw refuse('The job lacks the field "size"');
    return { number, name, size: sizeFrom(size), last, pin: pinFrom(machine, options) };
  });
}

function pinFrom(machine: unknown, { by = 'test', repeats }: ReadOptions): string | undefined {
  if (machine === null) return undefined;
  if (typeof machine !== 'string') throw wrongType('machine', 'string or null', machine);
  if (by !== 'test' || repeats)
    throw refuse('A pinned job cannot be merged with others, so leave out "by" and "repeats"');
  return machine;
}

/**
 * Reads a test's name and the time that a tool measured for it. A missing time is unknown. So is a negative one,
 * which tools record when a test changes the clock.
 */
export function timingRow(number: number, name: unknown, time: unknown): Row {
  return inRow(number, () => {
    if (typeof name !== 'string') throw wrongType('name', 'string', name);
    const isUnknown = time === undefined || time === null || (typeof time === 'number' && time < 0);
    return { number, name, size: isUnknown ? null : sizeFrom(time) };
  });
}

function sizeFrom(size: unknown): Decimal {
  if (typeof size !== 'number' && typeof size !== 'string') throw wrongType('size', 'number or string', size);
  return readQuantity(size, SIZE, 'size');
}
