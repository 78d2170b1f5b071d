// Generates the input of bench/lists.ts: a list of tests of a given size, written in each supported format.

export interface ListShape {
  rows: number;
  /** The number of extra columns, attributes or fields that the reader ignores, in formats that can have them. */
  columns: number;
  nameLength: number;
}

interface Test {
  file: string;
  title: string;
  id: string;
  seconds: number;
}

const TESTS_PER_FILE = 10;

/** Names are made longer by adding folders, since that causes the most work for matching. */
export function testsOf({ rows, nameLength }: ListShape): Test[] {
  const folders = 'deep/'.repeat(Math.max(0, nameLength - 25) / 5);
  return Array.from({ length: rows }, (_, i) => {
    const [file, title] = [`/ci/${folders}t${Math.floor(i / TESTS_PER_FILE)}.js`, `Test${i}`];
    return { file, title, id: `${file}::${title}`, seconds: 1 + (i % 59) };
  });
}

type Writer = (tests: Test[], columns: number) => string;

const labels = (count: number): string[] => Array.from({ length: count }, (_, i) => `x${i}`);
const fields = (count: number): object => Object.fromEntries(labels(count).map((label) => [label, 1]));
const attributes = (count: number): string =>
  labels(count)
    .map((label) => ` ${label}="1"`)
    .join('');
const lines = (tests: Test[], lineOf: (test: Test, i: number) => string): string =>
  tests.map(lineOf).join('\n');
const clock = ({ seconds }: Test): string => `00:00:${String(seconds).padStart(2, '0')}`;
const filesOf = (tests: Test[]): Test[][] =>
  tests.flatMap((_, i) => (i % TESTS_PER_FILE === 0 ? [tests.slice(i, i + TESTS_PER_FILE)] : []));

const table =
  (delimiter: string, header: string[], cellsOf: (test: Test, i: number) => (string | number)[]): Writer =>
  (tests, columns) =>
    `${[...labels(columns), ...header].join(delimiter)}\n` +
    lines(tests, (test, i) => `1${delimiter}`.repeat(columns) + cellsOf(test, i).join(delimiter));

export const FORMATS: Record<string, Writer> = {
  'JSON list': (tests) => JSON.stringify(tests.map(({ id, seconds }) => ({ name: id, size: seconds }))),
  'JSON map': (tests) => JSON.stringify(Object.fromEntries(tests.map(({ id, seconds }) => [id, seconds]))),
  NDJSON: (tests) => lines(tests, ({ id, seconds }) => JSON.stringify({ name: id, size: seconds })),
  'cypress-split': (tests, columns) =>
    JSON.stringify({
      durations: tests.map(({ id, seconds }) => ({ spec: id, duration: seconds, ...fields(columns) })),
    }),
  parallel_tests: (tests) => lines(tests, ({ id, seconds }) => `${id}:${seconds}`),
  'JUnit XML': (tests, columns) => {
    const caseOf = ({ title, seconds }: Test): string =>
      `<testcase name="${title}" time="${seconds}"${attributes(columns)}/>`;
    const suites = filesOf(tests).map(
      (some) => `<testsuite file="${some[0]!.file}" time="600">${lines(some, caseOf)}</testsuite>`,
    );
    return `<testsuites>${suites.join('\n')}</testsuites>`;
  },
  TRX: (tests, columns) =>
    `<TestRun>${lines(
      tests,
      (test, i) =>
        `<UnitTestResult testId="${i}" testName="${test.title}" duration="${clock(test)}"${attributes(columns)}/>` +
        `<UnitTest id="${i}"><TestMethod className="${test.file}"/></UnitTest>`,
    )}</TestRun>`,
  'go test': (tests, columns) =>
    lines(tests, ({ file, title, seconds }) =>
      [`${title}/case`, title]
        .map((Test) =>
          JSON.stringify({ Action: 'pass', Package: file, Test, Elapsed: seconds, ...fields(columns) }),
        )
        .join('\n'),
    ),
  Jest: (tests, columns) => {
    const resultOf = ({ title, seconds }: Test): object => ({
      fullName: title,
      duration: seconds,
      ...fields(columns),
    });
    const testResults = filesOf(tests).map((some) => ({
      name: some[0]!.file,
      startTime: 1,
      endTime: 601,
      assertionResults: some.map(resultOf),
    }));
    return JSON.stringify({ testResults });
  },
  'RSpec JSON': (tests, columns) =>
    JSON.stringify({
      examples: tests.map(({ file, seconds }, i) => ({
        id: `${file}[1:${i}]`,
        run_time: seconds,
        ...fields(columns),
      })),
    }),
  'examples.txt': table(' | ', ['example_id', 'run_time'], ({ file, seconds }, i) => [
    `${file}[1:${i}]`,
    `${seconds} seconds`,
  ]),
  CSV: table(',', ['name', 'size'], ({ id, seconds }) => [id, seconds]),
  'CSV, wide header': (tests, columns) =>
    `name,size${','.repeat(1000 * columns)}\n${lines(tests, ({ id, seconds }) => `${id},${seconds}`)}`,
  sacct: table('|', ['JobID', 'JobName', 'Elapsed'], (test, i) => [i, test.id, clock(test)]),
  'sacct, lined up': (tests, columns) => {
    const width = tests.at(-1)!.id.length;
    const rowOf = (name: string, time: string, other: string): string =>
      `${name.padEnd(width)} ${time}${` ${other}`.repeat(columns)}`;
    const header = [rowOf('JobName', 'Elapsed ', 'xxx'), rowOf('-'.repeat(width), '--------', '---')];
    return [...header, lines(tests, (test) => rowOf(test.id, clock(test), '111'))].join('\n');
  },
  Nextflow: table('\t', ['hash', 'name', 'realtime'], ({ id, seconds }, i) => [i, id, `${seconds}s`]),
  'GNU parallel': table('\t', ['JobRuntime', 'Command'], ({ id, seconds }) => [seconds, id]),
  Allure: table(',', ['Duration in ms', 'Name'], ({ id, seconds }) => [seconds, id]),
};
