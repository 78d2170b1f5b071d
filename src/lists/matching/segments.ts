// A name cut into segments, in ways that two tools can agree on.
import { isSourceFile, withoutParameters } from '../ids.js';

export const isAbsolute = (name: string): boolean => /^([\\/]|[a-z]:[\\/]|file:\/)/i.test(name);

/** What stands before the first `::`, and the rest. */
function splitAtTest(id: string): [head: string, rest: string] {
  const end = id.indexOf('::');
  return end < 0 ? [id, ''] : [id.slice(0, end), id.slice(end)];
}

const splitPath = (path: string): string[] => path.split(/[\\/]/).filter((part) => !/^\.{0,2}$/.test(part));

/** Folders, and then the file with whatever follows it. macOS stores an accent apart from its letter. */
export function pathSegments(name: string): string[] {
  const [path, rest] = splitAtTest(name.normalize());
  const parts = splitPath(path);
  const file = parts.pop() ?? '';
  return [...parts, file + rest];
}

export function isDotted(name: string): boolean {
  const [head] = splitAtTest(withoutParameters(name));
  return !/[\\/]/.test(head) && !isSourceFile(head);
}

/** The same for `tests/test_a.py::Cart::adds[1.5]` as for `tests.test_a.Cart::adds[1.5]`. */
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
