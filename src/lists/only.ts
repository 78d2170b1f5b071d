// Builds the jobs when the user gives a list of names (`--only`) as well as timings. Timings come from an earlier
// run, so they lack new tests and still have deleted ones. The list therefore decides which jobs there are, and the
// timings only supply their sizes. The folder matching/ decides which timings belong to which name.
import { quote, Refusal } from '../refusal.js';
import { type ReadOptions, type Row, formatHint } from './format.js';
import { groupOf, hasNoFileNames } from './grouping.js';
import { withoutDotSlash } from './ids.js';
import { estimateSizes, jobsOf, type JobsWithNotes } from './jobs.js';
import { type RowAssignment, assignRows } from './matching/assign-rows.js';
import { pluralise, firstInSortOrder, noteOnNames } from './notes.js';
import { withSuiteTimes } from './suite-times.js';

/** Returns one job for each name in `only`, spelt as it is there. A name with no timing gets the mean of the others. */
export function jobsForNames(reports: Row[][], only: string[], options: ReadOptions): JobsWithNotes {
  // `./a.js` and `a.js` are one job. Sorting makes the spelling that is kept independent of the list's order.
  const names = [...new Map(only.toSorted().map((name) => [withoutDotSlash(name), name])).values()];
  const assignment = assignRows(reports, names, options.by);
  const kept = withSuiteTimes(assignment.parts);
  const timed = new Set(
    kept.flatMap(({ job, size, skipped }) => (size !== null || skipped ? (job ?? []) : [])),
  );
  const found = jobsOf(
    kept.filter(({ job }) => timed.has(job!)),
    { ...options, purpose: 'plan' },
  );

  const sizes = new Map(found.jobs.map(({ name, size }) => [name, size]));
  const all = estimateSizes(names.map((job) => ({ job, size: sizes.get(job) ?? null })));
  const untimed = names.filter((name) => !timed.has(name));
  const matching = noteOnMatching({ reports, names, untimed, ...assignment }, options);
  return { jobs: all.jobs, notes: [...matching, ...found.notes, ...all.notes] };
}

interface MatchOutcome extends RowAssignment {
  reports: Row[][];
  names: string[];
  untimed: string[];
}

function noteOnMatching(outcome: MatchOutcome, options: ReadOptions): string[] {
  const { names, untimed, parts, ambiguous, isExact } = outcome;
  if (parts.length === 0) return [];
  const dropped = [...new Set(outcome.dropped.map((row) => groupOf(row, options.by)))];
  const count = `Found a timing for ${names.length - untimed.length} of ${pluralise(names.length, 'name')}.`;
  const fewMatched = 2 * untimed.length >= names.length && untimed.length > 0 && dropped.length > 0;
  return [
    ...(untimed.length > 0 || !isExact ? [count] : []),
    ...(fewMatched ? [explainFewMatches(outcome, dropped, options)] : []),
    ...noteOnNames(ambiguous, 'name', (counted) => `Did not guess among several matches for ${counted}`),
    ...noteOnNames(
      dropped,
      'name',
      (counted) => `Dropped the timings of ${counted} that the list of names does not have`,
    ),
  ];
}

/**
 * Explains why half of the names or more found no timing, with an example from each side. It suggests leaving out
 * `by` only after checking that more names would then match. It throws if `by=file` cannot work with this report.
 */
function explainFewMatches(
  { reports, names, untimed }: MatchOutcome,
  dropped: (string | null)[],
  options: ReadOptions,
): string {
  const [listed, timed] = [untimed, dropped].map((side) => quoteEnd(firstInSortOrder(side) ?? ''));
  const examples = `The list has names such as ${listed}, but the timings have names such as ${timed}.`;
  if (options.by === undefined) return examples;
  const matchedWithoutBy = new Set(assignRows(reports, names).parts.flatMap(({ job }) => job ?? []));
  if (matchedWithoutBy.size > names.length - untimed.length)
    return `${examples} Without ${formatHint(options, 'by')}, ${matchedWithoutBy.size} would match.`;
  if (options.by !== 'file' || untimed.length < names.length || !hasNoFileNames(reports.flat()))
    return examples;
  throw new Refusal(
    'invalid_field',
    `The report names no files, and none of its classes is listed. ${examples} List the classes instead, or record a report that names files.`,
  );
}

/** Quotes a name. A long one loses its start, since paths usually differ at their ends. */
const quoteEnd = (name: string): string => (name.length > 60 ? quote(`…${name.slice(-59)}`) : quote(name));
