// Go times a test with its subtests, except those that run in parallel: they start once it has returned.
import type { Decimal } from '../../scheduling/decimal.js';
import { max, min, sum } from '../../scheduling/integers.js';
import { groupBy } from '../group-by.js';
import type { Row } from '../format.js';

/** Deeper subtests are parts of others in any case. */
const MAX_LEVELS = 10;

/** A test or a subtest, over all its runs. */
export class GoTest {
  elapsed: Decimal = 0n;
  /** Whether it is known to have run in parallel. */
  wasPaused = false;
  /** By the clock, from the start of its parallel subtests to its end. */
  waited: Decimal = 0n;
  #subtests?: Map<string, GoTest>;

  /** Of a name such as `TestCart/empty/twice`. */
  subtest(name: string): GoTest {
    const levels = name.split('/', MAX_LEVELS + 1).slice(1);
    if (levels.length === MAX_LEVELS) return new GoTest();
    return levels.reduce<GoTest>((test, level) => {
      const child = (test.#subtests ??= new Map()).get(level) ?? new GoTest();
      test.#subtests.set(level, child);
      return child;
    }, this);
  }

  /** What `elapsed` leaves out: the longest parallel subtest, or more if they had to take turns. */
  parallelTime(): Decimal {
    const times = this.#children()
      .filter((test) => test.wasPaused || test.#longest() > this.elapsed)
      .map((test) => test.elapsed + test.parallelTime());
    return times.reduce(max, min(this.waited, sum(times)));
  }

  #longest(): Decimal {
    return this.#children().reduce((longest, test) => max(longest, test.#longest()), this.elapsed);
  }

  #children(): GoTest[] {
    return [...(this.#subtests?.values() ?? [])];
  }
}

const TOP_LEVEL = /::(Test|Fuzz|Example|Benchmark)[\p{L}\p{N}_]*(?=\/|$)/u;

/** For JUnit made of Go's output, which lists a subtest beside the test that it is part of. */
export function withoutSubtests(rows: Row[]): Row[] {
  const topOf = ({ name }: Row): string | undefined => {
    const top = TOP_LEVEL.exec(name ?? '');
    return top ? name!.slice(0, top.index + top[0].length) : undefined;
  };
  const folded = new Map<Row, Row[]>();
  for (const [top, family] of groupBy(rows, topOf)) {
    const parent = family.find(({ name }) => name === top);
    if (top === undefined || !parent || family.length === 1) continue;
    const test = new GoTest();
    for (const row of family) {
      test.subtest(row.name!.slice(top.length)).elapsed += row.size ?? 0n;
      if (row.name !== top) folded.set(row, []);
    }
    const parallel = test.parallelTime();
    if (parallel > 0n) folded.set(parent, [{ ...parent, size: (parent.size ?? 0n) + parallel }]);
  }
  return rows.flatMap((row) => folded.get(row) ?? row);
}
