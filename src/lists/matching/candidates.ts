// Lists the candidate names of a row of timings: the names under which the user's list might include that test. They
// are the test's own name and the names of its classes, its file and its folders. For `t/a.py::Cart::adds[1]`, they
// are that id, `t/a.py::Cart::adds`, `t/a.py::Cart`, `t/a.py` and `t/`.
import type { Grouping, Row } from '../format.js';
import { groupOf } from '../grouping.js';
import { classOf, isSourceFile, withoutParameters } from '../ids.js';

/**
 * How many levels of enclosing classes or folders are candidates. The limit keeps the work linear in a name's length.
 * Raising it lets a listed folder match tests that are nested deeper, at the cost of more names to match.
 */
const MAX_LEVELS = 8;

export interface CandidateNames {
  /** The test's own name, with and without its parameters. */
  tests: string[];
  /** The classes, the file and the folders, in order of preference. Rows of the same class and file share one array. */
  groups: string[];
}

/**
 * Returns a function that gives a row's candidate names. `by` narrows them to the kind of name that the user asked
 * for.
 */
export function candidateFinder(by: Grouping | undefined): (row: Row) => CandidateNames {
  const cache = new Map<string | null, Map<string | null, string[]>>();
  return (row) => {
    const isTest = row.name !== null && !row.isEmptySuite && (by ?? 'test') === 'test';
    const tests = isTest ? [...new Set([row.name!, withoutParameters(row.name!)])] : [];
    if (by === 'test') return { tests, groups: [] };

    const file = by === 'class' || row.file === null ? null : groupOf(row, 'file');
    const className = by === 'file' && row.file && !row.fileIsGuessed ? null : groupOf(row, 'class');
    const ofFile = cache.get(file) ?? new Map<string | null, string[]>();
    const groups = ofFile.get(className) ?? groupsOf(className, file, by);
    cache.set(file, ofFile.set(className, groups));
    // RSpec's `a_spec.rb[1:2]` looks like a test with parameters, but `a_spec.rb` is its file and not a test.
    return { tests: tests.filter((test, i) => i === 0 || test !== file), groups };
  };
}

function groupsOf(className: string | null, file: string | null, by: Grouping | undefined): string[] {
  const classes = withAncestors(className, outerClass);
  const files =
    by === undefined && file && isSourceFile(file) ? withAncestors(file, folderOf) : file ? [file] : [];
  return [...new Set(by === 'file' ? [...files, ...classes] : [...classes, ...files])];
}

/** `inner`, `outer(inner)`, `outer(outer(inner))` and so on, up to `MAX_LEVELS` names. */
function withAncestors(inner: string | null, outer: (name: string) => string | null): string[] {
  const names: string[] = [];
  for (let name = inner; name && names.length < MAX_LEVELS; name = outer(name)) names.push(name);
  return names;
}

/**
 * The class or module that encloses a name, or null. It drops the final part of names such as `a.py::Cart::Full`,
 * `app.Cart$Full`, `App.Cart+Full`, `app.Cart#adds` and `tests.test_cart.Full`.
 */
function outerClass(name: string): string | null {
  const outer = classOf(name);
  if (outer !== name) return outer;
  const plain = withoutParameters(name);
  if (/[\\/]/.test(plain) || isSourceFile(plain)) return null;
  if (plain !== name) return plain;
  const end = Math.max(...['.', '$', '+', '#'].map((mark) => name.lastIndexOf(mark)));
  if (end <= 0) return null;
  // Stop at a dotted name without capitals, which is a module: `tests.test_cart` is not part of a file `tests.py`.
  const isInClass = name[end] !== '.' || /(^|\.)\p{Lu}/u.test(name);
  return isInClass ? name.slice(0, end) : null;
}

/** The folder that contains a path. It keeps its final slash, so that it is not mistaken for a module. */
function folderOf(path: string): string | null {
  const end = Math.max(...['/', '\\'].map((mark) => path.lastIndexOf(mark, path.length - 2)));
  return end > 0 ? path.slice(0, end + 1) : null;
}
