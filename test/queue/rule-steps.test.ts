// A small worked example for each step of the rule, on a forecast that is written out by hand. rule.test.ts has whole
// simulated builds.
import { describe, expect, test } from 'vitest';
import { offerWork } from '../../src/queue/protocol/leases.js';
import { recordResults } from '../../src/queue/protocol/results.js';
import { join } from '../../src/queue/protocol/workers.js';
import { chooseBackup } from '../../src/queue/rule/backups.js';
import { forecastFor } from '../../src/queue/rule/forecast.js';
import { fillLease } from '../../src/queue/rule/lease-size.js';
import { lookAhead } from '../../src/queue/rule/look-ahead.js';
import { probesBefore } from '../../src/queue/rule/probes.js';
import { sizesOf } from '../../src/queue/timing/sizes.js';
import { newQueueState } from '../support/queue-simulation.js';

const ones = (count) => Array(count).fill(1);

function queueOf(sizes, machineCount, settings = {}) {
  const jobs = sizes.map((size, job) => ({ name: `${job}`, size }));
  const machines = Array.from({ length: machineCount }, (_, i) => ({ name: `${i}`, speed: 1 }));
  return newQueueState({ jobs, machines, startupSeconds: 0 }, settings);
}

const joinAs = (queue, machine, now = 0) =>
  join(queue, { id: `${machine}`, machine: `${machine}`, maxJobs: 1, key: null, fingerprint: null }, now);

/** Machine 0 asks. Times and the cost of a lease are given in the unit of `sizes`. */
function situation(sizes, fleet, { startupSize = 0, ...settings } = {}) {
  const queue = queueOf(sizes, fleet.length, settings);
  const { mean, sizes: relative } = sizesOf(queue.jobs);
  const machines = fleet.map(({ freeIn = 0, ...fields }, machine) => ({
    machine,
    speed: 1,
    logStdDev: 0,
    maxJobs: 10_000,
    freeIn: freeIn / mean,
    ...fields,
  }));
  const forecast = {
    asker: machines[0],
    machines,
    sizes: relative,
    startupSize: startupSize / mean,
  };
  return { queue, forecast, mean, plan: lookAhead(queue, forecast) };
}

describe('the forecast', () => {
  /** Machine 0 reports that a job of size 1 took `seconds`, and hears back `transit` later. Machine 1 holds a job. */
  function forecastAt(now, { seconds = 1, transit = 0 } = {}) {
    const queue = queueOf(ones(100), 3, { leaseSeconds: 1e9 });
    const [first] = [0, 1].map((machine) => offerWork(queue, joinAs(queue, machine), 0).lease);
    const results = [{ name: `${first.jobs[0]}`, passed: true, seconds }];
    recordResults(queue, queue.worker('0'), { lease: 1, seconds, results }, seconds + transit);
    return forecastFor(queue, queue.worker('0'), now);
  }

  test('expects a machine that is a second late in another second', () => {
    expect(forecastAt(1).machines.map(({ freeIn }) => freeIn)).toEqual([0, 0, 1]);
  });

  test('lets an overdue lease correct the unit of time, which a short first job had set', () => {
    // The unit is about (1 × 1 + 0.2 × 7) / 1.2 = 2 s, so the absent machine is 3.5 units late and not 7.
    expect(forecastAt(7).machines[2].freeIn).toBeCloseTo(3.5, 0);
  });

  test('still sees that a lease hangs', () => {
    // The unit stops growing at about (1 + 0.2 × 32) / 1.2 = 6 s.
    expect(forecastAt(10_000).machines[1].freeIn).toBeGreaterThan(10_000 / 7);
  });

  test('counts the way to the worker and back as a cost of each lease', () => {
    expect(forecastAt(1, { seconds: 0.8, transit: 0.2 }).startupSize).toBeCloseTo(0.2 / 0.8, 1);
  });
});

describe('the look-ahead', () => {
  test('places each large job where it would end first', () => {
    // Job 0 ends at 4 on the fast machine. Job 1 would end at 6.5 there and at 5 here, and job 2 at 5 there.
    const { plan, mean } = situation([8, 5, 2], [{}, { speed: 2 }], {});
    expect([plan.ownJobs, plan.makespan * mean]).toEqual([[1], expect.closeTo(5)]);
  });

  test('shares out small jobs so that all machines end together', () => {
    // At time 30, the machines have done 30, 2 × (30 − 10) = 40 and nothing.
    const { plan, mean } = situation(ones(70), [{}, { speed: 2, freeIn: 10 }, { freeIn: 50 }]);
    expect([plan.share * mean, plan.makespan * mean]).toEqual([expect.closeTo(30), expect.closeTo(30)]);
  });

  test('leaves a job to a faster machine, if it would end only slightly sooner here', () => {
    // It would end at 10 here, and at 5.5 + 5 there.
    expect(situation([10], [{}, { speed: 2, freeIn: 5.5 }]).plan.ownJobs).toEqual([]);
    expect(situation([10], [{}, { speed: 2, freeIn: 9 }]).plan.ownJobs).toEqual([0]);
  });

  test('keeps the larger jobs for a faster machine while it has room, and the smaller for a slow one', () => {
    // All would end at 6. Placed where each ends first, job 2 would come here.
    const { plan } = situation([4, 4, 3, ...ones(7)], [{}, { speed: 2 }]);
    expect(plan.ownJobs.filter((job) => job < 3)).toEqual([]);
  });

  test('hands out a new job before known ones', () => {
    expect(queueOf([15, 5, null], 2).waiting.next()).toBe(2);
  });
});

