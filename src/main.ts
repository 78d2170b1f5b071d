#!/usr/bin/env node
import { causeOf } from './cause.js';
import { serve } from './commands/serve.js';

try {
  await serve(process.argv.slice(2));
} catch (error) {
  console.error(`lastcall: ${causeOf(error)}`);
  process.exit(1);
}
