// `lastcall run` has every Node process of the command load this file first. In the process that is Vitest or Jest, it
// adds the arguments that load the plug-in. In any other, such as npm, it does nothing.
import { fileURLToPath } from 'node:url';
import { FAILED_FILES, takeSettings } from './connection.mjs';

const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

const ARGUMENTS: Record<string, string[]> = {
  vitest: [`--reporter=${pathOf('vitest-reporter.mjs')}`],
  jest: [`--testSequencer=${pathOf('jest-sequencer.mjs')}`, `--testFailureExitCode=${FAILED_FILES}`],
};

const framework = /[\\/](vitest|jest)(\.m?js)?$/.exec(process.argv[1] ?? '')?.[1];
if (framework && process.env.LASTCALL_PLUGIN) {
  takeSettings();
  const end = process.argv.includes('--') ? process.argv.indexOf('--') : process.argv.length;
  process.argv.splice(end, 0, ...ARGUMENTS[framework]!);
}
