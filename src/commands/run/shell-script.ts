// Checks a command of the form `sh -c SCRIPT`, where the names reach the tests only if the script passes them on.
//
// In `sh -c SCRIPT a b c`, the shell sets $0 to `a`, $1 to `b` and "$@" to `b c`. A script that skips a name would exit
// with 0, and that job would count as passed. The script is not parsed: it is only searched for the ways of referring to
// arguments. A script in a file is not read at all, and only --report can show that it skips a name.

/**
 * - `all`: the command can take several names in a call.
 * - `one`: it takes its names by number, so each call must have just one.
 * - `none`: it never refers to its arguments.
 */
export type NamesTaken = 'all' | 'one' | 'none';

const SHELL = /(^|[\\/])(a|ba|da|z|m?k)?sh(\.exe)?$/;
const SCRIPT_FLAG = /^-[a-zA-Z]*c[a-zA-Z]*$/;
const ALL_ARGUMENTS = /\$\{?[@*]|\bfor\s+\w+\s*(;|\n|do\b)/;
const NUMBERED_ARGUMENT = /\$(?:(\d)|\{(\d+))/g;

/** `words` is the command up to its first name. Throws if the script would skip a name even in a call of its own. */
export function namesTakenBy(words: string[]): NamesTaken {
  const flag = words.findIndex((_, i) => isScriptFlag(words, i));
  if (flag < 0) return 'all';
  const scriptIndex = words.findIndex((_, i) => i > flag && !isOption(words, i));
  if (scriptIndex < 0) return 'one';

  const script = words[scriptIndex]!;
  const firstName = words.length - scriptIndex - 1;
  const takesAll = ALL_ARGUMENTS.test(script);
  const numbers = Array.from(script.matchAll(NUMBERED_ARGUMENT), ([, short, long]) => Number(short ?? long));
  if (!takesAll && !numbers.some((number) => number >= Math.min(1, firstName))) {
    if (!script.includes('{}')) return 'none';
    throw new Error(
      '{} is replaced only as an argument of its own, and not inside a script. Write "$@" there, and add a word such as "sh" after the script.',
    );
  }
  if (firstName === 0 && !numbers.includes(0))
    throw new Error(
      'The shell would take the first name for $0, and skip it. Add a word such as "sh" after its script.',
    );
  if (takesAll) return numbers.some((number) => number >= Math.max(1, firstName)) ? 'one' : 'all';
  if (numbers.includes(firstName) || /\bshift\b/.test(script)) return 'one';
  throw new Error(`The script would skip the names, which start at $${firstName}. Write "$@" for them.`);
}

/** In `sh test.sh -c x`, the flag belongs to the file. Only a shell's own options may come between it and its -c. */
function isScriptFlag(words: string[], index: number): boolean {
  const program = words.findLast((_, i) => i < index && !isOption(words, i));
  return SCRIPT_FLAG.test(words[index]!) && SHELL.test(program ?? '');
}

/** Whether the word is an option of a shell, or the value of one, as in `-o pipefail`. */
function isOption(words: string[], index: number): boolean {
  return /^[-+]/.test(words[index]!) || /^[-+]\w*[oO]$/.test(words[index - 1] ?? '');
}
