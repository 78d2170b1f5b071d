import { describe, expect, test } from 'vitest';
import { queueOf } from './small-queue.js';

test('a repeated request gets the lease that is held', () => {
  const worker = queueOf({ a: 1, b: 1 }).join('1');
  expect([worker.next(), worker.next()]).toEqual([
    [1, 'a'],
    [1, 'a'],
  ]);
  expect([worker.next(1, { a: true }), worker.next(1, { a: false })]).toEqual([
    [2, 'b'],
    [2, 'b'],
  ]);
  expect(worker.next(2, { b: true })).toEqual({ passed: true, failedCount: 0, failures: [] });
});

test('a late result counts, and frees the machine that took the job over', () => {
  const queue = queueOf({ a: 1 });
  const slow = queue.join('1');
  slow.next();
  queue.silence();
  const other = queue.join('2');
  expect(other.next()).toEqual([2, 'a']);
  expect(slow.next(1, { a: false })).toMatchObject({ passed: false });
  expect(queue.state.lease(2).state).toBe('overtaken');
  expect(other.next(2, { a: true }).failures).toEqual([
    { machine: '1', lease: 1, lost: false, jobCount: 1, jobs: ['a'] },
  ]);
});

test('a job fails with its third lost lease, and a worker that leaves causes no loss', () => {
  const queue = queueOf({ a: 1 });
  for (let i = 0; i < 4; i++) {
    const worker = queue.join('1');
    worker.next();
    worker.leave();
  }
  const replaced = queue.join('1');
  replaced.next();
  const worker = queue.join('1');
  expect(() => replaced.next(5, { a: true })).toThrow('replaced');
  worker.next();
  queue.silence();
  expect(worker.next()).toEqual([7, 'a']);
  queue.silence();
  expect(worker.next(7, { a: true })).toMatchObject({ passed: false, failures: [{ lease: 7, lost: true }] });
});

test('invalid results change nothing', () => {
  const queue = queueOf({ a: 1, b: 1 });
  const [first, second] = [queue.join('1'), queue.join('2')];
  first.next();
  second.next();
  queue.state.takeChanges();
  expect(() => first.next(1, { a: true, b: true })).toThrow('"b" is not in lease 1');
  expect(() => first.next(2, { b: true })).toThrow('never given lease 2');
  expect(Object.values(queue.state.takeChanges()).flat()).toEqual([null]);
});

describe('a machine that joins a finished round', () => {
  function finished(passed, settings) {
    const queue = queueOf({ a: 1, b: 1 }, settings);
    const first = queue.join('1');
    first.next();
    first.next(1, { a: true });
    first.next(2, { b: passed });
    return { queue, first };
  }

  test('for the first time is late, and gets the verdict', () => {
    expect(finished(false).queue.join('2').next()).toMatchObject({ passed: false });
  });

  test('for the second time reruns the failed jobs, while the old worker keeps the old verdict', () => {
    const { queue, first } = finished(false);
    const again = queue.join('1');
    expect(again.next()).toEqual([3, 'b']);
    expect(first.next(2, { b: true })).toMatchObject({ passed: false });
    expect(queue.state.counts).toEqual({ waiting: 0, running: 1, passed: 1, failed: 0 });
    expect(again.next(3, { b: true })).toMatchObject({ passed: true });
    expect(first.next()).toMatchObject({ passed: false });
  });

  test('for the second time reruns every job, if all had passed', () => {
    const { queue } = finished(true);
    queue.join('1');
    expect(queue.state.counts).toEqual({ waiting: 2, running: 0, passed: 0, failed: 0 });
  });

  test('starts no new round in a queue without a build', () => {
    expect(finished(false, { reruns: false }).queue.join('1').next()).toMatchObject({ passed: false });
  });
});
