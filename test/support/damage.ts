// Inputs for fuzzing the readers of job lists: a valid sample of every format, and generators that corrupt a sample
// with a few random edits.
import fc from 'fast-check';
import { WRITERS } from './lists.js';
import { REPORTS } from './reports.js';

const JOBS = [
  ['café::opens', 12.5],
  ['café::shuts', 0.25],
  ['till::adds', 7],
];

export const SAMPLES = Object.fromEntries([
  ...Object.entries(WRITERS).map(([format, write]) => [format, write(JOBS)]),
  ...Object.entries(REPORTS).map(([tool, [file]]) => [`report of ${tool}`, file]),
]);

const SPECIAL_TEXTS = [
  ...'"<>&{}[](),:;|/.\\-\n\t\0 '.split(''),
  '',
  '::',
  '---',
  '\\ud800',
  '\uFEFF',
  '&#0;',
  'total',
];
const EDGE_VALUES = [
  'null',
  'true',
  '{}',
  '[]',
  '""',
  '"x"',
  '0',
  '-1',
  '1e18',
  '1e308',
  '1e-99',
  '1e999',
  '1,200',
  '9'.repeat(30),
];

/** An edit that replaces up to 12 characters, at a random position, with other text. */
const splice = fc
  .tuple(fc.nat(), fc.nat(12), fc.oneof(fc.constantFrom(...SPECIAL_TEXTS), fc.string({ unit: 'binary' })))
  .map(([at, length, inserted]) => (text) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + inserted + text.slice(start + length);
  });

/** An edit that replaces one match of `pattern`. It more often leaves the syntax valid, and so tests deeper code. */
const replacing = (pattern, by) =>
  fc.tuple(fc.nat(), fc.constantFrom(...EDGE_VALUES)).map(([at, value]) => (text) => {
    const count = text.match(pattern)?.length ?? 1;
    let seen = 0;
    return text.replace(pattern, (found) => (seen++ === at % count ? by(found, value) : found));
  });

const edit = fc.oneof(
  splice,
  replacing(/\d[\d.]*/g, (_, value) => value),
  replacing(/(?<=: ?)"[^"]*"|(?<==")[^"]*/g, (_, value) => value),
  replacing(/.*\n|<[^<>]*\/>/g, (found, value) => found.repeat(value.length % 3)),
);

export const damaged = (file) =>
  fc
    .array(edit, { maxLength: 3, minLength: 1 })
    .map((edits) => Buffer.from(edits.reduce((text, apply) => apply(text), file)));

export const anyBytes = fc
  .tuple(
    fc.constantFrom('', '\xff\xfe', '\xfe\xff', '\xff\xfe\0\0', '\xef\xbb\xbf', '<', '{"', 'size\n'),
    fc.uint8Array({ maxLength: 200, size: 'max' }),
  )
  .map(([start, rest]) => Buffer.concat([Buffer.from(start, 'latin1'), rest]));

export const hints = fc.record(
  {
    purpose: fc.constantFrom('batch', 'simulation', 'plan'),
    format: fc.constantFrom('json', 'json-lines', 'csv', 'junit'),
    by: fc.constantFrom('test', 'class', 'file'),
    repeats: fc.constantFrom('sum', 'mean'),
  },
  { requiredKeys: ['purpose'] },
);
