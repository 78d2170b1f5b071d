#!/usr/bin/env node
import { startCommand } from './commands/start-command.js';

await startCommand(async (args) => (await import('./commands/serve.js')).serve(args));
