// Works out which file runs each Python test in a JUnit report. pytest's default report names no files. Its other
// style names the file that defines a test, which for an inherited test is not the file that runs it.
//
// But the `classname` starts with the module that ran the test, as in `tests.test_cart.TestCart`. So a test whose
// file is missing, or does not match its module, takes the file of another test of that module. Failing that, the
// path is guessed from the module's name: `tests/test_cart.py`.
import type { Row } from '../format.js';
import { isSourceFile } from '../ids.js';

const TEST_MODULE = /(^|\.)(test_\w*|\w*_test|tests)$/;
const CLASS = /^(\p{Lu}|describe_)/u;

/** How many characters at the end of a path are compared. Raising it costs time when many tests share a huge path. */
const MAX_PATH_SUFFIX = 500;

/**
 * `isFromPytest` says whether a row is known to be pytest's. For other rows, a path is guessed only if the module is
 * named like a test module.
 */
export function withPythonFiles(rows: Row[], isFromPytest: (row: Row) => boolean): Row[] {
  const files = new Map<string, string>();
  const unresolved = new Map<Row, string>();
  for (const row of rows) {
    const { file } = row;
    // When pytest cannot collect a file, it writes a test with no classname, whose name is the module.
    const dotted = row.class ?? (file ? null : row.name);
    const module = dotted && (file ? file.endsWith('.py') : isFromPytest(row)) && moduleOf(dotted);
    if (!module) continue;
    if (!file || !fileMatchesModule(file, dotted, module)) unresolved.set(row, module);
    else if (!files.has(module) || file < files.get(module)!) files.set(module, file);
  }

  return rows.map((row) => {
    const module = unresolved.get(row);
    if (module === undefined) return row;
    if (files.has(module)) return { ...row, file: files.get(module) };
    if (!isFromPytest(row) && !TEST_MODULE.test(module)) return row;
    return { ...row, file: `${module.replaceAll('.', '/')}.py`, fileIsGuessed: true };
  });
}

/** Drops the classes from the end of a dotted name. Returns null if the name is a path or a title. */
function moduleOf(dotted: string): string | null {
  if (/[\s/\\:]/.test(dotted) || isSourceFile(dotted)) return null;
  const segments = dotted.split('.');
  return segments.slice(0, segments.findLastIndex((segment) => !CLASS.test(segment)) + 1).join('.');
}

/** Whether `file` is the file of the test's module. The path and the module's name may start from different folders. */
function fileMatchesModule(file: string, dotted: string, module: string): boolean {
  const path = `.${file
    .slice(-MAX_PATH_SUFFIX, -'.py'.length)
    .replace(/^\.[\\/]/, '')
    .replace(/[\\/]/g, '.')}`;
  return path.endsWith(`.${module}`) || `.${dotted}.`.includes(`${path}.`);
}
