// The names that exist now, as find, git and test runners print them.
import { isUtf8 } from 'node:buffer';
import { Refusal } from '../refusal.js';
import { linesOf } from './lines.js';
import { decodeFile } from './text.js';
import { withBinaryFileCheck } from './unreadable.js';

/** One on each line, or ended by NUL as `find -print0` has them. Those are taken to the letter. */
export function readNames(bytes: Buffer, isFile: (name: string) => boolean = () => false): string[] {
  const { text } = withBinaryFileCheck(bytes, () => decodeFile({ bytes, charset: charsetOf(bytes) }));
  const names = text.includes('\0')
    ? text.split('\0').filter((name) => name.trim() !== '')
    : withoutProjects(
        Array.from(linesOf(text), (line) => unquoted(line.text)),
        isFile,
      );
  if (names.length === 0)
    throw new Refusal('invalid_field', 'It has no names. Did the command that lists them fail?');
  return names;
}

/** Short names between NULs look like UTF-16, but that has a NUL beside each line break. */
function charsetOf(bytes: Buffer): string | undefined {
  const isUtf16 = bytes.includes('\n\0') || (bytes[0] === 0 && bytes.includes('\0\n'));
  if (isUtf16 || !bytes.includes(0)) return undefined;
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

const ESCAPE = /\\([0-3][0-7]{2}|[abtnvfr"\\])/g;
const CONTROLS = 'abtnvfr';

/** Git puts an unusual path in quotes, and writes its bytes as C does. */
function unquoted(line: string): string {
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

/** Vitest lists `[project] path`, and runs only `path`. A bracket may also be part of a title, or of a file's own name. */
function withoutProjects(names: string[], isFile: (name: string) => boolean): string[] {
  const isScript = (name: string): boolean => /\.[cm]?[jt]sx?$/.test(name);
  const areScripts = names.every(isScript);
  return names.map((name) => {
    const path = name.replace(/^\[.*?\] /, '');
    const isListed = path !== name && isScript(path) && !isFile(name) && (areScripts || isFile(path));
    return isListed ? path : name;
  });
}
