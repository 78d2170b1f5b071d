// Reads the list of names that is given with `--only`: the tests or files to run, as printed by `find`, `git
// ls-files` or a test runner.
import { isUtf8 } from 'node:buffer';
import { Refusal } from '../refusal.js';
import { linesOf } from './lines.js';
import { decodeFile } from './text.js';
import { withBinaryFileCheck } from './unreadable.js';

/**
 * The names are either one on each line, or each ended by NUL as with `find -print0`. Names ended by NUL are taken
 * literally. Names on lines are trimmed, and lose git's quoting and Vitest's `[project]` prefix.
 */
export function readNames(bytes: Buffer, isFile: (name: string) => boolean = () => false): string[] {
  const { text } = withBinaryFileCheck(bytes, () => decodeFile({ bytes, charset: charsetOf(bytes) }));
  const names = text.includes('\0')
    ? text.split('\0').filter((name) => name.trim() !== '')
    : withoutProjects(
        Array.from(linesOf(text), (line) => withoutGitQuoting(line.text)),
        isFile,
      );
  if (names.length === 0)
    throw new Refusal('invalid_field', 'It has no names. Did the command that lists them fail?');
  return names;
}

/**
 * Short names separated by NULs would be mistaken for UTF-16, so this picks their charset. Real UTF-16 is recognised
 * by the NUL beside each line break. Returns undefined to leave the choice to the decoder.
 */
function charsetOf(bytes: Buffer): string | undefined {
  const isUtf16 = bytes.includes('\n\0') || (bytes[0] === 0 && bytes.includes('\0\n'));
  if (isUtf16 || !bytes.includes(0)) return undefined;
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

const ESCAPE = /\\([0-3][0-7]{2}|[abtnvfr"\\])/g;
/** The letters of C's escapes for the character codes 7 to 13, in order. */
const CONTROLS = 'abtnvfr';

/** Undoes git's quoting. Git puts an unusual path in quotes and escapes its bytes as C does: `"caf\303\251.py"`. */
export function withoutGitQuoting(line: string): string {
  const inner = line.slice(1, -1);
  if (line !== `"${inner}"` || !inner.includes('\\') || /["\\]/.test(inner.replace(ESCAPE, ''))) return line;
  const byteOf = (_: string, code: string): string => {
    if (code.length === 3) return String.fromCharCode(parseInt(code, 8));
    return CONTROLS.includes(code) ? String.fromCharCode(7 + CONTROLS.indexOf(code)) : code;
  };
  const bytes = Buffer.from(Buffer.from(inner).toString('latin1').replace(ESCAPE, byteOf), 'latin1');
  if (isUtf8(bytes)) return bytes.toString();
  throw new Refusal('invalid_field', `The name ${line.slice(0, 60)} is not UTF-8. Rename the file.`);
}

/**
 * Vitest lists a file as `[project] path`, but accepts only `path` as an argument. Brackets can also start a test's
 * title or a real file's name. So the prefix is removed only if the whole name is not a file, the rest is a script,
 * and either that script exists or every name in the list is a script.
 */
function withoutProjects(names: string[], isFile: (name: string) => boolean): string[] {
  const isScript = (name: string): boolean => /\.[cm]?[jt]sx?$/.test(name);
  const areScripts = names.every(isScript);
  return names.map((name) => {
    const path = name.replace(/^\[.*?\] /, '');
    const isListed = path !== name && isScript(path) && !isFile(name) && (areScripts || isFile(path));
    return isListed ? path : name;
  });
}
