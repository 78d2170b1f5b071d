// One case as builds of a suite, through the service's own code.
import type { QueueState } from '../../src/queue/queue-state.js';
import { learn, type Memory } from '../../src/queue/timing/memory.js';
import { sumOf } from '../../src/queue/timing/statistics.js';
import type { Case, Run } from './cases.js';
import { Random } from './random.js';
import { newQueueState, type SimulatedMachine, simulate } from '../../test/support/queue-simulation.js';

export interface WorkerSetup {
  /** Of a lease on speed 1, as a part of an even load. */
  cost: number;
  maxJobs: number;
  backups?: boolean;
  /** By default the true cost. */
  startupSeconds?: number;
  /** Whether a start takes as long on every machine. */
  isCostFixed?: boolean;
  /** The most that chance adds to each lease, as a part of an even load. */
  noise?: number;
  /** What the reported times add up to, as a part of the jobs' true ones. By default 1, and null for none. */
  reported?: number | null;
}

/** The time at which a build ends, and the board that it leaves. */
export function build(
  testCase: Case,
  setup: WorkerSetup,
  run: Run,
  estimates?: Run,
  memory: Memory | null = null,
): { end: number; queue: QueueState } {
  const { maxJobs, backups = false, reported = 1, noise = 0 } = setup;
  const [cost, sizes] = [setup.cost * testCase.evenLoad, [...run.values()]];
  const jobs = [...run.keys()].map((name) => ({ name, size: estimates?.get(name) ?? null }));
  const machines = testCase.declared.map((speed, machine) => ({ name: `${machine}`, speed }));
  const request = { jobs, machines, startupSeconds: setup.startupSeconds ?? cost };
  const queue = newQueueState(request, { backups, leaseSeconds: testCase.evenLoad }, memory);
  const random = noise > 0 ? new Random(testCase.name, 256) : null;
  const runners = testCase.speeds.map((speed, machine): SimulatedMachine => ({
    machine: `${machine}`,
    joinsAt: testCase.starts[machine]!,
    maxJobs,
    run(lease) {
      const start =
        (setup.isCostFixed ? cost : cost / speed) + noise * testCase.evenLoad * (random?.fraction() ?? 0);
      const results = lease.jobs.map((job) => ({
        name: jobs[job]!.name,
        passed: true,
        seconds: reported && (reported * sizes[job]!) / speed,
      }));
      return { seconds: start + sumOf(lease.jobs, (job) => sizes[job]!) / speed, results };
    },
  }));
  return { end: simulate(queue, runners), queue };
}

/** With the run before as its estimates, and no suite. */
export function withoutSuite(testCase: Case, setup: WorkerSetup): number {
  return build(testCase, setup, testCase.runs.at(-1)!, testCase.runs.at(-2)).end;
}

/**
 * After so many builds of the runs before it, where the oldest stands in for any that a suite lacks.
 * The first has a neighbouring run as its estimates, if `hasEstimates`, and never the last.
 */
export function afterBuilds(
  testCase: Case,
  setup: WorkerSetup,
  builds: number,
  hasEstimates: boolean,
): number {
  const runBefore = (steps: number): Run => testCase.runs.at(-1 - steps) ?? testCase.runs[0]!;
  let memory: Memory | null = null;
  for (let steps = builds; ; steps--) {
    const isOldest = steps > 1 && runBefore(steps) === testCase.runs[0];
    const estimates = hasEstimates ? runBefore(isOldest ? steps - 1 : steps + 1) : undefined;
    const { end, queue } = build(testCase, setup, runBefore(steps), estimates, memory);
    if (steps === 0) return end;
    memory = learn(memory, queue.roundRecord(1), new Date(0));
  }
}
