// Reads the output of `go test -json`, which has one JSON event on each line. Only a top-level test can be run by
// itself, so each becomes a row named `package::Test`. Subtests count towards their top-level test (see
// ../reports/subtests.ts), and a package is the suite of its tests.
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { ONE } from '../../scheduling/decimal.js';
import { type Format, type Row, type ReportSuite, readsAsUpTo } from '../format.js';
import { timingRow } from '../json-job.js';
import { isObject, tooManyJobs, tryJson } from '../json.js';
import { linesOf, sampleOf } from '../lines.js';
import { noteOnNames, noteOnRows } from '../notes.js';
import { GoTest } from '../reports/subtests.js';

const EVENT = /^[ \t]*\{.*"Action"\s*:\s*"(start|run|output|pass|fail|skip|build-output)"/m;
const FINAL_ACTIONS: unknown[] = ['pass', 'fail', 'skip'];

const PROGRESS_LINE = /^\s*(=== |--- )/;

/** How many characters of a test's output are kept for its failure. Raising it only takes more memory. */
const MAX_OUTPUT = 2000;

export const goTest: Format = {
  title: 'the output of go test -json',
  recognises: (text) => EVENT.test(sampleOf(text)),
  read(text, options) {
    const log = new GoTestLog();
    const otherLines: number[] = [];
    const cached = readsAsUpTo('1.2', options) ? new Map<number, string>() : cachedLines(text);
    for (const { number, text: line } of linesOf(text)) {
      const event = line.startsWith('{') ? tryJson(line) : undefined;
      // The compiler and the tests themselves may write between the events.
      if (!isObject(event) || !('Action' in event)) {
        otherLines.push(number);
        if (otherLines.length <= LIMITS.listJobs) continue;
        throw new Refusal('invalid_row', `Row ${number}: too many lines are not events of go test -json.`);
      }
      if (cached.has(number)) event.Elapsed = event.Time = undefined;
      const { Test: test } = event;
      if (options.withFailures) log.addToOutcome(event);
      if (typeof test === 'string' && !test.includes('/')) log.addToTest(number, event, test);
      else if (readsAsUpTo('1.1', options)) continue;
      else if (typeof test === 'string') log.addToSubtest(number, event, test);
      else log.addToPackage(number, event);
    }
    const notes = noteOnRows(
      otherLines,
      (rows) => `Skipped ${rows} of output other than the JSON events of go test`,
    );
    const cachedPackages = new Set(cached.values());
    const cacheNotes = noteOnNames(
      [...cachedPackages],
      'package',
      (packages) =>
        `Cached results are no timings, so run go test with -count=1. Skipped the times of ${packages}`,
    );
    return { rows: log.rows(cachedPackages), notes: [...notes, ...cacheNotes] };
  },
};

type GoEvent = Record<string, unknown>;

const packageOf = ({ Package: path }: GoEvent): string | null => (typeof path === 'string' && path) || null;
const idOf = (event: GoEvent, test: string): string =>
  packageOf(event) ? `${packageOf(event)}::${test}` : test;
const timestampOf = ({ Time: time }: GoEvent): number => (typeof time === 'string' ? Date.parse(time) : NaN);

/** The line with which go test ends a package whose result it took from its cache. */
const CACHED_SUMMARY = /^ok\s+\S+\s+\(cached\)/;

/**
 * Maps the numbers of the lines that go test replayed from its cache to their package. Such a package takes no time, and
 * its tests repeat the times of some earlier run. Only its last lines say so, and a log may hold other runs of it too.
 */
function cachedLines(text: string): Map<number, string> {
  const cached = new Map<number, string>();
  if (!text.includes('(cached)')) return cached;
  const runs = new Map<string, { lines: number[]; isCached: boolean }>();
  for (const { number, text: line } of linesOf(text)) {
    const event = line.startsWith('{') ? tryJson(line) : undefined;
    if (!isObject(event)) continue;
    const name = packageOf(event) ?? '';
    const run = runs.get(name) ?? { lines: [], isCached: false };
    runs.set(name, run);
    run.lines.push(number);
    if (event.Test !== undefined) continue;
    run.isCached ||= typeof event.Output === 'string' && CACHED_SUMMARY.test(event.Output);
    if (!FINAL_ACTIONS.includes(event.Action)) continue;
    if (run.isCached) for (const each of run.lines) cached.set(each, name);
    runs.delete(name);
  }
  return cached;
}

/** Adds the time of one run to a test or a package. With `go test -count`, a test runs several times. */
function addRun(timed: Row | ReportSuite, number: number, { Elapsed: elapsed }: GoEvent): void {
  const { size } = timingRow(number, '', typeof elapsed === 'number' ? elapsed : null);
  if (size === null) return;
  timed.size = (timed.size ?? 0n) + size;
  timed.runs = (timed.runs ?? 0) + 1;
}

/** Collects events, and turns them into rows. */
class GoTestLog {
  readonly #rows = new Map<string, Row>();
  readonly #packages = new Map<string | null, Row>();
  /**
   * The subtests of each top-level test that has any. `parallelSince` is the time, in epoch milliseconds, at which
   * the first parallel subtest of the current run resumed.
   */
  readonly #subtestTrees = new Map<string, { test: GoTest; parallelSince?: number }>();

  /** The first lines that each top-level test and each package printed, and the names of those that failed. */
  readonly #output = new Map<string, string>();
  readonly #failed = new Set<string>();

  addToOutcome(event: GoEvent): void {
    const { Action: action, Test: test, Output: line } = event;
    const name = typeof test === 'string' ? idOf(event, test.split('/')[0]!) : (packageOf(event) ?? '');
    // If a failed test is run again and passes, its last result counts.
    if (action === 'fail') this.#failed.add(name);
    if (action === 'pass' && typeof test === 'string' && !test.includes('/')) this.#failed.delete(name);
    const output = this.#output.get(name) ?? '';
    if (typeof line === 'string' && !PROGRESS_LINE.test(line) && output.length < MAX_OUTPUT)
      this.#output.set(name, output + line);
  }

  #failureOf(name: string): string | undefined {
    return this.#failed.has(name) ? (this.#output.get(name) ?? '') : undefined;
  }

  addToTest(number: number, event: GoEvent, test: string): void {
    const hasEnded = FINAL_ACTIONS.includes(event.Action);
    if (!hasEnded && event.Action !== 'run') return;
    const name = idOf(event, test);
    const row = this.#rows.get(name) ?? { number, name, size: null, class: packageOf(event), file: null };
    this.#rows.set(name, row);
    if (this.#rows.size > LIMITS.listJobs) throw tooManyJobs();
    row.skipped = event.Action === 'skip' && !row.size;
    if (!hasEnded) return;
    addRun(row, number, event);

    const tree = this.#subtestTrees.get(name);
    if (!tree) return;
    // Round down to hundredths of a second, which is the precision of Go's own times.
    const waited = Math.floor((timestampOf(event) - (tree.parallelSince ?? NaN)) / 10);
    if (waited > 0) tree.test.waited += (BigInt(waited) * ONE) / 100n;
    tree.parallelSince = undefined;
  }

  addToSubtest(number: number, event: GoEvent, name: string): void {
    const { Action: action } = event;
    if (!FINAL_ACTIONS.includes(action) && action !== 'pause' && action !== 'cont') return;
    const top = idOf(event, name.slice(0, name.indexOf('/')));
    const tree = this.#subtestTrees.get(top) ?? { test: new GoTest() };
    this.#subtestTrees.set(top, tree);
    const subtest = tree.test.subtest(name);
    if (action === 'pause') subtest.wasPaused = true;
    else if (action !== 'cont') subtest.elapsed += timingRow(number, name, event.Elapsed).size ?? 0n;
    else if (subtest.wasPaused && name.indexOf('/') === name.lastIndexOf('/'))
      tree.parallelSince ??= timestampOf(event);
  }

  addToPackage(number: number, event: GoEvent): void {
    const name = packageOf(event);
    if (name === null || !FINAL_ACTIONS.includes(event.Action)) return;
    const row = this.#packages.get(name) ?? { number, name, size: null, class: name, file: null };
    this.#packages.set(name, row);
    addRun(row, number, event);
    row.skipped = event.Action === 'skip';
  }

  rows(cachedPackages: Set<string>): Row[] {
    const suites = new Map(
      [...this.#packages].map(([name, { size, runs }]) => [name, { name: name!, size, runs }]),
    );
    const tests = [...this.#rows].map(([name, row]) => {
      const test = this.#subtestTrees.get(name)?.test;
      if (test && row.size !== null) {
        test.elapsed = row.size;
        row.size += test.parallelTime();
      }
      return { ...row, suite: suites.get(row.class!), failure: this.#failureOf(name) };
    });
    // A package without tests gets a row of its own, unless it failed to build. Then it has no time and was
    // neither skipped nor cached, and nothing is known about its tests.
    const tested = new Set(tests.map((row) => row.class));
    const empty = [...this.#packages.values()].filter(
      ({ name, size, skipped }) => !tested.has(name) && (size || skipped || cachedPackages.has(name!)),
    );
    // A package can fail although none of its tests did, for example by not building.
    const explained = new Set(tests.filter(({ failure }) => failure !== undefined).map((row) => row.class));
    const failed = [...this.#packages.values()]
      .map((row) => ({ ...row, size: null, failure: this.#failureOf(row.name!) }))
      .filter(({ name, failure }) => failure !== undefined && !explained.has(name));
    return [...tests, ...[...empty, ...failed].map((row) => ({ ...row, isEmptySuite: true }))];
  }
}
