// Random queues for the property tests, with wrong estimates, late machines, dying workers and failing jobs. Playing a
// scenario gives a log that is kept apart from the queue's own state, so that tests can check one against the other.
import fc from 'fast-check';
import { newQueueState, simulate } from '../support/queue-simulation.js';

const eighths = (min, max) => fc.integer({ min: 8 * min, max: 8 * max }).map((count) => count / 8);
const mostly = (usual, ...rare) => fc.oneof({ weight: 5, arbitrary: usual }, fc.constantFrom(...rare));
const speed = fc.constantFrom(1, 1, 1, 0.1, 1 / 3, 2, 50);

export const FAULTS = ['freezes', 'dies', 'dies for good', 'leaves one out', 'is killed'];

/** A `flaky` job fails only in the first round, one that `fails once` only in its first run, and a `poison` job kills every worker that runs it. */
export function scenarios({
  faults = FAULTS,
  behaviours = ['fails', 'flaky', 'poison'],
  breaksAfter = fc.constant(Infinity),
  ...fixed
} = {}) {
  const job = fc.record({
    size: mostly(eighths(0, 20), 0, 100),
    estimate: mostly(eighths(0, 20), null, 0, 1e18, 1e-9),
    behaviour: fc.oneof(
      { weight: 12, arbitrary: fc.constant('passes') },
      fc.constantFrom('passes', ...behaviours),
    ),
  });
  const machine = fc.record({
    speed,
    declared: speed,
    joinsAt: mostly(eighths(0, 2), 40, Infinity),
    maxJobs: fc.constantFrom(1, 3, 500),
    pollsEvery: mostly(fc.constant(undefined), 0.5, 7),
    isExpected: mostly(fc.constant(true), false),
    /** The machine fails every job after this many leases. */
    breaksAfter,
  });
  return fc.record({
    jobs: fc.array(job, { minLength: 1, maxLength: 40, size: 'max' }),
    machines: fc.array(machine, { minLength: 1, maxLength: 20 }),
    estimates: fc.constantFrom('wrong', 'wrong', 'right', 'equal', 'none'),
    times: fc.constantFrom(1, 1, null, 0, 0.1, 4),
    cost: fc.constantFrom(0, 0.125, 3),
    startupSeconds: fc.constantFrom(0, 1, 100),
    leaseSeconds: fc.constantFrom(4, 60),
    backups: fc.boolean(),
    /** The fault, if any, of each of the first leases. */
    faults: fc.array(fc.constantFrom(undefined, undefined, ...faults), { maxLength: 30, size: 'max' }),
    ...fixed,
  });
}

/** Builds the scenario's queue, with all times multiplied by `clock` and all estimated sizes by `unit`. */
export function queueFor(scenario, { clock = 1, unit = 1, memory = null } = {}) {
  const jobs = scenario.jobs.map(({ size, estimate }, job) => {
    const given = { wrong: estimate, right: size, equal: 7, none: null }[scenario.estimates];
    return { name: `job ${job}`, size: given && given * unit };
  });
  const machines = scenario.machines.flatMap(({ declared, isExpected }, machine) =>
    isExpected || machine === 0 ? { name: `${machine}`, speed: declared } : [],
  );
  const settings = {
    backups: scenario.backups,
    leaseSeconds: clock * scenario.leaseSeconds,
    retries: scenario.retries ?? 0,
    maxFailures: scenario.maxFailures ?? null,
  };
  return newQueueState({ jobs, machines, startupSeconds: clock * scenario.startupSeconds }, settings, memory);
}

/**
 * Simulates one round, starting at the time `from`. The first machine always joins, never breaks, and restarts whenever
 * it dies.
 */
export function play(queue, scenario, { clock = 1, from = 0, beforeOffer } = {}) {
  const log = { runs: [], results: [] };
  const runners = scenario.machines.map(({ speed, joinsAt, maxJobs, pollsEvery, breaksAfter }, machine) => ({
    machine: `${machine}`,
    joinsAt: from + clock * (machine === 0 ? Math.min(joinsAt, 40) : joinsAt),
    maxJobs,
    asksFor: scenario.asksFor?.[machine % scenario.asksFor.length],
    pollsEvery: pollsEvery && clock * pollsEvery,
    run({ number, round, jobs, startedAt }) {
      const time = (job) => (clock * scenario.jobs[job].size) / speed;
      const seconds = jobs.reduce((sum, job) => sum + time(job), (clock * scenario.cost) / speed);
      const isBroken = machine > 0 && log.runs.filter((run) => run.machine === machine).length >= breaksAfter;
      const passes = (job) =>
        ({ passes: true, flaky: round > 1, 'fails once': log.runs.some((run) => run.jobs.includes(job)) })[
          scenario.jobs[job].behaviour
        ] ?? false;
      const results = jobs.map((job) => ({
        name: `job ${job}`,
        passed: !isBroken && passes(job),
        seconds: scenario.times && scenario.times * time(job),
      }));
      let fault = jobs.some((job) => scenario.jobs[job].behaviour === 'poison')
        ? 'dies'
        : scenario.faults[number - 1];
      if (fault === 'dies for good' && machine === 0) fault = 'dies';
      const end = startedAt + (fault?.startsWith('dies') ? 0 : seconds);
      log.runs.push({ machine, jobs, start: startedAt, end });
      if (fault === 'is killed') return { seconds, results: [], fault };
      return fault === 'leaves one out'
        ? { seconds, results: results.slice(1) }
        : { seconds, results, fault };
    },
  }));
  const end = simulate(queue, runners, {
    beforeOffer,
    afterResults: ({ machine }, { results }) =>
      log.results.push(...results.map((result) => ({ ...result, machine: queue.machines[machine].name }))),
  });
  return { ...log, end, verdict: queue.round.verdict };
}
