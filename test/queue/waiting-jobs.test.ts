import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WaitingJobs } from '../../src/queue/waiting-jobs.js';

const waitingFor = (sizes) => new WaitingJobs(sizes.map((size, job) => ({ name: `${job}`, size })));

function inOrder(waiting, max = Infinity) {
  const jobs = [];
  for (let job = waiting.next(undefined, max); job !== undefined; job = waiting.next(job)) jobs.push(job);
  return jobs;
}

test('lists the waiting jobs largest first, starting at any maximum size', () => {
  const jobs = fc.array(fc.tuple(fc.integer({ min: 1, max: 30 }), fc.boolean()), {
    minLength: 1,
    maxLength: 70,
    size: 'max',
  });
  fc.assert(
    fc.property(jobs, fc.integer({ min: 0, max: 30 }), (listed, max) => {
      const sizes = listed.map(([size]) => size);
      const mean = sizes.reduce((sum, size) => sum + size) / sizes.length;
      const waiting = waitingFor(sizes);
      listed.forEach(([, waits], job) => waiting.set(job, waits));
      const expected = [...sizes.keys()].filter((job) => listed[job][1]).sort((a, b) => sizes[b] - sizes[a]);
      expect(inOrder(waiting)).toEqual(expected);
      expect(inOrder(waiting, max / mean)).toEqual(expected.filter((job) => sizes[job] <= max));
      expect(waiting.size * mean).toBeCloseTo(expected.reduce((sum, job) => sum + sizes[job], 0));
    }),
  );
});

test('removing a huge job leaves an accurate total of the small ones', () => {
  const waiting = waitingFor([1e18, 1, 2]);
  waiting.set(0, false);
  expect((waiting.size * 1e18) / 3).toBeCloseTo(3);
});

test('a job with no estimate goes before all but far larger jobs, and a job of size 0 goes last', () => {
  expect(inOrder(waitingFor([0, 2, null, 1000, ...Array(20).fill(1)])).filter((job) => job < 4)).toEqual([
    3, 2, 1, 0,
  ]);
});

test('the first new jobs come from all over the list', () => {
  const first = inOrder(waitingFor(Array(100).fill(null))).slice(0, 10);
  expect(new Set(first.map((job) => Math.floor(job / 25))).size).toBe(4);
});
