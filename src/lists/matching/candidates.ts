// The names under which a list might hold a test: its own, and those of what it is in.
import type { Grouping, Row } from '../format.js';
import { groupOf } from '../grouping.js';
import { classOf, isSourceFile, withoutParameters } from '../ids.js';

/** Classes and folders are followed outwards only so far, which keeps the work linear in a name's length. */
const MAX_LEVELS = 8;

export interface CandidateNames {
  /** The test's own name, with and without its parameters. */
  tests: string[];
  /** From the inside out. Rows of one class and file share this array. */
  groups: string[];
}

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
    // RSpec's `a_spec.rb[1:2]` is no case of a test `a_spec.rb`.
    return { tests: tests.filter((test, i) => i === 0 || test !== file), groups };
  };
}

function groupsOf(className: string | null, file: string | null, by: Grouping | undefined): string[] {
  const classes = withAncestors(className, outerClass);
  const files =
    by === undefined && file && isSourceFile(file) ? withAncestors(file, folderOf) : file ? [file] : [];
  return [...new Set(by === 'file' ? [...files, ...classes] : [...classes, ...files])];
}

function withAncestors(inner: string | null, outer: (name: string) => string | null): string[] {
  const names: string[] = [];
  for (let name = inner; name && names.length < MAX_LEVELS; name = outer(name)) names.push(name);
  return names;
}

/** Of `a.py::Cart::Full`, `app.Cart$Full`, `App.Cart+Full`, `app.Cart#adds` or `tests.test_cart.Full`. */
function outerClass(name: string): string | null {
  const outer = classOf(name);
  if (outer !== name) return outer;
  const plain = withoutParameters(name);
  if (/[\\/]/.test(plain) || isSourceFile(plain)) return null;
  if (plain !== name) return plain;
  const end = Math.max(...['.', '$', '+', '#'].map((mark) => name.lastIndexOf(mark)));
  if (end <= 0) return null;
  // A module is no part of the one that its package is named after.
  const isInClass = name[end] !== '.' || /(^|\.)\p{Lu}/u.test(name);
  return isInClass ? name.slice(0, end) : null;
}

/** With its slash, so that it is not taken for a module. */
function folderOf(path: string): string | null {
  const end = Math.max(...['/', '\\'].map((mark) => path.lastIndexOf(mark, path.length - 2)));
  return end > 0 ? path.slice(0, end + 1) : null;
}
