// One job in JSON. Checked by hand, since a schema library takes longer to load than a split takes to run.
import { LIMITS } from '../limits.js';
import { quote, Refusal } from '../refusal.js';
import { readQuantity, SIZE } from '../scheduling/quantities.js';
import type { NewJob } from '../scheduling/session.js';
import { describe, isObject } from './json.js';

const FIELDS = ['size', 'last', 'name'];

const refuse = (fault: string): Refusal => new Refusal('invalid_field', `${fault}.`);
const wrongType = (field: string, type: string, value: unknown): Refusal =>
  refuse(`${field} must be of type ${type}, but is ${describe(value)}`);

export function jobFrom(input: unknown): NewJob {
  if (Array.isArray(input)) throw wrongType('The job', 'object', input);
  const job = isObject(input) ? input : { size: input };
  const { size, name = null, last = false } = job;
  if (size === undefined) throw refuse('The job lacks the field "size"');
  const unknown = Object.keys(job).find((field) => !FIELDS.includes(field));
  if (unknown !== undefined)
    throw refuse(`The job has an unknown field ${quote(unknown)}. It takes ${FIELDS.join(', ')}`);
  if (typeof size !== 'number' && typeof size !== 'string') throw wrongType('size', 'number or string', size);
  if (typeof last !== 'boolean') throw wrongType('last', 'boolean', last);
  if (typeof name !== 'string' && name !== null) throw wrongType('name', 'string or null', name);
  if (name !== null && Array.from(name).length > LIMITS.nameLength)
    throw refuse(`name must not have more than ${LIMITS.nameLength} characters`);
  if (name !== null && /[\0\p{Surrogate}]/u.test(name))
    throw refuse('name must be text without NUL characters or unpaired surrogates');
  return { size: readQuantity(size, SIZE, 'size'), name, last };
}
