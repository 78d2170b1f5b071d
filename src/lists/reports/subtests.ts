// Computes how long a Go test takes with its subtests. The time that Go reports for a test includes its sequential
// subtests. It leaves out the parallel ones (those that call `t.Parallel()`), because they pause until the test's
// function has returned. So their time is estimated here, and added to the test's.
import type { Decimal } from '../../scheduling/decimal.js';
import { max, min, sum } from '../../scheduling/integers.js';
import { groupBy } from '../group-by.js';
import type { Row } from '../format.js';

/**
 * Subtests that are nested this deep are ignored, which loses their time if they ran in parallel. Raising the limit
 * allows deeper recursion.
 */
const MAX_LEVELS = 10;

/** A node in a tree of subtests. Its times are summed over all runs of the test. */
export class GoTest {
  elapsed: Decimal = 0n;
  /** Whether Go reported a `pause` event, which shows that this subtest ran in parallel. */
  wasPaused = false;
  /** The wall-clock time from when the first parallel subtest resumed until this test ended. */
  waited: Decimal = 0n;
  #subtests?: Map<string, GoTest>;

  /** Finds or creates the node for a name such as `TestCart/empty/twice`, whose first segment stands for this test. */
  subtest(name: string): GoTest {
    const levels = name.split('/', MAX_LEVELS + 1).slice(1);
    // A subtest that is too deep gets a node that is not part of the tree.
    if (levels.length === MAX_LEVELS) return new GoTest();
    return levels.reduce<GoTest>((test, level) => {
      const child = (test.#subtests ??= new Map()).get(level) ?? new GoTest();
      test.#subtests.set(level, child);
      return child;
    }, this);
  }

  /**
   * The time of the parallel subtests, which `elapsed` leaves out. It is the measured wait, but at least the longest of them
   * and at most their sum. It exceeds the longest if they had to take turns on the processors. A subtest
   * counts as parallel if it paused, or if it or one of its own subtests took longer than this test.
   */
  parallelTime(): Decimal {
    const times = this.#children()
      .filter((test) => test.wasPaused || test.#longestInSubtree() > this.elapsed)
      .map((test) => test.elapsed + test.parallelTime());
    return times.reduce(max, min(this.waited, sum(times)));
  }

  #longestInSubtree(): Decimal {
    return this.#children().reduce((longest, test) => max(longest, test.#longestInSubtree()), this.elapsed);
  }

  #children(): GoTest[] {
    return [...(this.#subtests?.values() ?? [])];
  }
}

/** Matches `::TestCart` in a row's name such as `shop/cart::TestCart/empty`. */
const TOP_LEVEL = /::(Test|Fuzz|Example|Benchmark)[\p{L}\p{N}_]*(?=\/|$)/u;

/**
 * Folds subtests into their top-level tests. A JUnit report that was converted from Go's output lists both, which
 * would count the subtests' time twice. Such a report does not say which subtests paused, so only those that outlast
 * their parent are known to be parallel.
 */
export function withoutSubtests(rows: Row[]): Row[] {
  const topOf = ({ name }: Row): string | undefined => {
    const top = TOP_LEVEL.exec(name ?? '');
    return top ? name!.slice(0, top.index + top[0].length) : undefined;
  };
  const replacements = new Map<Row, Row[]>();
  for (const [top, family] of groupBy(rows, topOf)) {
    const parent = family.find(({ name }) => name === top);
    if (top === undefined || !parent || family.length === 1) continue;
    const test = new GoTest();
    for (const row of family) {
      test.subtest(row.name!.slice(top.length)).elapsed += row.size ?? 0n;
      if (row.name !== top) replacements.set(row, []);
    }
    const parallel = test.parallelTime();
    if (parallel > 0n) replacements.set(parent, [{ ...parent, size: (parent.size ?? 0n) + parallel }]);
  }
  return rows.flatMap((row) => replacements.get(row) ?? row);
}
