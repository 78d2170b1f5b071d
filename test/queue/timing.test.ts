import { describe, expect, test } from 'vitest';
import { newQueueState, simulate } from '../support/queue-simulation.js';
import { measuredSpeeds, measureRound } from '../../src/queue/timing/measure.js';
import { learn, recall, timingsOf } from '../../src/queue/timing/memory.js';
import { build, someSizes } from './builds.js';

const sizes = someSizes(60);
const STRAGGLER = [1, 1, 1 / 3];
const machines = ['0', '1', '2'].map((name) => ({ name, speed: 1 }));

function expectNear(actual, expected, part) {
  expect(actual).toHaveLength(expected.length);
  expect(actual.filter((value, i) => !(Math.abs(value / expected[i] - 1) <= part))).toEqual([]);
}

const secondsIn = (memory) => timingsOf(memory).map(([, seconds]) => seconds);
const priorOf = (memory, fleet = machines) =>
  recall(memory, { jobs: [], machines: fleet, startupSeconds: 0 }).prior;
const failing = ({ results }, seconds) => ({
  seconds,
  results: results.map(({ name }) => ({ name, passed: false, seconds })),
});

describe('measured speeds', () => {
  test('are null until a machine has reported', () => {
    const jobs = [{ name: 'a', size: 1 }];
    expect(measuredSpeeds(newQueueState({ jobs, machines, startupSeconds: 0 }))).toEqual([null, null, null]);
    expect(measuredSpeeds(build({ sizes, speeds: [5, 1], joinAt: [0, Infinity] }).queue)).toEqual([1, null]);
  });

  test.each([
    ['sizes in another unit', { estimates: sizes.map((size) => 4096 * size) }],
    ['seven jobs', { sizes: Array(7).fill(1), reported: null }],
    ['equal jobs without sizes', { sizes: Array(60).fill(1), estimates: [] }],
    ['many equal jobs and no times', { sizes: Array(900).fill(1), reported: null }],
    ['costly leases', { maxJobs: 500, cost: 1, startupSeconds: 1 }],
    ['jobs that run side by side', { maxJobs: 500, reported: 4 }],
    [
      'a test that fails at once',
      { alter: (outcome, { number }) => (number < 5 ? failing(outcome, 1e-3) : outcome) },
    ],
    ['an outage', { alter: (outcome, { number }) => (number === 4 ? { ...outcome, seconds: 50 } : outcome) }],
  ])('show a machine that is three times as slow, with %s', (_, setting) => {
    expectNear(measuredSpeeds(build({ sizes, speeds: STRAGGLER, ...setting }).queue), STRAGGLER, 0.12);
  });

  test("follow the lease's duration, and not the times reported for its jobs", () => {
    const alter = ({ seconds, results }) => ({
      seconds,
      results: results.map((one) => ({ ...one, seconds: 0.01 })),
    });
    expectNear(measuredSpeeds(build({ sizes, speeds: STRAGGLER, alter }).queue), STRAGGLER, 0.12);
  });

  test('are on the scale of the declared ones', () => {
    const { queue } = build({ sizes, speeds: [2, 1, 0.25], declared: [200, 100, 100] });
    expectNear(measuredSpeeds(queue), [200, 100, 25], 0.05);
  });
});

test("a round's measured sizes exclude the machines' speeds and the cost of a lease", () => {
  const { record } = build({ sizes, speeds: STRAGGLER, maxJobs: 500, cost: 2 });
  const measured = measureRound(record);
  // The slow machine takes three startups to start. What is beyond MAX_STARTUPS shows in its shortest lease as work.
  expectNear([measured.leaseCost, ...sizes.map((_, job) => measured.sizes.get(job))], [2, ...sizes], 0.08);
});

test('single jobs without times are as long as their leases', () => {
  const { record } = build({ sizes: Array(900).fill(2), speeds: STRAGGLER, reported: null });
  expectNear([...measureRound(record).sizes.values()], Array(900).fill(2), 0.05);
});

