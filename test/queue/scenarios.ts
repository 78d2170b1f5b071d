// Queues in which anything may go wrong, and a log of them that owes nothing to the board.
import fc from 'fast-check';
import { newBoard, simulate } from '../support/queue-simulation.js';

const eighths = (least, most) => fc.integer({ min: 8 * least, max: 8 * most }).map((count) => count / 8);
const mostly = (usual, ...rare) => fc.oneof({ weight: 5, arbitrary: usual }, fc.constantFrom(...rare));
const speed = fc.constantFrom(1, 1, 1, 0.1, 1 / 3, 2, 50);

export const MISHAPS = ['freezes', 'dies', 'dies for good', 'leaves one out'];

export function scenarios({ mishaps = MISHAPS, fates = ['fails', 'flaky', 'poison'], ...fixed } = {}) {
  const job = fc.record({
    size: mostly(eighths(0, 20), 0, 100),
    estimate: mostly(eighths(0, 20), null, 0, 1e18, 1e-9),
    fate: fc.oneof({ weight: 12, arbitrary: fc.constant('passes') }, fc.constantFrom('passes', ...fates)),
  });
  const machine = fc.record({
    speed,
    declared: speed,
    comesAt: mostly(eighths(0, 2), 40, Infinity),
    maxJobs: fc.constantFrom(1, 3, 500),
    pollsEvery: mostly(fc.constant(undefined), 0.5, 7),
    isExpected: mostly(fc.constant(true), false),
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
    /** What befalls the first leases. */
    mishaps: fc.array(fc.constantFrom(undefined, undefined, ...mishaps), { maxLength: 30, size: 'max' }),
    ...fixed,
  });
}

export function boardFor(scenario, { clock = 1, unit = 1, memory = null } = {}) {
  const jobs = scenario.jobs.map(({ size, estimate }, job) => {
    const given = { wrong: estimate, right: size, equal: 7, none: null }[scenario.estimates];
    return { name: `job ${job}`, size: given && given * unit };
  });
  const machines = scenario.machines.flatMap(({ declared, isExpected }, machine) =>
    isExpected || machine === 0 ? { name: `${machine}`, speed: declared } : [],
  );
  const terms = { backups: scenario.backups, leaseSeconds: clock * scenario.leaseSeconds };
  return newBoard({ jobs, machines, startupSeconds: clock * scenario.startupSeconds }, terms, memory);
}

/** Plays one round. The first machine always comes, and always comes back. */
export function play(board, scenario, { clock = 1, from = 0, asks } = {}) {
  const log = { runs: [], results: [] };
  const runners = scenario.machines.map(({ speed, comesAt, maxJobs, pollsEvery }, machine) => ({
    machine: `${machine}`,
    comesAt: from + clock * (machine === 0 ? Math.min(comesAt, 40) : comesAt),
    maxJobs,
    pollsEvery: pollsEvery && clock * pollsEvery,
    run({ number, round, jobs, startedAt }) {
      const time = (job) => (clock * scenario.jobs[job].size) / speed;
      const seconds = jobs.reduce((sum, job) => sum + time(job), (clock * scenario.cost) / speed);
      const results = jobs.map((job) => ({
        name: `job ${job}`,
        passed: scenario.jobs[job].fate === 'passes' || (scenario.jobs[job].fate === 'flaky' && round > 1),
        seconds: scenario.times && scenario.times * time(job),
      }));
      let mishap = jobs.some((job) => scenario.jobs[job].fate === 'poison')
        ? 'dies'
        : scenario.mishaps[number - 1];
      if (mishap === 'dies for good' && machine === 0) mishap = 'dies';
      const end = startedAt + (mishap?.startsWith('dies') ? 0 : seconds);
      log.runs.push({ machine, jobs, start: startedAt, end });
      return mishap === 'leaves one out'
        ? { seconds, results: results.slice(1) }
        : { seconds, results, mishap };
    },
  }));
  const end = simulate(board, runners, { asks, reports: (_, { results }) => log.results.push(...results) });
  return { ...log, end, verdict: board.round.verdict };
}
