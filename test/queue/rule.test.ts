import { describe, expect, test } from 'vitest';
import { simulate } from '../support/queue-simulation.js';
import { build, someSizes } from './builds.js';

const machinesOf = ({ queue }) => queue.jobStatuses.map(({ machine }) => machine);

test('the large job waits for the fast machine, though the slow one asks first', () => {
  const round = build({ sizes: [40, 9], speeds: [1, 4], declared: [1, 4], joinAt: [0, 0.1] });
  expect(machinesOf(round)).toEqual([1, 0]);
});

test('at the end a slow machine takes nothing', () => {
  const round = build({ sizes: [10, 10, 10], speeds: [1, 10], declared: [1, 10] });
  expect(machinesOf(round)).toEqual([1, 1, 1]);
});

test.each([0, 1, 2])(
  'small jobs reveal that machine %i is the fast one, before the large job goes out',
  (fast) => {
    const speeds = [0, 1, 2].map((machine) => (machine === fast ? 4 : 1));
    const round = build({ sizes: [1000, ...someSizes(40)], speeds });
    expect(machinesOf(round)[0]).toBe(fast);
    expect(round.end).toBeLessThan(1.1 * 250);
  },
);

test('one job that is far shorter than estimated does not win its machine all the large ones', () => {
  const estimates = [100, 100, 100, 100, ...someSizes(8)];
  const { end } = build({ sizes: estimates.with(1, 3), estimates, speeds: [1, 1, 1] });
  expect(end).toBeLessThan(130);
});

describe('a fast machine that never comes', () => {
  const fleet = { speeds: [1, 10], declared: [1, 10], joinAt: [0, Infinity] };

  test('holds up a single job for a small part of leaseSeconds', () => {
    expect(build({ ...fleet, sizes: [100] }).leases[0].startedAt).toBeLessThan(2);
  });

  test('does not hold up a long list', () => {
    expect(build({ ...fleet, sizes: someSizes(50), leaseSeconds: 3600 }).end).toBeCloseTo(275);
  });

  test('is hardly waited for in a rerun', () => {
    const { memory } = build({ ...fleet, joinAt: [0, 0], sizes: [100] });
    const { queue, runners, end } = build({ ...fleet, joinAt: [0, 0], sizes: [100], memory });
    simulate(queue, [{ ...runners[0], joinsAt: end }]);
    expect(queue.round.firstLeaseAt - queue.round.startedAt).toBeLessThan(2);
  });
});

describe('leases that cost 1% of an even load', () => {
  const list = { sizes: someSizes(400), speeds: [1, 1, 1, 1], maxJobs: 500, cost: 5.5 };

  test.each([
    ['as declared', { startupSeconds: 5.5 }],
    ['undeclared', {}],
    ['declared far too high', { startupSeconds: 50 }],
    ['undeclared, and with no times for the jobs', { reported: null }],
    ['with times that add up to far less than the lease', { reported: 0.2 }],
    ['with times that add up to more', { reported: 3 }],
    ['with no sizes', { estimates: [], startupSeconds: 1 }],
  ])('add less than 12 percent to the round: %s', (_, setting) => {
    expect(build({ ...list, ...setting }).end).toBeLessThan(1.12 * 550);
  });

  test('are small enough at first for a machine that is three times as slow', () => {
    const { end } = build({ ...list, speeds: [1, 1, 1, 1 / 3], startupSeconds: 5.5 });
    expect(end).toBeLessThan((1.12 * 2200) / (10 / 3));
  });
});

test('a lease keeps the order of the list, so that neighbours share their fixtures', () => {
  const { leases } = build({ sizes: someSizes(30), speeds: [1], maxJobs: 500, cost: 5, startupSeconds: 5 });
  expect(leases.map(({ jobs }) => jobs)).toEqual([[...Array(30).keys()]]);
});

describe('backups', () => {
  const hangs = (outcome, { number }) => (number === 1 ? { ...outcome, seconds: 10_000 } : outcome);

  test.each([1, 20])('rescue a lease that hangs, in a list of %i', (count) => {
    const sizes = someSizes(count);
    const { end, leases } = build({ sizes, speeds: [1, 1], backups: true, alter: hangs });
    expect(leases[0].state).toBe('overtaken');
    expect(end).toBeLessThan(1.2 * sizes.reduce((sum, size) => sum + size));
  });

  test.each([2, 6, 20])(
    'rescue a lease that hangs when startup takes nearly all the time of %i jobs',
    (count) => {
      const setting = { maxJobs: 500, cost: 0.02, startupSeconds: 1, estimates: [], reported: null };
      const { end } = build({
        sizes: Array(count).fill(0.005),
        speeds: [1, 1],
        backups: true,
        alter: hangs,
        ...setting,
      });
      expect(end).toBeLessThan(5);
    },
  );

  test('divide a long lease between the free machines', () => {
    const setting = { maxJobs: 500, cost: 1, startupSeconds: 1, backups: true, alter: hangs };
    const { leases } = build({ sizes: Array(200).fill(1), speeds: [1, 1, 1, 1], ...setting });
    const helpers = leases.filter(({ isBackup, jobs }) => isBackup && leases[0].jobs.includes(jobs[0]));
    expect(new Set(helpers.map(({ machine }) => machine)).size).toBeGreaterThan(1);
  });

  test('are not given to a machine that would finish far later', () => {
    const { leases } = build({ sizes: [10, 10], speeds: [10, 1], declared: [10, 1], backups: true });
    expect(leases.map(({ machine }) => machine)).toEqual([0, 0]);
  });
});

describe('`lastcall run` with no report', () => {
  const asRun = { estimates: [], reported: null, maxJobs: 1000, startupSeconds: 1 };

  /** The builds of one suite, in order. */
  function builds(count, setting) {
    const all = [];
    while (all.length < count) all.push(build({ ...asRun, ...setting, memory: all.at(-1)?.memory }));
    return all;
  }

  test.each([0.2, 1, 3, 8].flatMap((late) => [0.01, 0.4].map((fixedCost) => [late, fixedCost])))(
    'is not misled by a short first job, when two runners are %d s late and a start takes %d s',
    (late, fixedCost) => {
      const sizes = [0.1, ...Array(23).fill(2)];
      // No schedule can end before the runners have shared the work, their starts and the delay evenly.
      const bound = (46.1 + 2 * late + 3 * fixedCost) / 3;
      for (const { end } of builds(3, { sizes, speeds: [1, 1, 1], joinAt: [0, late, late], fixedCost }))
        expect(end).toBeLessThan(1.4 * bound);
    },
  );

  test.each([[[4, 2, 0.5]], [[0.5, 4, 2]], [[2, 0.5, 4]]])(
    'gets faster from build to build on undeclared speeds %j, with a start of 5 s',
    (speeds) => {
      const sizes = Array.from({ length: 300 }, (_, job) => 0.5 + ((job * 37) % 101) / 100);
      const [first, ...later] = builds(5, { sizes, speeds, fixedCost: 5 }).map(({ end }) => end);
      expect(Math.max(...later)).toBeLessThanOrEqual(1.05 * first);
      expect(later.at(-1)).toBeLessThan(1.4 * (5 + 300 / 6.5));
    },
  );

  test('learns no startup that does not exist', () => {
    for (const { memory } of builds(3, { sizes: Array(20).fill(0.5), speeds: [1, 1, 1], fixedCost: 0.01 })) {
      expect(memory.leaseCost).toBeLessThan(0.02);
      expect(memory.jobs.map(([, seconds]) => seconds)).toEqual(Array(20).fill(expect.closeTo(0.5, 1)));
    }
  });
});
