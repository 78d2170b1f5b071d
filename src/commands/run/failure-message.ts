// Shortens the errors of failed tests into the message of their job, which the last lines of every runner show.
import { stripVTControlCharacters } from 'node:util';
import { LIMITS } from '../../limits.js';

/** How much of a test's error is shown. Raising these leaves room for fewer tests in a job's message. */
const ERROR_LIMITS = { lines: 3, characters: 300 };

export function describeFailure(test: string | null | undefined, error: string): string {
  return [test, startOfError(error)].filter(Boolean).join(': ') || 'A test failed.';
}

/** The first lines of an error, joined into one. In a traceback of pytest's, the lines that matter start with "E". */
function startOfError(error: string): string {
  const lines = stripVTControlCharacters(error).split('\n');
  const marked = lines.filter((line) => line.startsWith('E  ')).map((line) => line.slice(1));
  const text = (marked.length > 0 ? marked : lines)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('at '))
    .slice(0, ERROR_LIMITS.lines)
    .join(' ');
  return text.length > ERROR_LIMITS.characters ? `${text.slice(0, ERROR_LIMITS.characters)}…` : text;
}

/** Joins as many of the lines as fit in a job's message. */
export function messageOf(lines: string[]): string {
  const whole = lines.join('\n');
  if (whole.length <= LIMITS.messageLength) return whole;
  const room = LIMITS.messageLength - `\n… and ${lines.length} more`.length;
  const kept = whole.slice(0, room).split('\n');
  if (kept.length > 1) kept.pop();
  const rest = lines.length - kept.length;
  return kept.join('\n') + (rest > 0 ? `\n… and ${rest} more` : '…');
}