describe('a suite', () => {
  const first = build({ sizes, speeds: STRAGGLER, maxJobs: 500, cost: 2 });

  test('remembers sizes on speed 1, and the cost of a lease', () => {
    expectNear([...secondsIn(first.memory), priorOf(first.memory).leaseCost], [...sizes, 2], 0.1);
  });

  test('separates job sizes from machine speeds over a few builds, with no estimates to start from', () => {
    let memory = null;
    for (let i = 0; i < 5; i++) ({ memory } = build({ sizes, estimates: [], speeds: STRAGGLER, memory }));
    expectNear(secondsIn(memory), sizes, 0.1);
  });

  test("overrides the request's sizes, and infers their unit from the jobs that both know", () => {
    const { memory } = build({ sizes: [2, 6], names: ['__proto__', 'b'], speeds: [1] });
    const jobs = Object.entries({ ['__proto__']: 500, b: 300, c: 1000, d: null }).map(([name, size]) => ({
      name,
      size,
    }));
    const recalled = recall(memory, { jobs, machines, startupSeconds: 0 }).jobs;
    expect(recalled.map(({ size }) => size)).toEqual([2, 6, 10, null]);
  });

  test('learns nothing about a job that failed or did not run', () => {
    const alter = (outcome, { jobs }) => (jobs[0] === 0 ? outcome : failing(outcome, 99));
    const names = ['job 0', 'job 1', 'new'];
    const { memory } = build({ sizes: [5, 5, 5], names, speeds: [1], memory: first.memory, alter });
    const [before, after] = [new Map(timingsOf(first.memory)), new Map(timingsOf(memory))];
    expect(after.get('job 0')).toBeGreaterThan(2);
    expect(after.set('job 0', before.get('job 0'))).toEqual(before);
  });

  test('does not mistake a rerun on the slow machine alone for longer jobs', () => {
    const { queue, runners, end, memory } = build({ sizes, speeds: STRAGGLER, memory: first.memory });
    simulate(queue, [{ ...runners[2], joinsAt: end }]);
    expectNear(secondsIn(learn(memory, queue.roundRecord(2), new Date(0))), sizes, 0.15);
  });

  test('trusts a speed that stays steady, until different speeds are declared', () => {
    const { memory } = build({ sizes, speeds: STRAGGLER, memory: first.memory });
    expectNear(
      priorOf(memory).machines.map(({ speed }) => speed),
      STRAGGLER,
      0.2,
    );
    const declared = machines.map(({ name }, machine) => ({ name, speed: machine === 2 ? 1 : 3 }));
    expect(priorOf(memory, declared).machines.map(({ speed }) => speed)).toEqual([3, 3, 1]);
  });

  test('does not trust the changing speeds of hosted runners, and does not drift over hundreds of builds', () => {
    let memory = null;
    for (let i = 0; i < 300; i++) {
      const slow = Math.floor(((i * i * Math.SQRT2) % 1) * 3);
      const speeds = [0, 1, 2].map((machine) => (machine === slow ? 1 / 3 : 1));
      ({ memory } = build({ sizes: sizes.slice(0, 30), speeds, memory, maxJobs: 500, cost: 1 }));
    }
    expectNear(secondsIn(memory), sizes.slice(0, 30), 0.15);
    expectNear(
      priorOf(memory).machines.map(({ speed }) => speed),
      [1, 1, 1],
      0.3,
    );
  });

  test('drops a name that no list has held for 90 days', () => {
    const later = (day) =>
      build({ sizes: [1], names: ['other'], speeds: [1], memory: first.memory, day }).memory;
    expect([timingsOf(later(90)).length, timingsOf(later(91)).length]).toEqual([61, 1]);
  });

  test.each([
    [200_000, 6, 200_000],
    [2000, 10_000, 1600],
  ])('drops the oldest names when it is given %i names of %i characters', (count, length, kept) => {
    const jobs = Array.from({ length: count }, (_, job) => [`${job}`.padStart(length, '0'), 1, 0]);
    const names = timingsOf(learn({ ...first.memory, jobs }, first.record, new Date(0))).map(
      ([name]) => name,
    );
    expect(names.length).toBeLessThanOrEqual(kept + 60);
    expect(names.length).toBeGreaterThanOrEqual(kept);
    expect([names.includes(jobs[0][0]), names.at(-61), names.at(-1)]).toEqual([
      false,
      jobs.at(-1)[0],
      'job 59',
    ]);
  });
});

test('a declared startup that no lease confirms does not make a slow machine seem slower', () => {
  const setting = { sizes: Array(60).fill(0.5), reported: null, maxJobs: 2, startupSeconds: 1 };
  expectNear(measuredSpeeds(build({ ...setting, speeds: STRAGGLER }).queue), STRAGGLER, 0.12);
});
