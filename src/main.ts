#!/usr/bin/env node
// The `lastcall` command. It starts the server, unless its first argument is `run` or `split`.
import { startCommand } from './commands/start-command.js';

await startCommand(async (args) => (await import('./commands/serve.js')).serve(args));
