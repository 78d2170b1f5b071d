// The one way in which a form finds the field that an error belongs to, so that it can be shown beside that field.
//
// The service starts a message about a field with the field's name, as in "maxRatio must be…". Here that name becomes
// the label that the user sees. So do the query parameters that a message about a job list suggests.
import { readQuantity, SIZE } from '../src/scheduling/quantities.js';
import { ApiError } from './api.js';

/** The label of each field that can have an error, by its name in the API. */
export const LABELS = {
  actualSize: 'Actual size',
  alpha: 'α',
  jobs: 'Job list',
  machines: 'Machines',
  maxRatio: 'Worst ratio',
  name: 'Name',
  search: 'Search',
  size: 'Size',
  speedRatio: 'Speed ratio s',
  by: 'Sum tests',
  column: 'Column of sizes',
  decimal: 'Decimal mark',
  nameColumn: 'Column of names',
};
export type FieldName = keyof typeof LABELS;

/** An error that the page has found by itself, and has already worded for the user. */
export class FieldError extends Error {
  constructor(
    readonly field: FieldName,
    message: string,
  ) {
    super(message);
  }
}

/** Makes the service's own check of a size at once, so that a mistake is shown while the size is still in its form. */
export function errorInSize(size: string, field: 'size' | 'actualSize'): Error | null {
  try {
    readQuantity(size, SIZE, field);
    return null;
  } catch (error) {
    return error as Error;
  }
}

/** The service's codes for a request whose content is wrong. */
const INPUT_CODES = ['invalid_field', 'invalid_row', 'ambiguous_number', 'malformed_request', 'too_large'];

/** The second sentence of these errors tells a program what to send. The page gives this advice in its place. */
const ADVICE: Record<string, string> = {
  no_machine: 'Bring one back, and try again.',
  promise_broken:
    'Remove this from "Waiting to be sent". Then post a larger job as the last, or close the session.',
  queue_not_found: 'It may have been deleted.',
  session_not_found: 'It may have been deleted.',
};

function reworded(code: string, message: string): string {
  // The page reuses a key for other content only if the user replaces a file that was lost in a reload.
  if (code === 'idempotency_key_reused')
    return 'The list that you posted before has arrived after all. To post this one too, first remove it from "Waiting to be sent".';
  return code in ADVICE ? `${message.split('. ')[0]}. ${ADVICE[code]}` : inPlainWords(message);
}

/**
 * Returns the error's message under the one of `fields` that it is about, or else under `other`. In a form with a job
 * list, which is the field `jobs`, wrong content that names no other field is the list's.
 */
export function placeError<Field extends FieldName>(
  error: Error | null,
  fields: Field[],
): Partial<Record<Field | 'other', string>> {
  if (!error) return {};
  const place = (field: string, message: string): object => ({ [field]: message });
  if (error instanceof FieldError)
    return place(fields.includes(error.field as Field) ? error.field : 'other', error.message);

  const code = (error instanceof ApiError && error.code) || '';
  const message = reworded(code, error.message);
  const named = fields.find((field) => message.startsWith(`${field} `));
  if (named)
    return place(
      named,
      outsideQuotes(message, `\\b${named}\\b`, () => LABELS[named]),
    );
  const isAboutList = fields.includes('jobs' as Field) && INPUT_CODES.includes(code);
  return place(isAboutList ? 'jobs' : 'other', message);
}

/** Rewrites a message or a note of the service, so that `?decimal=comma` becomes `the option “Decimal mark: comma”`. */
export function inPlainWords(message: string): string {
  const withOptions = outsideQuotes(message, '\\?(by|column|nameColumn|decimal)=(…|\\w*)', (field, value) => {
    const choice = value === '…' || value === '' ? '' : `: ${value}`;
    return `the option “${LABELS[field as FieldName]}${choice}”`;
  });
  return withOptions.replace(/but is ""\.$/, 'but is empty.');
}

/** Whether `inPlainWords` has named an option for reading a list in this message. */
export const suggestsOption = (message = ''): boolean => message.includes('the option “');

/** Replaces each match of a pattern, given its groups. Text in quotes is the user's own, and stays as it is. */
function outsideQuotes(message: string, pattern: string, replace: (...groups: string[]) => string): string {
  const quotedOrMatch = new RegExp(`"(?:\\\\.|[^"\\\\])*"|${pattern}`, 'g');
  return message.replace(quotedOrMatch, (match, ...groups: string[]) =>
    match.startsWith('"') ? match : replace(...groups),
  );
}
