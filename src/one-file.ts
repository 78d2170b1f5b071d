#!/usr/bin/env node
// The entry of dist/lastcall.mjs, which holds `run` and `split` and no server.
import { startCommand } from './commands/start-command.js';

/** Filled in by scripts/build.mjs, since the file travels without package.json. */
declare const BUNDLED_VERSION: string;

const HELP = `Usage: node lastcall.mjs run [FILE…] --only <file> [options] -- COMMAND…
       node lastcall.mjs split [FILE…] [options]

Each has its own --help.`;

await startCommand(([flag = '']) => {
  if (['-v', '--version'].includes(flag)) console.log(BUNDLED_VERSION);
  else if (['-h', '--help'].includes(flag)) console.log(HELP);
  else throw new Error('This file has the commands run and split. See --help.');
});
