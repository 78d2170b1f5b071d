// Measures the real time that the scheduling rule takes to choose a lease, on the longest lists and the largest fleets.
import type { Worker } from '../../src/queue/records.js';
import { choose } from '../../src/queue/rule/choose.js';
import { LIMITS } from '../../src/limits.js';
import { randomSizes } from '../../test/support/instances.js';
import { printTable } from '../report.js';
import { newQueueState, simulate, type SimulatedMachine } from '../../test/support/queue-simulation.js';

/** One choice in this many is timed, because a timed choice is computed twice. Raising it gives fewer samples. */
const SAMPLE = 7;

function measure(count: number, machineCount: number): string[] {
  const sizes = randomSizes(count, 1000n, 'queue').map(Number);
  const jobs = sizes.map((size, job) => ({ name: `${job}`, size }));
  const machines = Array.from({ length: machineCount }, (_, machine) => ({ name: `${machine}`, speed: 1 }));
  const queue = newQueueState({ jobs, machines, startupSeconds: 0 }, { backups: true, leaseSeconds: 3600 });
  const runners = machines.map(({ name }, machine): SimulatedMachine => ({
    machine: name,
    joinsAt: 0,
    maxJobs: 1,
    run: ({ jobs: [job] }) => ({
      seconds: sizes[job!]! / (1 + (machine % 3)),
      results: [{ name: `${job}`, passed: true }],
    }),
  }));
  const [early, late, idle]: [number[], number[], number[]] = [[], [], []];
  let asked = 0;
  function beforeOffer(worker: Worker, now: number): void {
    if (asked++ % SAMPLE > 0) return;
    const start = performance.now();
    choose(queue, worker, now);
    const { waiting } = queue.counts;
    (waiting === 0 ? idle : waiting > count / 2 ? early : late).push(performance.now() - start);
  }
  simulate(queue, runners, { beforeOffer });
  return [early, late, idle].map((times) =>
    (times.reduce((sum, time) => sum + time, 0) / times.length).toFixed(3),
  );
}

export function printSpeed(): void {
  const shapes = [
    [LIMITS.listJobs, 16],
    [LIMITS.listJobs / 10, 16],
    [LIMITS.listJobs / 10, LIMITS.machines],
  ] as const;
  printTable(
    'The mean milliseconds for one choice, with backups on',
    ['Jobs', 'Machines', 'First half', 'Second half', 'No job waits'],
    shapes.map(([jobs, machines]) => [jobs, machines, ...measure(jobs, machines)]),
  );
}
