// A file or a class takes as long as its own suite says: more than its tests if it has set-up, and less if
// they overlap.
import { type Decimal, ONE } from '../scheduling/decimal.js';
import { max, sum } from '../scheduling/integers.js';
import { groupBy } from './group-by.js';
import type { JobPart, ReportSuite } from './format.js';

/** No suite is over before its longest test, but for rounding. One that says so was cached, or not timed. */
const MIN_PERCENT_OF_LONGEST = 90n;

/** Shares are cut off here, since sizes with fewer places are quicker to split. */
const SHARE_STEP = ONE / 10n ** 9n;

/** The same parts, changed so that those of a suite add up to its time, where it is all of one job. */
export function withSuiteTimes(parts: JobPart[]): JobPart[] {
  const usable = singleJobSuites(parts);
  if (usable.size === 0) return parts;
  const outermost = (part: JobPart): ReportSuite | undefined =>
    enclosingSuites(part).findLast((suite) => usable.has(suite));
  return [...groupBy(parts, (part, i) => outermost(part) ?? i)].flatMap(([suite, members]) =>
    typeof suite === 'number' ? members : fitToSuiteTime(suite, members),
  );
}

/** From the inside out. */
function enclosingSuites(part: JobPart): ReportSuite[] {
  const suites: ReportSuite[] = [];
  for (let { suite } = part; suite; suite = suite.parent) suites.push(suite);
  return suites;
}

/** Those whose time can be believed, and whose tests are all of one job. */
function singleJobSuites(parts: JobPart[]): Set<ReportSuite> {
  const contents = new Map<ReportSuite, { job: string | null; longest: Decimal }>();
  for (const part of parts) {
    const job = part.isInGroup ? part.job : null;
    for (const suite of enclosingSuites(part)) {
      const content = contents.get(suite) ?? { job, longest: 0n };
      if (content.job !== job) content.job = null;
      content.longest = max(content.longest, part.size ?? 0n);
      contents.set(suite, content);
    }
  }
  const usable = [...contents].filter(
    ([{ size }, { job, longest }]) => job && size && 100n * size >= MIN_PERCENT_OF_LONGEST * longest,
  );
  return new Set(usable.map(([suite]) => suite));
}

function fitToSuiteTime({ name, size: time, runs }: ReportSuite, members: JobPart[]): JobPart[] {
  const total = sum(members.map(({ size }) => size ?? 0n));
  const shareOf = (size: Decimal): Decimal =>
    total <= time! ? size : ((size * time!) / total / SHARE_STEP) * SHARE_STEP;
  const fitted = members.map((part) => ({
    ...part,
    size: part.size === null && part.skipped ? null : shareOf(part.size ?? 0n),
  }));
  const rest = time! - sum(fitted.map(({ size }) => size ?? 0n));
  // Set-up is a part of its own, so that it is averaged over the runs of the suite, and not those of a test.
  const first = fitted.reduce((a, b) => ((b.test ?? '') < (a.test ?? '') ? b : a));
  const isOverlap = total > time!;
  if (isOverlap) first.size = (first.size ?? 0n) + rest;
  const setUp = { job: first.job, test: `\0${name ?? first.test}`, size: isOverlap ? 0n : rest, runs };
  return [...fitted, { ...setUp, isSetUp: true }];
}
