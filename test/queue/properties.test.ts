import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { QueueState } from '../../src/queue/queue-state.js';
import { choose, recheckDelay } from '../../src/queue/rule/choose.js';
import { measuredSpeeds, measureRound } from '../../src/queue/timing/measure.js';
import { learn } from '../../src/queue/timing/memory.js';
import { FAULTS, play, queueFor, scenarios } from './scenarios.js';

const always = (arbitrary, check) =>
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { numRuns: 100 },
  );
const stored = (value) => JSON.parse(JSON.stringify(value));
const firstResult = (results, name) => results.find((result) => result.name === name)?.passed;

test('every round ends, and passes only if every job passed', () => {
  always(fc.tuple(scenarios(), fc.boolean()), ([scenario, comesAlone]) => {
    const queue = queueFor(scenario);
    let [due, from] = [queue.jobs.map(({ name }) => name), 0];
    const rerun = { ...scenario, machines: scenario.machines.slice(0, comesAlone ? 1 : undefined) };
    for (let round = 1; round <= 3; round++) {
      const { verdict, results, runs, end } = play(queue, round === 1 ? scenario : rerun, { from });
      // No new round starts if the machines that came had not joined the finished one. They count as late.
      if (queue.round.number < round) return;
      expect(new Set(runs.flatMap(({ jobs }) => jobs.map((job) => `job ${job}`)))).toEqual(new Set(due));
      const failed = verdict.failures.flatMap(({ jobs }) => jobs);
      const lost = verdict.failures.flatMap(({ jobs, lost }) => (lost ? jobs : []));
      const unproved = due.filter((name) => firstResult(results, name) !== true);
      expect(new Set(failed)).toEqual(new Set([...unproved, ...lost]));
      expect(verdict.passed).toBe(failed.length === 0);
      [due, from] = [verdict.passed ? queue.jobs.map(({ name }) => name) : failed, end + 1];
    }
  });
});

const CHECKED = { crossCheck: true, resume: true };

/** Queues with retries, limits on failures, machines that break, and a mix of old and new workers. */
const troubled = (fixed = {}) =>
  scenarios({
    behaviours: ['fails', 'flaky', 'fails once', 'poison'],
    breaksAfter: fc.constantFrom(Infinity, Infinity, 0, 0, 2),
    retries: fc.constantFrom(0, 0, 1, 3),
    maxFailures: fc.constantFrom(null, null, 1, 4),
    asksFor: fc.constantFrom([CHECKED], [CHECKED], [CHECKED, {}], [{}, CHECKED], [{}]),
    ...fixed,
  });

