// A test occurs more than once if it was retried, or if the reports of several runs are read together.
import { sum } from '../scheduling/integers.js';
import { bucketsOf } from './group-by.js';
import { type Part, type ReadOptions, type Repeats, spell } from './format.js';
import { noteOnNames } from './notes.js';

/** Only the mean changes the parts. Those of one job are summed later in any case. */
export function settleRepeats(
  parts: Part[],
  how: Repeats | 'apart',
  options: ReadOptions,
): { parts: Part[]; notes: string[] } {
  const tests = [...bucketsOf(parts, ({ job }, i) => job || i).values()].flatMap((ofJob) =>
    ofJob.length === 1 ? [ofJob] : [...bucketsOf(ofJob, ({ test }, i) => test ?? i).values()],
  );
  const repeated = tests.filter((same) => !same[0]!.isSetUp && runsOf(same) > 1);
  const note = (some: Part[][], sentence: (counted: string) => string): string[] =>
    noteOnNames(
      some.map(([part]) => part!.job),
      'repeated name',
      sentence,
    );
  if (how === 'mean')
    return { parts: tests.map(meanOf), notes: note(repeated, (names) => `Averaged the sizes of ${names}`) };

  const isApart = (same: Part[]): boolean => how === 'apart' && same.length > 1;
  const summed = repeated.filter((same) => !isApart(same));
  const notes = [
    ...note(summed, (names) => `Summed the sizes of ${names}`),
    ...note(repeated.filter(isApart), (names) => `Kept a job for each row of ${names}`),
  ];
  const advice = options.repeats ? '' : ` To average them, add ${spell(options, 'repeats', 'mean')}.`;
  return { parts, notes: notes.map((sentence) => sentence + advice) };
}

const runsOf = (same: Part[]): number => same.reduce((count, { runs = 1 }) => count + runs, 0);

/** A run in which the test was skipped says nothing of the time that it takes. */
function meanOf(same: Part[]): Part {
  const run = same.filter(({ skipped }) => !skipped);
  const telling = run.length > 0 ? run : same;
  const timed = telling.filter(({ size }) => size !== null);
  const size = timed.length > 0 ? sum(timed.map((part) => part.size!)) / BigInt(runsOf(timed)) : null;
  return { ...telling[0]!, size };
}
