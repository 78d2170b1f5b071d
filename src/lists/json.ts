import { causeOf } from '../cause.js';
import { LIMITS } from '../limits.js';
import { quote, Refusal } from '../refusal.js';

export interface JsonLimits {
  depth: number;
  commas: number;
  tooLarge: () => Refusal;
}

/** Ten times the commas that the longest list needs. Parsing 32 MiB of `[],` would take seconds and a gigabyte. */
const LIST_LIMITS: JsonLimits = {
  depth: LIMITS.jsonDepth,
  commas: 10 * LIMITS.listJobs,
  tooLarge: tooManyJobs,
};

export function parseJson(text: string, limits = LIST_LIMITS): unknown {
  checkLimits(text, limits);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal('malformed_request', `This is not valid JSON: ${causeOf(error)}.`);
  }
}

/** Undefined if the text is not JSON within the limits. */
export function tryJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/** The entries of a valid object of scalars. JSON.parse would drop a repeated key, and move "7" to the front. */
export function entriesInOrder(text: string): [string, unknown][] {
  const entries: [string, unknown][] = [];
  let start = text.indexOf('{') + 1;
  for (let i = start; i < text.length; i++) {
    if (text[i] === '"') i = closingQuote(text, i);
    else if (text[i] === '{' || text[i] === '[')
      throw new Refusal('invalid_field', 'A size must be a number.');
    else if (text[i] === ',' || text[i] === '}') {
      const entry = JSON.parse(`{${text.slice(start, i)}}`) as object;
      if (entries.push(...Object.entries(entry)) > LIMITS.listJobs) throw tooManyJobs();
      start = i + 1;
    }
  }
  return entries;
}

function closingQuote(text: string, opening: number): number {
  let i = opening + 1;
  for (; i < text.length && text[i] !== '"'; i++) if (text[i] === '\\') i++;
  return i;
}

/** One pass that refuses what JSON.parse would labour over or round away in silence. */
function checkLimits(text: string, limits: JsonLimits): void {
  let depth = 0;
  let commas = 0;
  for (let i = 0; i < text.length; i++) {
    const char = text[i]!;
    if (char === '"') {
      i = closingQuote(text, i);
    } else if (char === '{' || char === '[') {
      if (++depth > limits.depth) {
        throw new Refusal('malformed_request', `The JSON is nested more than ${limits.depth} deep.`);
      }
    } else if (char === '}' || char === ']') {
      depth--;
    } else if (char === ',') {
      if (++commas > limits.commas) throw limits.tooLarge();
    } else if (char >= '0' && char <= '9') {
      i += checkNumber(text, i) - 1;
    }
  }
}

const NUMBER = new RegExp(`[\\d.eE+-]{1,${LIMITS.numberLength + 1}}`, 'y');

/** Returns the length of the number that starts at `start`. */
function checkNumber(text: string, start: number): number {
  NUMBER.lastIndex = start;
  const [number] = NUMBER.exec(text)!;
  const refuse = (problem: string): Refusal => {
    const field = /"(\w+)"\s*:\s*-?$/.exec(text.slice(Math.max(0, start - 40), start))?.[1] ?? 'A value';
    return new Refusal('invalid_field', `${field} is ${quote(number)}, which ${problem}.`);
  };
  if (number.length > LIMITS.numberLength) throw refuse(`has more than ${LIMITS.numberLength} characters`);
  if (Number(number) === Infinity) throw refuse('is too large');
  if (Number(number) === 0 && /^[0.]*[1-9]/.test(number)) throw refuse('has too many decimal places');
  return number.length;
}

export function tooManyJobs(): Refusal {
  return new Refusal(
    'too_large',
    `A list has at most ${LIMITS.listJobs} jobs. A session takes more, in several batches.`,
  );
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A JSON value, for a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return typeof value === 'number' ? String(value) : JSON.stringify(value);
}
