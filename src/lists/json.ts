// Parses untrusted JSON. The text is scanned before `JSON.parse` sees it, so that input which is too deep or too
// large, or whose numbers would overflow or underflow, is refused cheaply.
import { causeOf } from '../cause.js';
import { LIMITS } from '../limits.js';
import { quote, Refusal } from '../refusal.js';

export interface JsonLimits {
  depth: number;
  /** The maximum number of commas, which is a cheap bound on the number of values. */
  commas: number;
  tooLarge: () => Refusal;
}

/**
 * Allows ten commas for each job of the longest list. A higher limit admits costlier input: parsing 32 MiB of `[],`
 * would take seconds and a gigabyte of memory.
 */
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

/** Like `parseJson`, but returns undefined if the text is invalid or exceeds the limits. */
export function tryJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/**
 * The entries of a JSON object in the order of the text, which must be valid JSON. The values must be scalars.
 * `JSON.parse` alone would drop a repeated key, and would move a key such as "7" to the front.
 */
export function entriesInOrder(text: string): [string, unknown][] {
  const entries: [string, unknown][] = [];
  let start = text.indexOf('{') + 1;
  for (let i = start; i < text.length; i++) {
    if (text[i] === '"') i = closingQuote(text, i);
    else if (text[i] === '{' || text[i] === '[')
      throw new Refusal('invalid_field', 'A size must be a number.');
    else if (text[i] === ',' || text[i] === '}') {
      const entry = JSON.parse(`{${text.slice(start, i)}}`) as object;
      entries.push(...Object.entries(entry));
      if (entries.length > LIMITS.listJobs) throw tooManyJobs();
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

/** Refuses, in one pass, text that would be slow to parse, and numbers that would silently become 0 or Infinity. */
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

/** Validates the number that starts at `start`, and returns its length. */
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

/** Describes a JSON value briefly, for an error message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return typeof value === 'number' ? String(value) : JSON.stringify(value);
}
