// Solves one list and prints its gap, time and memory as JSON. long-lists.ts runs this in a new process for each
// list, so that the peak memory belongs to that list alone. The arguments are a file of sizes, then the speeds.
import { readFileSync } from 'node:fs';
import { gapBetween, modelFor } from '../../src/scheduling/model.js';
import { solveList } from '../../src/services/searching/solve-task.js';

const [file, ...speeds] = process.argv.slice(2);
const sizes = readFileSync(file!, 'utf8');
const model = modelFor('min-max', speeds.map(BigInt));
const before = process.memoryUsage.rss();
const started = performance.now();
const { work, bound } = solveList({ model, sizes, timeLimitMs: 10_000 });
const ms = performance.now() - started;
const megabytes = (1024 * process.resourceUsage().maxRSS - before) / 2 ** 20;
console.log(JSON.stringify({ gap: gapBetween(model, work, bound), ms, megabytes }));
