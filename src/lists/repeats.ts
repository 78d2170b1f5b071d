// Handles repeats: tests that occur more than once, because they were retried or because the reports of several runs
// are read together.
import { sum } from '../scheduling/integers.js';
import { groupBy } from './group-by.js';
import { type JobPart, type ReadOptions, type Repeats, formatHint } from './format.js';
import { noteOnNames } from './notes.js';

/**
 * Finds the repeats and writes notes about them. With the mode 'mean', the parts of each test are replaced by their
 * average. With 'sum' and 'apart' the parts are returned unchanged, and jobs.ts sums them or keeps them as separate
 * jobs.
 */
export function resolveRepeats(
  parts: JobPart[],
  mode: Repeats | 'apart',
  options: ReadOptions,
): { parts: JobPart[]; notes: string[] } {
  const tests = [...groupBy(parts, ({ job }, i) => job || i).values()].flatMap((ofJob) =>
    ofJob.length === 1 ? [ofJob] : [...groupBy(ofJob, ({ test }, i) => test ?? i).values()],
  );
  const repeated = tests.filter((occurrences) => !occurrences[0]!.isSetUp && runsOf(occurrences) > 1);
  const note = (subset: JobPart[][], sentence: (counted: string) => string): string[] =>
    noteOnNames(
      subset.map(([part]) => part!.job),
      'repeated name',
      sentence,
    );
  if (mode === 'mean')
    return { parts: tests.map(meanOf), notes: note(repeated, (names) => `Averaged the sizes of ${names}`) };

  const isApart = (occurrences: JobPart[]): boolean => mode === 'apart' && occurrences.length > 1;
  const summed = repeated.filter((occurrences) => !isApart(occurrences));
  const notes = [
    ...note(summed, (names) => `Summed the sizes of ${names}`),
    ...note(repeated.filter(isApart), (names) => `Kept a job for each row of ${names}`),
  ];
  const advice = options.repeats ? '' : ` To average them, add ${formatHint(options, 'repeats', 'mean')}.`;
  return { parts, notes: notes.map((sentence) => sentence + advice) };
}

const runsOf = (occurrences: JobPart[]): number =>
  occurrences.reduce((count, { runs = 1 }) => count + runs, 0);

/**
 * Averages the runs of one test. Skipped runs say nothing about its time, so they count only if every run was
 * skipped.
 */
function meanOf(occurrences: JobPart[]): JobPart {
  const executed = occurrences.filter(({ skipped }) => !skipped);
  const counted = executed.length > 0 ? executed : occurrences;
  const timed = counted.filter(({ size }) => size !== null);
  const size = timed.length > 0 ? sum(timed.map((part) => part.size!)) / BigInt(runsOf(timed)) : null;
  return { ...counted[0]!, size };
}
