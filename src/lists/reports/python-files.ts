// pytest names a test's module in its classname. Its default report has no files, and the other has the file
// that defines a test, which for an inherited one is not the file that runs it.
import type { Row } from '../format.js';
import { isSourceFile } from '../ids.js';

const TEST_MODULE = /(^|\.)(test_\w*|\w*_test|tests)$/;
const CLASS = /^(\p{Lu}|describe_)/u;

/** Enough of a path to compare, however many tests share a longer one. */
const MAX_PATH_SUFFIX = 500;

/** `isOfPytest` tells the rows that are known to be Python's, whatever their modules are called. */
export function withPythonFiles(rows: Row[], isFromPytest: (row: Row) => boolean): Row[] {
  const files = new Map<string, string>();
  const unresolved = new Map<Row, string>();
  for (const row of rows) {
    const { file } = row;
    // A file that could not be collected has no classname, and its module as its name.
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

function moduleOf(dotted: string): string | null {
  if (/[\s/\\:]/.test(dotted) || isSourceFile(dotted)) return null;
  const segments = dotted.split('.');
  return segments.slice(0, segments.findLastIndex((segment) => !CLASS.test(segment)) + 1).join('.');
}

/** The two may start from different roots. */
function fileMatchesModule(file: string, dotted: string, module: string): boolean {
  const path = `.${file
    .slice(-MAX_PATH_SUFFIX, -'.py'.length)
    .replace(/^\.[\\/]/, '')
    .replace(/[\\/]/g, '.')}`;
  return path.endsWith(`.${module}`) || `.${dotted}.`.includes(`${path}.`);
}
