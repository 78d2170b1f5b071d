// The program in dist/lastcall.mjs, the single file that CI runners download. That file has the commands `run` and
// `split`, and no server. commands/one-file-launcher.ts starts it.
import { startCommand } from './commands/start-command.js';

/** scripts/build.mjs fills this in, because the bundle is distributed without package.json. */
declare const BUNDLED_VERSION: string;

const HELP = `Usage: node lastcall.mjs run [FILE…] [options] -- COMMAND…
       node lastcall.mjs split [FILE…] [options]

Each has its own --help.`;

void startCommand(([flag = '']) => {
  if (['-v', '--version'].includes(flag)) console.log(BUNDLED_VERSION);
  else if (['-h', '--help'].includes(flag)) console.log(HELP);
  else throw new Error('This file has the commands run and split. See --help.');
});
