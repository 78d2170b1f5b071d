// Timings are always a little out of date. The names that exist now decide what is run.
import { quote, Refusal } from '../refusal.js';
import { type ReadOptions, type Row, spell } from './format.js';
import { groupOf, namesNoFiles } from './grouping.js';
import { withoutDotSlash } from './ids.js';
import { estimateSizes, jobsOf, type Noted } from './jobs.js';
import { type Placing, placeRows } from './matching/assign-rows.js';
import { pluralise, leastOf, noteOnNames } from './notes.js';
import { withSuiteTimes } from './suite-times.js';

/** One job for each of `only`, spelt as it is there. One with no timing gets the mean of the others. */
export function keepOnly(reports: Row[][], only: string[], options: ReadOptions): Noted {
  const names = [...new Map(only.toSorted().map((name) => [withoutDotSlash(name), name])).values()];
  const placing = placeRows(reports, names, options.by);
  const kept = withSuiteTimes(placing.parts);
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
  const matching = noteOnMatching({ reports, names, untimed, ...placing }, options);
  return { jobs: all.jobs, notes: [...matching, ...found.notes, ...all.notes] };
}

interface Outcome extends Placing {
  reports: Row[][];
  names: string[];
  untimed: string[];
}

function noteOnMatching(outcome: Outcome, options: ReadOptions): string[] {
  const { names, untimed, parts, ambiguous, isExact } = outcome;
  if (parts.length === 0) return [];
  const dropped = [...new Set(outcome.dropped.map((row) => groupOf(row, options.by)))];
  const count = `Found a timing for ${names.length - untimed.length} of ${pluralise(names.length, 'name')}.`;
  const areFew = 2 * untimed.length >= names.length && untimed.length > 0 && dropped.length > 0;
  return [
    ...(untimed.length > 0 || !isExact ? [count] : []),
    ...(areFew ? [explainFew(outcome, dropped, options)] : []),
    ...noteOnNames(ambiguous, 'name', (counted) => `Did not guess among several matches for ${counted}`),
    ...noteOnNames(dropped, 'name', (counted) => `Dropped the timings of ${counted} not asked for`),
  ];
}

/** It advises only what it has tried. */
function explainFew(
  { reports, names, untimed }: Outcome,
  dropped: (string | null)[],
  options: ReadOptions,
): string {
  const [listed, timed] = [untimed, dropped].map((side) => quoteEnd(leastOf(side) ?? ''));
  const sides = `The list has names such as ${listed}, and the timings such as ${timed}.`;
  if (options.by === undefined) return sides;
  const unaided = new Set(placeRows(reports, names).parts.flatMap(({ job }) => job ?? []));
  if (unaided.size > names.length - untimed.length)
    return `${sides} Without ${spell(options, 'by')}, ${unaided.size} would match.`;
  if (options.by !== 'file' || untimed.length < names.length || !namesNoFiles(reports.flat())) return sides;
  throw new Refusal(
    'invalid_field',
    `The report names no files, and none of its classes is listed. ${sides} List its classes, or record a report with files.`,
  );
}

/** Paths differ at their ends. */
const quoteEnd = (name: string): string => (name.length > 60 ? quote(`…${name.slice(-59)}`) : quote(name));
