// The child process of bench/lists.ts. It reads a report and matches it to a list of names, using the built code in
// dist/, and prints the processor time and the memory that this took.
import { readFileSync } from 'node:fs';

const built = (module) => import(new URL(`../../dist/lists/${module}.js`, import.meta.url).href);
const { combineFiles } = await built('job-list');
const { readListFile } = await built('list-file');
const { readNames } = await built('name-list');

const [report, names] = process.argv.slice(2);
const options = { purpose: 'plan' };
const [start, idle] = [process.cpuUsage(), process.memoryUsage.rss()];
const reading = readListFile({ bytes: readFileSync(report) }, options);
const { unsized } = combineFiles([reading], options, readNames(readFileSync(names)));
if (unsized.length > 0) throw new Error(`${unsized.length} names found no timing.`);

const { user, system } = process.cpuUsage(start);
const megabytes = (1024 * process.resourceUsage().maxRSS - idle) / 2 ** 20;
console.log(JSON.stringify({ milliseconds: (user + system) / 1000, megabytes }));
