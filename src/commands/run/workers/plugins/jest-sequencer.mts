// Makes Jest a worker of `lastcall run`. Jest shows a sequencer every file that it has chosen, runs those that the
// sequencer returns, and shows it their results. So this needs no reporter, and the project's own stay as they are.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Batch, jobOf, type Result } from './connection.mjs';

/** These are the parts of Jest's types that are used here, since Jest is not a dependency. */
interface TestFile {
  path: string;
}

interface FileResult {
  testFilePath: string;
  /** It is set for any failure, including that of a file which could not be loaded. */
  failureMessage?: string | null;
  testExecError?: { message: string };
  numFailingTests: number;
  numPassingTests: number;
  perfStats: { runtime: number };
  testResults: { fullName: string; status: string; failureMessages: string[] }[];
}

interface Sequencer {
  sort(files: TestFile[]): TestFile[] | Promise<TestFile[]>;
  cacheResults(files: TestFile[], results: { testResults: FileResult[] }): void;
}

/** Jest's own sequencer. Each package is looked up from the one that depends on it, as pnpm requires. */
function defaultSequencer(): new (...args: unknown[]) => Sequencer {
  let path = realpathSync(process.argv[1]!);
  for (const name of ['jest-cli', 'jest-config', '@jest/test-sequencer'])
    path = createRequire(path).resolve(name);
  return (createRequire(path)(path) as { default: new () => Sequencer }).default;
}

export default class LastcallSequencer extends defaultSequencer() {
  #batch?: Batch;

  override async sort(files: TestFile[]): Promise<TestFile[]> {
    const batch = (this.#batch = await Batch.take(files.map(({ path }) => path)));
    // Jest would call a run of no files a failure.
    if (batch.isEmpty) process.exit(0);
    return super.sort(files.filter(({ path }) => batch.has(path)));
  }

  override cacheResults(files: TestFile[], results: { testResults: FileResult[] }): void {
    super.cacheResults(files, results);
    this.#batch!.report(results.testResults.map(resultOf));
  }
}

function resultOf(file: FileResult): Result {
  const name = jobOf(file.testFilePath);
  const failures = file.testResults
    .filter(({ status }) => status === 'failed')
    .map(({ fullName, failureMessages }) => ({
      test: `${name}::${fullName}`,
      error: failureMessages.join('\n'),
    }));
  if (file.testExecError)
    failures.push({ test: name, error: file.testExecError.message || file.failureMessage || '' });
  const passed = failures.length === 0 && file.numFailingTests === 0 && !file.failureMessage;
  const seconds = Math.max(0, file.perfStats.runtime / 1000);
  return { name, passed, seconds, failures, hasPassedTest: file.numPassingTests > 0 };
}
