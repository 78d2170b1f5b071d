// Splits names into segments, which suffixes.ts compares from the end. A name can be split as a path, or as a module,
// which lets a path match a dotted name. Both ways normalise Unicode, since macOS stores accents as separate
// characters.
import { isSourceFile, withoutParameters } from '../ids.js';

export const isAbsolute = (name: string): boolean => /^([\\/]|[a-z]:[\\/]|file:\/)/i.test(name);

/** Splits an id before its first `::`. */
function splitAtTest(id: string): [head: string, rest: string] {
  const end = id.indexOf('::');
  return end < 0 ? [id, ''] : [id.slice(0, end), id.slice(end)];
}

/** Splits at either kind of slash, and drops empty parts, `.` and `..`. */
const splitPath = (path: string): string[] => path.split(/[\\/]/).filter((part) => !/^\.{0,2}$/.test(part));

/** The folders, and then the file with whatever follows it: `t/a.py::adds` gives `t` and `a.py::adds`. */
export function pathSegments(name: string): string[] {
  const [path, rest] = splitAtTest(name.normalize());
  const parts = splitPath(path);
  const file = parts.pop() ?? '';
  return [...parts, file + rest];
}

/** Whether a name starts with a module or a class, such as `app.Cart`, rather than with a path or a file. */
export function isDotted(name: string): boolean {
  const [head] = splitAtTest(withoutParameters(name));
  return !/[\\/]/.test(head) && !isSourceFile(head);
}

/**
 * Both `tests/test_a.py::Cart::adds[1.5]` and `tests.test_a.Cart::adds[1.5]` give the segments `tests`, `test_a`,
 * `Cart` and `adds[1.5]`.
 */
export function moduleSegments(name: string): string[] {
  const whole = name.normalize();
  const plain = withoutParameters(whole);
  const [head, rest] = splitAtTest(plain);
  const segments = [
    ...(isDotted(whole) ? head.split(/[.$+#]/) : moduleOf(head)),
    ...rest.split('::').slice(1),
  ];
  const last = segments.pop() ?? '';
  return [...segments, last + whole.slice(plain.length)];
}

function moduleOf(path: string): string[] {
  const parts = splitPath(path);
  const file = parts.pop() ?? '';
  // A folder keeps its slash, since `tests/` is not the module `tests.py`.
  const module = isSourceFile(file) ? file.slice(0, file.lastIndexOf('.')) : file;
  return [...parts.flatMap((folder) => folder.split('.')), /[\\/]$/.test(path) ? `${file}/` : module];
}