describe('with retries, broken machines and reruns', () => {
  const namesWith = (scenario, wanted) =>
    scenario.jobs.flatMap(({ behaviour }, job) => (behaviour === wanted ? `job ${job}` : []));
  const failedIn = (queue) =>
    queue.jobStatuses.flatMap(({ job, state }) => (state === 'failed' ? `job ${job}` : []));
  const runCounts = (scenario, runs) =>
    scenario.jobs.map((_, job) => runs.filter(({ jobs }) => jobs.includes(job)).length);
  const calm = { faults: [], maxFailures: fc.constant(null), asksFor: fc.constant([CHECKED]) };
  // With leases of 60 s, no worker expires between two polls.
  const sound = {
    ...calm,
    leaseSeconds: fc.constant(60),
    breaksAfter: fc.constant(Infinity),
    backups: fc.constant(false),
  };

  test('every round ends, and none passes with a job that has not passed since the last green one', () => {
    always(fc.tuple(troubled(), fc.boolean()), ([scenario, comesAlone]) => {
      const queue = queueFor(scenario);
      const rerun = { ...scenario, machines: scenario.machines.slice(0, comesAlone ? 1 : undefined) };
      const seenToPass = new Set();
      for (let round = 1, from = 0; round <= 3; round++) {
        const { verdict, results, end } = play(queue, round === 1 ? scenario : rerun, { from });
        if (queue.round.number < round) return;
        for (const { name, passed } of results) if (passed) seenToPass.add(name);
        const passedNames = queue.jobStatuses.flatMap(({ job, state }) =>
          state === 'passed' ? `job ${job}` : [],
        );
        expect(passedNames.filter((name) => !seenToPass.has(name))).toEqual([]);
        expect(verdict.passed).toBe(passedNames.length === scenario.jobs.length);
        expect(verdict.passed).toBe(verdict.failedCount === 0);
        expect(queue.counts.running).toBe(0);
        if (verdict.failedCount < (scenario.maxFailures ?? Infinity)) expect(queue.counts.waiting).toBe(0);
        if (verdict.passed) seenToPass.clear();
        from = end + 1;
      }
    });
  });

  test('no number of broken machines lets a failing job pass, or fails a sound job by itself', () => {
    always(
      troubled({ ...calm, behaviours: ['fails'], breaksAfter: fc.constantFrom(Infinity, 0) }),
      (given) => {
        const machines = given.machines.with(0, { ...given.machines[0], joinsAt: 0, pollsEvery: undefined });
        const scenario = { ...given, machines };
        const queue = queueFor(scenario);
        const { results } = play(queue, scenario);
        const failing = namesWith(scenario, 'fails');
        expect(failedIn(queue)).toEqual(expect.arrayContaining(failing));
        for (const name of failedIn(queue).filter((failed) => !failing.includes(failed))) {
          const triedOn = new Set(
            results.filter((result) => result.name === name).map(({ machine }) => machine),
          );
          expect(triedOn.size).toBeGreaterThan(1);
        }
      },
    );
  });

  test('one broken machine beside sound ones never turns a sound commit red', () => {
    always(troubled({ ...calm, behaviours: ['passes'], maxFailures: fc.constantFrom(null, 1) }), (given) => {
      const machines = given.machines.map((machine, i) => ({
        ...machine,
        ...(i === 0 && { joinsAt: Math.min(machine.joinsAt, 2), pollsEvery: undefined }),
        breaksAfter: i === 1 ? 0 : Infinity,
      }));
      const scenario = { ...given, machines };
      expect(play(queueFor(scenario), scenario).verdict.passed).toBe(true);
    });
  });

  test('a broken commit fails every job, at no more than twice the runs', () => {
    always(troubled(sound), (given) => {
      const scenario = { ...given, jobs: given.jobs.map((job) => ({ ...job, behaviour: 'fails' })) };
      const { verdict, runs } = play(queueFor(scenario), scenario);
      expect(verdict).toMatchObject({ failedCount: scenario.jobs.length, details: { brokenMachines: [] } });
      for (const count of runCounts(scenario, runs))
        expect([scenario.retries + 1, scenario.retries + 2]).toContain(count);
    });
  });

  test('with no retries, a failure is excused only if its machine is dismissed', () => {
    always(troubled({ ...sound, behaviours: ['fails once'], retries: fc.constant(0) }), (scenario) => {
      const queue = queueFor(scenario);
      const { verdict, results } = play(queue, scenario);
      const excused = results.filter(({ name, passed }) => !passed && !failedIn(queue).includes(name));
      expect(excused.filter(({ machine }) => !verdict.details.brokenMachines.includes(machine))).toEqual([]);
    });
  });
});

test('without backups or expired leases, no job is on two machines at once', () => {
  const faults = FAULTS.filter((fault) => fault !== 'freezes');
  always(scenarios({ faults, backups: fc.constant(false) }), (scenario) => {
    const busyUntil = new Map();
    for (const { machine, jobs, start, end } of play(queueFor(scenario), scenario).runs) {
      expect(jobs.length).toBeLessThanOrEqual(scenario.machines[machine].maxJobs);
      expect(jobs.filter((job) => busyUntil.get(job) > start)).toEqual([]);
      for (const job of jobs) busyUntil.set(job, end);
    }
  });
});

test('a job that kills its worker fails alone', () => {
  always(scenarios({ faults: [], behaviours: ['poison'] }), (scenario) => {
    const { verdict } = play(queueFor(scenario), scenario);
    const poison = scenario.jobs.flatMap(({ behaviour }, job) =>
      behaviour === 'poison' ? `job ${job}` : [],
    );
    expect(new Set(verdict.failures.flatMap(({ jobs }) => jobs))).toEqual(new Set(poison));
  });
});

