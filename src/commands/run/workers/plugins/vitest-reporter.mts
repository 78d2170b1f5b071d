// Makes Vitest, from version 3, a worker of `lastcall run`. A reporter is told of every file that Vitest has chosen
// before any runs. This one lists them, and has the sequencer leave out all but those of its batch. Names on the command
// line could not do that, since Vitest matches them anywhere in a path, and adds them to the user's own filters.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type {
  Reporter,
  TestModule,
  TestRunEndReason,
  TestSequencer,
  TestSpecification,
  Vitest,
} from 'vitest/node';
import type { TestFailure } from '../protocol.js';
import { Batch, FAILED_FILES, jobOf, type Result } from './connection.mjs';

interface UnhandledError {
  message?: string;
  VITEST_TEST_PATH?: unknown;
}

export default class LastcallReporter {
  #vitest!: Vitest;
  #batch?: Batch;

  async onInit(vitest: Vitest): Promise<void> {
    this.#vitest = vitest;
    if (vitest.config.shard)
      throw new Error("lastcall run shares out the files itself. Leave out Vitest's --shard.");
    // A reporter on the command line replaces those of the configuration. If this one is alone there, they come back.
    if (vitest.config.reporters.length === 1) await restoreReporters(vitest);
  }

  async onTestRunStart(files: readonly TestSpecification[]): Promise<void> {
    const { sequence, bail } = this.#vitest.config;
    const batch = (this.#batch = await Batch.take(
      files.map(({ moduleId }) => moduleId),
      bail,
    ));
    // A run of no files goes on to its end, since a reporter may have begun to write its file.
    if (batch.isEmpty) this.#vitest.config.passWithNoTests = true;
    const Original = sequence.sequencer;
    sequence.sequencer = class implements TestSequencer {
      readonly #original: TestSequencer;
      constructor(vitest: Vitest) {
        this.#original = new Original(vitest);
      }
      shard: TestSequencer['shard'] = (all) => this.#original.shard(all);
      sort: TestSequencer['sort'] = (all) =>
        this.#original.sort(all.filter(({ moduleId }) => batch.has(moduleId)));
    };
  }

  onTestRunEnd(
    modules: readonly TestModule[],
    errors: readonly UnhandledError[],
    reason: TestRunEndReason,
  ): void {
    if (process.exitCode === 1) process.exitCode = FAILED_FILES;
    const own = modules.filter(({ moduleId }) => this.#batch!.has(moduleId));
    // A run that is cut short, as by --bail, marks the rest of its tests as skipped. Only its failures are results.
    if (reason === 'interrupted')
      return this.#batch!.report(
        own.filter((module) => module.state() === 'failed').map((module) => resultOf(module, [])),
      );

    // An unhandled error leaves its file passed. It is charged to the file that it names. One that names none is
    // explained by a file whose process died, or else charged to all.
    const counted = this.#vitest.config.dangerouslyIgnoreUnhandledErrors ? [] : errors;
    const suspectsOf = (error: UnhandledError): TestModule[] =>
      [
        own.filter(({ moduleId }) => moduleId === error.VITEST_TEST_PATH),
        own.filter((module) => !hasEnded(module)),
      ].find(({ length }) => length > 0) ?? own;
    const charges = counted.map((error) => ({ error, suspects: new Set(suspectsOf(error)) }));
    const errorsOf = (module: TestModule): UnhandledError[] =>
      charges.filter(({ suspects }) => suspects.has(module)).map(({ error }) => error);
    this.#batch!.report(own.map((module) => resultOf(module, errorsOf(module))));
  }
}

/** The module of a process that died stays pending, although its `ok()` is true. */
const hasEnded = (module: TestModule): boolean => ['passed', 'skipped', 'failed'].includes(module.state());

function resultOf(module: TestModule, unhandled: UnhandledError[]): Result {
  const name = jobOf(module.moduleId);
  const describe = (test: string, errors: readonly UnhandledError[] = []): TestFailure[] =>
    errors.map(({ message }) => ({ test, error: String(message) }));
  const failures = [
    ...describe(name, [...module.errors(), ...unhandled]),
    ...[...module.children.allSuites()].flatMap((suite) =>
      describe(`${name}::${suite.fullName}`, suite.errors()),
    ),
    ...[...module.children.allTests('failed')].flatMap((test) =>
      describe(`${name}::${test.fullName}`, test.result().errors),
    ),
  ];
  const { duration, collectDuration, setupDuration } = module.diagnostic();
  return {
    name,
    passed: hasEnded(module) && module.ok() && module.state() !== 'failed' && unhandled.length === 0,
    seconds: Math.max(0, (duration + collectDuration + setupDuration) / 1000),
    failures,
    hasPassedTest: !module.children.allTests('passed').next().done,
  };
}

/** Creates the reporters that Vitest would have had, in the way that it does. */
async function restoreReporters(vitest: Vitest): Promise<void> {
  const load = async (name: string): Promise<Record<string, unknown>> =>
    import(pathToFileURL(createRequire(realpathSync(process.argv[1]!)).resolve(name)).href) as Promise<
      Record<string, unknown>
    >;
  type ReporterClass = new (options: unknown) => Reporter;
  const builtIn = ((await load('vitest/node')).ReportersMap ??
    (await load('vitest/reporters')).ReportersMap) as Record<string, ReporterClass>;
  const defaults = process.env.GITHUB_ACTIONS === 'true' ? ['default', 'github-actions'] : ['default'];
  const configured: unknown[] = [
    (vitest.vite.config as { test?: { reporters?: unknown } }).test?.reporters ?? [],
  ].flat();

  for (const entry of configured.length > 0 ? configured : defaults) {
    const [name, options = {}] = [entry].flat();
    let reporter = name as Reporter;
    if (typeof name === 'string') {
      const source = name === 'html' ? '@vitest/ui/reporter' : name;
      const Class = builtIn[name] ?? (await vitest.import<{ default: ReporterClass }>(source)).default;
      reporter = new Class(options);
    }
    (vitest as unknown as { reporters: Reporter[] }).reporters.push(reporter);
    await Promise.resolve(reporter.onInit?.(vitest));
  }
}
