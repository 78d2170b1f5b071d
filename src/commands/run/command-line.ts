// Puts the names of jobs on the command line of the user's test command, and works out how many names fit. The names
// replace an argument `{}`, or else go at the end: `pytest {} -q` becomes `pytest a.py b.py -q`.
import { groupBy } from '../../lists/group-by.js';
import { fileOf, withoutDotSlash } from '../../lists/ids.js';
import { quote } from '../../refusal.js';
import { type NamesTaken, namesTakenBy } from './shell-script.js';

const NAMES_PLACEHOLDER = '{}';

/**
 * The length allowed for a command line, and how much of that length one word uses. Both assume the worst case: a shell
 * or a wrapper such as npx quotes each word again, and passes the whole line on as a single argument. If `maxLength` is
 * raised past the system's limit, a command with many names fails to start.
 */
const LINE_LIMITS = {
  /** In bytes. Linux limits one argument to 128 KiB. Each word also needs two quotes and a space. */
  posix: {
    maxLength: 120_000,
    lengthOf: (word: string) => Buffer.byteLength(word.replaceAll("'", "'\\''")) + 3,
  },
  /** In characters. cmd.exe limits a line to 8,191, and each punctuation mark may be escaped twice. */
  windows: {
    maxLength: 7000,
    lengthOf: (word: string) => word.length + 3 * word.replace(/[\w./\\:-]/g, '').length + 9,
  },
};

/**
 * Options of pytest and Vitest whose value is optional. A command that ends in one of them looks complete, but the
 * option would take the first name as its value.
 */
const OPTIONS_WITH_OPTIONAL_VALUE = ['--cov', '--changed'];
/** The same for RSpec. Other programs use these two words for other things, so they count only after `rspec`. */
const RSPEC_OPTIONS_WITH_OPTIONAL_VALUE = ['--profile', '-p'];

/**
 * Throws if the command would silently skip a name, since a skipped job would count as passed. It checks the whole
 * list, so that every runner fails and not only the one that gets the name. Returns how many names a call can take.
 */
export function requireRunnable(command: string[], names: string[]): NamesTaken {
  const option = names.find((name) => name.startsWith('-'));
  if (option !== undefined) {
    throw new Error(
      `The command would take the name ${quote(option)} for an option. Remove it from the list, or put ./ before a file.`,
    );
  }
  if (command[0] === NAMES_PLACEHOLDER)
    throw new Error(`${NAMES_PLACEHOLDER} stands for several names, so it cannot be the program.`);

  const before = command.slice(0, indexOfNames(command));
  const last = before.at(-1) ?? '';
  const isRspec = before.some((word) => /(^|[\\/])rspec$/.test(word));
  if (
    OPTIONS_WITH_OPTIONAL_VALUE.includes(last) ||
    (isRspec && RSPEC_OPTIONS_WITH_OPTIONAL_VALUE.includes(last))
  )
    throw new Error(
      `${last} would take the first name for its value, and skip it. Write ${last}=VALUE, or put it before another option.`,
    );
  return namesTakenBy(before);
}

function indexOfNames(command: string[]): number {
  return command.includes(NAMES_PLACEHOLDER) ? command.indexOf(NAMES_PLACEHOLDER) : command.length;
}

export function withNames(command: string[], names: string[]): string[] {
  return command.includes(NAMES_PLACEHOLDER)
    ? command.flatMap((word) => (word === NAMES_PLACEHOLDER ? names : word))
    : [...command, ...names];
}

/**
 * The largest n such that any n of the names fit on one command line, even the n longest. The result is at least 1, so
 * a name that seems too long by itself is still tried.
 */
export function maxNamesThatFit(command: string[], names: string[], platform = process.platform): number {
  const { maxLength, lengthOf } = LINE_LIMITS[platform === 'win32' ? 'windows' : 'posix'];
  const copies = Math.max(1, command.filter((word) => word === NAMES_PLACEHOLDER).length);
  let remaining = command.reduce((rest, word) => rest - lengthOf(word), maxLength);
  const lengths = names.map(lengthOf).sort((a, b) => b - a);
  const firstOver = lengths.findIndex((length) => (remaining -= copies * length) < 0);
  return Math.max(1, firstOver < 0 ? names.length : firstOver);
}

/**
 * Reorders names so that those of one folder, and those of one file, are next to each other. Apart from that, the order
 * is kept. pytest 9.1 loses a folder's conftest.py if a file from outside the folder comes between two of its files.
 */
export function groupedByFolder(names: string[]): string[] {
  const paths = new Map(names.map((name) => [name, withoutDotSlash(fileOf(name)).split(/[\\/]/)]));
  const group = (part: string[], depth: number): string[] =>
    [...groupBy(part, (name) => paths.get(name)![depth])].flatMap(([segment, members]) =>
      segment === undefined || members.length === 1 ? members : group(members, depth + 1),
    );
  return group(names, 0);
}
