// Helpers that read job lists as the product does, and that write them in each format.
import { combineFiles, readJobList } from '../../src/lists/job-list.js';
import { readListFile } from '../../src/lists/list-file.js';

/** Reads a list as a simulation does, and gives its jobs as [name, size], with the sizes as strings. */
export function read(content, { format, charset, ...options } = {}) {
  const list = readJobList(
    { format, charset, bytes: Buffer.from(content) },
    { purpose: 'simulation', ...options },
  );
  const sizes = list.sizes.split(' ');
  return { ...list, jobs: list.names.map((name, i) => [name, sizes[i]]) };
}

/**
 * Reads files as `lastcall split` does. Returns the sizes by name, and in `timed` only those that were not estimated.
 * `files` holds their contents, and `only` the names that --only would give.
 * A file that is neither a string nor a Buffer is written as JSON.
 */
export function timingsOf(files, { only, ...hints } = {}) {
  const options = { purpose: 'plan', hintsAre: 'flags', ...hints };
  const readings = [files].flat().map((file) => {
    const bytes = Buffer.from(
      typeof file === 'string' || Buffer.isBuffer(file) ? file : JSON.stringify(file),
    );
    return readListFile({ bytes }, options);
  });
  const { names, sizes, notes, unsized } = combineFiles(readings, options, only);
  const all = sizes.split(' ').map((size, i) => [names[i], Number(size)]);
  const timed = all.filter((_, i) => !unsized.includes(i));
  return { sizes: Object.fromEntries(all), timed: Object.fromEntries(timed), notes };
}

const attributesOf = (fields) =>
  Object.entries(fields)
    .map(([key, value]) => ` ${key}="${escapeXml(String(value))}"`)
    .join('');
export const testsuite = (fields, ...inside) =>
  `<testsuite${attributesOf(fields)}>${inside.join('')}</testsuite>`;
export const testcase = (classname, name, time, file) =>
  `<testcase${attributesOf({ classname, name, time, ...(file && { file }) })}/>`;
export const testsuites = (...inside) => `<testsuites>${inside.join('\n')}</testsuites>`;

const escapeXml = (text) => text.replace(/[&<"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const lines = (items) => `${items.join('\n')}\n`;

/** For each format, a function that writes a list of [name, seconds]. The names must have the form `class::test`. */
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
