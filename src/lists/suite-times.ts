// Many reports time each suite (a file, a class or a package) as well as its tests. The suite's time is the better
// size for a job: it is more than the sum of the tests if the suite has set-up, and less if the tests ran
// concurrently.
//
// So where all the tests of a suite belong to one job, their parts are adjusted to add up to the suite's time. If the
// suite took longer than its tests, the difference is added as a set-up part. If it took less, each test is scaled by
// (suite's time) / (sum of the tests' times).
import { type Decimal, ONE } from '../scheduling/decimal.js';
import { max, sum } from '../scheduling/integers.js';
import { groupBy } from './group-by.js';
import type { JobPart, ReportSuite } from './format.js';

/**
 * A suite's time is used only if it is at least this percentage of its longest test. A suite cannot really be shorter
 * than a test, apart from rounding, so a lower time means that it was cached or not timed. Raising this makes more
 * suites fall back to the sum of their tests.
 */
const MIN_PERCENT_OF_LONGEST = 90n;

/**
 * Scaled times are rounded down to a multiple of this step, in the list's unit, because sizes with fewer decimal
 * places are quicker to split. Raising it makes a test's share less precise, but the suite's total stays exact.
 */
const SHARE_STEP = ONE / 10n ** 9n;

/** Adjusts the parts to the times of their suites. Where usable suites are nested, the outermost one counts. */
export function withSuiteTimes(parts: JobPart[]): JobPart[] {
  const usable = singleJobSuites(parts);
  if (usable.size === 0) return parts;
  const outermost = (part: JobPart): ReportSuite | undefined =>
    enclosingSuites(part).findLast((suite) => usable.has(suite));
  return [...groupBy(parts, (part, i) => outermost(part) ?? i)].flatMap(([suite, members]) =>
    typeof suite === 'number' ? members : fitToSuiteTime(suite, members),
  );
}

/** The suites that contain a part, innermost first. */
function enclosingSuites(part: JobPart): ReportSuite[] {
  const suites: ReportSuite[] = [];
  for (let { suite } = part; suite; suite = suite.parent) suites.push(suite);
  return suites;
}

/** The suites whose tests all belong to one job, and whose time is plausible. */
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

/** Returns the parts of one suite and a set-up part, which together add up to the suite's time. */
function fitToSuiteTime({ name, size: time, runs }: ReportSuite, members: JobPart[]): JobPart[] {
  const total = sum(members.map(({ size }) => size ?? 0n));
  const shareOf = (size: Decimal): Decimal =>
    total <= time! ? size : ((size * time!) / total / SHARE_STEP) * SHARE_STEP;
  const fitted = members.map((part) => ({
    ...part,
    size: part.size === null && part.skipped ? null : shareOf(part.size ?? 0n),
  }));
  const rest = time! - sum(fitted.map(({ size }) => size ?? 0n));
  // After scaling, `rest` is only what rounding lost. It goes to the test that sorts first, whatever the rows' order.
  const first = fitted.reduce((a, b) => ((b.test ?? '') < (a.test ?? '') ? b : a));
  const isOverlap = total > time!;
  if (isOverlap) first.size = (first.size ?? 0n) + rest;
  // Set-up is a separate part, so that it is averaged over the runs of the suite and not over those of a test. No
  // real test has a name that starts with NUL.
  const setUp = { job: first.job, test: `\0${name ?? first.test}`, size: isOverlap ? 0n : rest, runs };
  return [...fitted, { ...setUp, isSetUp: true }];
}
