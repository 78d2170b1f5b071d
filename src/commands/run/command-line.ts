// How names get onto a command line, and how many fit.
import { quote } from '../../refusal.js';

const NAMES_PLACEHOLDER = '{}';

/** Shells and wrappers such as npx quote each word again, and pass them all on as one argument. */
const LINE_LIMITS = {
  /** Linux allows an argument 128 KiB. */
  posix: {
    maxLength: 120_000,
    lengthOf: (word: string) => Buffer.byteLength(word.replaceAll("'", "'\\''")) + 3,
  },
  /** cmd.exe allows a line 8,191 characters, and needs its punctuation escaped up to twice. */
  windows: {
    maxLength: 7000,
    lengthOf: (word: string) => word.length + 3 * word.replace(/[\w./\\:-]/g, '').length + 9,
  },
};

/** Options of pytest and Vitest whose value is optional, so that they look complete at the end of a command. */
const OPTIONS_WITH_OPTIONAL_VALUE = ['--cov', '--changed'];

/** Refuses what would keep a name from being run. It looks at the whole list, so that every runner fails. */
export function requireRunnable(command: string[], names: string[]): void {
  const option = names.find((name) => name.startsWith('-'));
  if (option !== undefined) {
    throw new Error(
      `The command would take the name ${quote(option)} for an option. Remove it from the list, or put ./ before a file.`,
    );
  }
  if (command[0] === NAMES_PLACEHOLDER)
    throw new Error(`${NAMES_PLACEHOLDER} stands for several names, so it cannot be the program.`);

  const before = command.slice(0, indexOfNames(command));
  const [flag = '', last = ''] = ['', ...before].slice(-2);
  const isScript = /^-\w*c\w*$/.test(flag) && before.some((word) => /\b(ba|da|z|k)?sh$/.test(word));
  if (isScript && /\$\{?[@*]|\bfor \w+\s*(;|do\b)/.test(last) && !/\$\{?0/.test(last))
    throw new Error(
      'The shell would take the first name for $0, and skip it. Add a word such as "sh" after its script.',
    );
  if (OPTIONS_WITH_OPTIONAL_VALUE.includes(last))
    throw new Error(
      `${last} would take the first name for its value, and skip it. Write ${last}=VALUE, or put it before another option.`,
    );
}

function indexOfNames(command: string[]): number {
  return command.includes(NAMES_PLACEHOLDER) ? command.indexOf(NAMES_PLACEHOLDER) : command.length;
}

export function withNames(command: string[], names: string[]): string[] {
  return command.includes(NAMES_PLACEHOLDER)
    ? command.flatMap((word) => (word === NAMES_PLACEHOLDER ? names : word))
    : [...command, ...names];
}

/** Any so many of the names fit, even the longest. One name is always tried. */
export function maxNamesThatFit(command: string[], names: string[], platform = process.platform): number {
  const { maxLength, lengthOf } = LINE_LIMITS[platform === 'win32' ? 'windows' : 'posix'];
  const copies = Math.max(1, command.filter((word) => word === NAMES_PLACEHOLDER).length);
  let remaining = command.reduce((rest, word) => rest - lengthOf(word), maxLength);
  const lengths = names.map(lengthOf).sort((a, b) => b - a);
  const firstOver = lengths.findIndex((length) => (remaining -= copies * length) < 0);
  return Math.max(1, firstOver < 0 ? names.length : firstOver);
}
