// The test frameworks that `lastcall run` turns into workers, by loading one of the plug-ins in plugins/ into them.
//
// A plug-in is loaded through environment variables and not through arguments, so that it also gets past a wrapper such
// as `make test`.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Each variable that gets a further entry, with that entry and the separator between entries. */
export type Additions = Record<string, [entry: string, separator: string]>;

export interface Framework {
  title: string;
  /** Matches the word of a command that runs it. */
  program: RegExp;
  /** The values of --by that it can take. */
  jobKinds: string[];
  /** Whether it takes a single batch in each start, runs those jobs side by side, and gives their results at its end. */
  startsForEachBatch: boolean;
  /** Whether the names of its single tests can hold values, which may differ from one start to the next. */
  hasValuesInNames?: true;
  /** `folder` holds the plug-ins. */
  additions(folder: string): Additions;
}

const inNode = (folder: string): Additions => ({
  NODE_OPTIONS: [`--import=${pathToFileURL(join(folder, 'preload.mjs')).href}`, ' '],
});

export const FRAMEWORKS: Record<string, Framework> = {
  pytest: {
    title: 'pytest',
    program: /^(\S*[\\/]|-m)?py\.?test(-3|\.exe)?$/,
    jobKinds: ['file', 'test'],
    startsForEachBatch: false,
    hasValuesInNames: true,
    additions: (folder) => ({ PYTEST_PLUGINS: ['lastcall_pytest', ','], PYTHONPATH: [folder, delimiter] }),
  },
  rspec: {
    title: 'RSpec',
    program: /(^|[\\/])rspec$/,
    jobKinds: ['file', 'test'],
    startsForEachBatch: false,
    // RSpec splits this variable as a shell would.
    additions: (folder) => ({
      SPEC_OPTS: [`--require ${join(folder, 'lastcall_rspec.rb').replace(/[^\w/.-]/g, '\\$&')}`, ' '],
    }),
  },
  vitest: {
    title: 'Vitest',
    program: /(^|[\\/])vitest(\.mjs|\.cmd)?$/,
    jobKinds: ['file'],
    startsForEachBatch: true,
    additions: inNode,
  },
  jest: {
    title: 'Jest',
    program: /(^|[\\/])jest(\.js|\.cmd)?$/,
    jobKinds: ['file'],
    startsForEachBatch: true,
    additions: inNode,
  },
};

/** The first framework that the command names, or null. */
export function frameworkIn(command: string[]): Framework | null {
  const named = (word: string): Framework[] =>
    Object.values(FRAMEWORKS).filter(({ program }) => program.test(word));
  // A word with = sets a variable or an option, as in `env CACHE=/tmp/jest pytest`.
  return command.filter((word) => !word.includes('=')).flatMap(named)[0] ?? null;
}

/** scripts/build.mjs fills this in for lastcall.mjs, which has no folder beside it. It maps file names to their texts. */
declare const BUNDLED_PLUGINS: Record<string, string> | undefined;

export function writePlugins(folder: string): void {
  const source = (name = ''): URL => new URL(`plugins/${name}`, import.meta.url);
  const files =
    typeof BUNDLED_PLUGINS === 'object'
      ? Object.entries(BUNDLED_PLUGINS)
      : readdirSync(source()).map((name) => [name, readFileSync(source(name), 'utf8')] as const);
  for (const [name, text] of files) writeFileSync(join(folder, name), text);
}
