import { readJobList } from '../../src/lists/job-list.js';

/** Reads a list as a simulation does, and gives its jobs as [name, size], with exact sizes. */
export function read(file, { format, charset, ...options } = {}) {
  const list = readJobList(
    { format, charset, bytes: Buffer.from(file) },
    { purpose: 'simulation', ...options },
  );
  const sizes = list.sizes.split(' ');
  return { ...list, jobs: list.names.map((name, i) => [name, sizes[i]]) };
}

const escapeXml = (text) => text.replace(/[&<"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const lines = (items) => `${items.join('\n')}\n`;

/** Writes [name, seconds] in each format, for names of the form `owner::test`. */
export const WRITERS = {
  request: (jobs) => JSON.stringify({ jobs: jobs.map(([name, size]) => ({ name, size })) }, null, 1),
  map: (jobs) => JSON.stringify(Object.fromEntries(jobs), null, 1),
  pairs: (jobs) => JSON.stringify(jobs),
  cypress: (jobs) => JSON.stringify({ durations: jobs.map(([spec, duration]) => ({ spec, duration })) }),
  ndjson: (jobs) => lines(jobs.map(([name, duration]) => JSON.stringify({ name, duration }))),
  csv: (jobs) => lines(['Test,Duration', ...jobs.map(([name, size]) => `${name},${size}s`)]),
  headerless: (jobs) => lines(jobs.map(([name, size]) => `${name}\t${size.toExponential()}`)),
  log: (jobs) => lines(jobs.map(([name, size]) => `${name}:${size}`)),
  junit: (jobs) =>
    lines([
      '<?xml version="1.0" encoding="UTF-8"?>',
      '<testsuite>',
      ...jobs.map(([id, time]) => {
        const [owner, name] = id.split('::').map(escapeXml);
        return `<testcase classname="${owner}" name="${name}" time="${time.toFixed(6)}"/>`;
      }),
      '</testsuite>',
    ]),
  go: (jobs) =>
    lines(
      jobs.flatMap(([id, Elapsed]) => {
        const [Package, Test] = id.split('::');
        return [
          { Action: 'run', Package, Test },
          { Action: 'pass', Package, Test, Elapsed },
        ].map((event) => JSON.stringify(event));
      }),
    ),
};
