// Whatever bytes a reader is given, it must return valid jobs or throw a Refusal, and never any other error.
// For a longer search: FUZZ_RUNS=100000 npx vitest run test/lists/fuzz
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combineFiles } from '../../src/lists/job-list.js';
import { readListFile } from '../../src/lists/list-file.js';
import { readNames } from '../../src/lists/name-list.js';
import { Refusal } from '../../src/refusal.js';
import { anyBytes, damaged, hints, SAMPLES } from '../support/damage.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 150);
const timeout = 60_000 + 20 * numRuns;

function expectJobsOrRefusal(bytes, { format, ...options }, names) {
  try {
    const only = names && readNames(names);
    const list = combineFiles([readListFile({ bytes, format }, options)], options, only);
    const sizes = list.sizes.split(' ');
    expect(sizes).toHaveLength(list.names.length);
    expect(sizes.filter((size) => !/^\d+(\.\d+)?$/.test(size) || Number(size) > 1e18)).toEqual([]);
    if (only) expect(only).toEqual(expect.arrayContaining(list.names));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

const LIST = 'till\ncafé::opens\n"caf\\303\\251"\nx.cy.js\nt/test_x.py\n./p\nShop.Till\ntill.test.js\n';
const names = fc.option(damaged(LIST), { nil: undefined, freq: 2 });

test.each(Object.entries(SAMPLES))('damaged %s', { timeout }, (_, file) => {
  fc.assert(fc.property(damaged(file), hints, names, expectJobsOrRefusal), { numRuns });
});

test('any bytes', { timeout }, () => {
  fc.assert(fc.property(anyBytes, hints, fc.option(anyBytes, { nil: undefined }), expectJobsOrRefusal), {
    numRuns,
  });
});