describe('probes', () => {
  function probesFor(sizes, asker, startupSize = 5) {
    const { queue, forecast, plan } = situation(sizes, [asker, {}], { startupSize });
    return probesBefore(0, queue, forecast, plan).map((job) => sizes[job]);
  }

  test('come before a job that would decide the round, unless the speed is known', () => {
    expect(probesFor([1000, ...Array(10).fill(4)], { logStdDev: 0.5 })).toEqual([4, 4, 4, 4]);
    expect(probesFor([1000, ...Array(10).fill(4)], { logStdDev: 0 })).toEqual([]);
  });

  test('go out one by one where leases are cheap', () => {
    expect(probesFor([1000, ...Array(10).fill(4)], { logStdDev: 0.5 }, 1)).toEqual([4]);
  });

  test('do not come before a job that would end in time even on a slow machine', () => {
    expect(probesFor([1000, ...Array(10_000).fill(4)], { logStdDev: 0.5 })).toEqual([]);
  });

  test('are larger than wanted if the other jobs are too tiny to show anything, but never large', () => {
    expect(probesFor([1000, 30, 0.01, 0.01], { logStdDev: 0.5 })).toEqual([30]);
    expect(probesFor([1000, 300, 300], { logStdDev: 0.5 })).toEqual([]);
  });
});

describe('a lease', () => {
  /** The number of jobs that machine 0 takes. */
  function leaseLength(sizes, fleet, settings) {
    const { queue, forecast, plan } = situation(sizes, fleet, settings);
    return fillLease(plan.ownJobs[0], queue, forecast, plan).length;
  }

  test('holds the whole share if nothing is in doubt, and what a three times slower machine could do if much is', () => {
    expect(leaseLength(ones(200), [{}, {}], { startupSize: 5 })).toBe(100);
    expect(leaseLength(ones(200), [{ logStdDev: 0.45 }, {}], { startupSize: 5 })).toBeLessThanOrEqual(
      100 / 3,
    );
  });

  test('is worth more than its cost, however much is in doubt', () => {
    expect(leaseLength(ones(200), [{ logStdDev: 3 }, {}], { startupSize: 10 })).toBeGreaterThan(20);
  });

  test('leaves no remainder that is smaller than the cost of another', () => {
    expect(leaseLength(ones(60), [{ logStdDev: 3 }, {}], { startupSize: 10 })).toBe(30);
  });

  test('is short if leases are cheap, but not a single job among thousands', () => {
    expect(leaseLength(ones(200), [{}, {}], { startupSize: 0.1 })).toBe(10);
    expect(leaseLength(ones(2000), [{}, {}])).toBeGreaterThan(20);
  });

  test("is at most one machine's part of the list, however late the others seem", () => {
    expect(leaseLength(ones(24), [{}, { freeIn: 1e6 }, { freeIn: 1e6 }], { startupSize: 10 })).toBe(8);
  });
});

describe('a backup', () => {
  /** Machine 1 holds every job, and the machines without `freeIn` are idle. */
  function backupFor(sizes, fleet) {
    const { queue, forecast } = situation(sizes, fleet, { backups: true });
    for (const [machine, { freeIn }] of fleet.entries()) if (!freeIn) joinAs(queue, machine);
    const lease = { number: 1, round: 1, machine: 1, jobs: [...sizes.keys()], state: 'held' };
    queue.putLease((forecast.machines[1].lease = lease));
    for (const status of queue.jobStatuses) queue.putJobStatus({ ...status, state: 'running' });
    return chooseBackup(queue, forecast);
  }

  test('starts if it might end sooner, given the doubt about the speeds', () => {
    expect(backupFor([10], [{}, { freeIn: 8 }])).toEqual([]);
    expect(backupFor([10], [{}, { freeIn: 8, logStdDev: 0.4 }])).toEqual([0]);
  });

  test('is left to a much faster machine that is about to come free', () => {
    expect(backupFor([10], [{}, { freeIn: 50 }, { speed: 5, freeIn: 1 }])).toEqual([]);
    expect(backupFor([10], [{}, { freeIn: 50 }, { speed: 5, freeIn: 9 }])).toEqual([0]);
  });

  test('takes every other job if two machines are idle', () => {
    expect(backupFor([4, 3, 2, 1], [{}, { freeIn: 50 }, {}])).toEqual([0, 2]);
  });
});
