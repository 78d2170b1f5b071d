// Solves one long list in a process of its own, so that the peak memory is that list's alone.
import { readFileSync } from 'node:fs';
import { isOptimal } from '../src/scheduling/enclosure.js';
import { solveList } from '../src/sessions/searching/solve-task.js';
import { rulesFor } from '../src/scheduling/rules.js';

const sizes = readFileSync(process.argv[2]!, 'utf8');
const rules = rulesFor('min-max', [2n, 3n]);
const before = process.memoryUsage.rss();
const started = performance.now();
const proved = isOptimal(rules, solveList({ rules, sizes, timeLimitMs: 5000 }));
const ms = performance.now() - started;
console.log(
  JSON.stringify({ proved, ms, megabytes: (1024 * process.resourceUsage().maxRSS - before) / 2 ** 20 }),
);