test('if every worker is present, some worker is busy until the round ends', () => {
  always(scenarios({ faults: [], behaviours: ['fails'], backups: fc.constant(false) }), (given) => {
    const machines = given.machines.map((machine) => ({ ...machine, joinsAt: 0, pollsEvery: undefined }));
    const scenario = { ...given, machines };
    let busyUntil = 0;
    for (const { start, end } of play(queueFor(scenario), scenario).runs) {
      expect(start).toBeLessThanOrEqual(busyUntil);
      busyUntil = Math.max(busyUntil, end);
    }
  });
});

test('scaling time or sizes by a power of two changes no decision', () => {
  const power = fc.integer({ min: -20, max: 20 }).map((exponent) => 2 ** exponent);
  always(fc.tuple(scenarios(), power, power), ([scenario, clock, unit]) => {
    const plain = play(queueFor(scenario), scenario).runs;
    const scaled = play(queueFor(scenario, { clock, unit }), scenario, { clock }).runs;
    expect(scaled).toEqual(plain.map((run) => ({ ...run, start: clock * run.start, end: clock * run.end })));
  });
});

test('a copy that applies changes and a freshly loaded copy both decide as the original does', () => {
  always(fc.oneof(scenarios(), troubled()), (scenario) => {
    const queue = queueFor(scenario);
    const created = stored([queue.settings, queue.machines, queue.jobs]);
    const replica = new QueueState(...created);
    const rows = { machines: null, rounds: [], workers: [], leases: [], jobStatuses: [] };
    let leases = 0;
    function beforeOffer(worker, now) {
      if (queue.leaseCount < leases) return;
      leases = queue.leaseCount + 3;
      const changes = stored(queue.takeChanges());
      replica.applyChanges(changes);
      rows.machines = changes.machines ?? rows.machines;
      for (const table of ['rounds', 'workers', 'leases', 'jobStatuses'])
        for (const row of changes[table]) rows[table][row.number ?? row.job] = row;
      const loaded = new QueueState(...stored(created));
      loaded.applyChanges(
        stored(Object.fromEntries(Object.entries(rows).map(([table, all]) => [table, all?.flat()]))),
      );
      const [own, ...others] = [queue, replica, loaded].map((copy) => [
        choose(copy, copy.worker(worker.id), now),
        recheckDelay(copy, now),
        measuredSpeeds(copy),
        new Map(copy.retriesByMachine),
      ]);
      expect(others).toEqual([own, own]);
    }
    const { end } = play(queue, scenario, { beforeOffer });
    play(queue, scenario, { beforeOffer, from: end });
  });
});

test('measured speeds and sizes are finite, and the jobs of a lease fit within its duration', () => {
  always(scenarios({ faults: ['dies', 'leaves one out'], backups: fc.constant(false) }), (scenario) => {
    const queue = queueFor(scenario);
    const { results } = play(queue, scenario);
    const { speeds, leaseCost, sizes } = measureRound(queue.roundRecord(1));
    expect([...speeds, leaseCost, ...sizes.values()].filter((x) => !(x >= 0 && x < Infinity))).toEqual([]);
    expect(new Set([...sizes.keys()].map((job) => `job ${job}`))).toEqual(
      new Set(results.map(({ name }) => name)),
    );
    for (const { machine, jobs, report } of queue.roundRecord(1).leases.filter((lease) => lease.report)) {
      const work = jobs.reduce(
        (sum, job, place) => sum + (report.passed[place] === null ? 0 : sizes.get(job)),
        0,
      );
      expect(work / speeds[machine]).toBeLessThanOrEqual(report.seconds * (1 + 1e-12));
      expect(measuredSpeeds(queue)[machine]).toBe(speeds[machine]);
    }
  });
});

test('after any build, the memory of a suite survives JSON, and the next build ends', () => {
  always(fc.tuple(scenarios(), scenarios()), (builds) => {
    let memory = null;
    for (const scenario of [...builds, builds[0]]) {
      const queue = queueFor(scenario, { memory });
      play(queue, scenario);
      memory = learn(memory, queue.roundRecord(1), new Date(0));
      const kept = [memory, queue.settings, queue.jobs];
      expect(stored(kept)).toEqual(kept);
    }
  });
});
