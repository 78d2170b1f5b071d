import { newQueueState, simulate } from '../support/queue-simulation.js';
import { learn } from '../../src/queue/timing/memory.js';

/** Sizes from 1 to 10 seconds, in a mixed order. */
export const someSizes = (count) => Array.from({ length: count }, (_, job) => 1 + ((job * 7) % 10));

/**
 * Simulates one round, and returns it with the suite's memory after it. `sizes` and `speeds` are the true values, and
 * `estimates` and `declared` are what the queue is told. A lease costs `cost` at speed 1, plus `fixedCost` on any
 * machine. Workers report each job's time multiplied by `reported`, or no times if that is null. Every job passes,
 * unless `alter` changes a lease's outcome.
 */
export function build({
  sizes,
  estimates = sizes,
  names = sizes.map((_, job) => `job ${job}`),
  speeds,
  declared = speeds.map(() => 1),
  joinAt = speeds.map(() => 0),
  maxJobs = 1,
  cost = 0,
  fixedCost = 0,
  startupSeconds = 0,
  reported = 1,
  memory = null,
  day = 0,
  alter = (outcome, _lease) => outcome,
  ...settings
}) {
  const jobs = names.map((name, job) => ({ name, size: estimates[job] ?? null }));
  const machines = declared.map((speed, machine) => ({ name: `${machine}`, speed }));
  const queue = newQueueState({ jobs, machines, startupSeconds }, settings, memory);
  const runners = speeds.map((speed, machine) => ({
    machine: `${machine}`,
    joinsAt: joinAt[machine],
    maxJobs,
    run(lease) {
      const seconds = fixedCost + lease.jobs.reduce((sum, job) => sum + sizes[job], cost) / speed;
      const results = lease.jobs.map((job) => ({
        name: names[job],
        passed: true,
        seconds: reported && (reported * sizes[job]) / speed,
      }));
      return alter({ seconds, results }, lease);
    },
  }));
  const end = simulate(queue, runners);
  const record = queue.roundRecord(1);
  const learnt = JSON.parse(JSON.stringify(learn(memory, record, new Date(day * 86_400_000))));
  return { queue, runners, end, record, leases: record.leases, memory: learnt };
}
