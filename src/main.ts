#!/usr/bin/env node
// The `lastcall` command. It starts the server, unless its first argument is `run` or `split`. Like node-version.ts, this
// file must keep to the syntax of Node 12, and it imports the rest only after the check.
import { requireRecentNode } from './commands/node-version.js';

requireRecentNode();
void import('./commands/start-command.js').then(({ startCommand }) =>
  startCommand(async (args) => (await import('./commands/serve.js')).serve(args)),
);
