// Timings are always a little out of date. The names that exist now decide what is run.
import { quote, Refusal } from '../refusal.js';
import { type ReadOptions, type Row, formatHint } from './format.js';
import { groupOf, hasNoFileNames } from './grouping.js';
import { withoutDotSlash } from './ids.js';
import { estimateSizes, jobsOf, type JobsWithNotes } from './jobs.js';
import { type RowAssignment, assignRows } from './matching/assign-rows.js';
import { pluralise, firstInSortOrder, noteOnNames } from './notes.js';
import { withSuiteTimes } from './suite-times.js';

/** One job for each of `only`, spelt as it is there. One with no timing gets the mean of the others. */
export function jobsForNames(reports: Row[][], only: string[], options: ReadOptions): JobsWithNotes {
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
    ...noteOnNames(dropped, 'name', (counted) => `Dropped the timings of ${counted} not asked for`),
  ];
}

/** It advises only what it has tried. */
function explainFewMatches(
  { reports, names, untimed }: MatchOutcome,
  dropped: (string | null)[],
  options: ReadOptions,
): string {
  const [listed, timed] = [untimed, dropped].map((side) => quoteEnd(firstInSortOrder(side) ?? ''));
  const examples = `The list has names such as ${listed}, and the timings such as ${timed}.`;
  if (options.by === undefined) return examples;
  const matchedWithoutBy = new Set(assignRows(reports, names).parts.flatMap(({ job }) => job ?? []));
  if (matchedWithoutBy.size > names.length - untimed.length)
    return `${examples} Without ${formatHint(options, 'by')}, ${matchedWithoutBy.size} would match.`;
  if (options.by !== 'file' || untimed.length < names.length || !hasNoFileNames(reports.flat()))
    return examples;
  throw new Refusal(
    'invalid_field',
    `The report names no files, and none of its classes is listed. ${examples} List its classes, or record a report with files.`,
  );
}

/** Paths differ at their ends. */
const quoteEnd = (name: string): string => (name.length > 60 ? quote(`…${name.slice(-59)}`) : quote(name));
