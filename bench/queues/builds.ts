// Runs a benchmark case through the service's own queue code on a simulated clock, as one build or as successive builds
// of a suite. cases.ts defines cases, runs and the even load.
import type { QueueState } from '../../src/queue/queue-state.js';
import { learn, type Memory } from '../../src/queue/timing/memory.js';
import { sumOf } from '../../src/queue/timing/statistics.js';
import type { Case, Run } from './cases.js';
import { Random } from './random.js';
import { newQueueState, simulate, type SimulatedMachine } from '../../test/support/queue-simulation.js';

/** How the simulated workers behave, and how their queue is configured. */
export interface WorkerSetup {
  /** The startup time of a lease on a machine of speed 1, as a fraction of the even load. */
  cost: number;
  maxJobs: number;
  backups?: boolean;
  /** The startup time that is declared to the queue. The default is the true one. */
  startupSeconds?: number;
  /** Whether startup takes equally long on every machine. Otherwise it depends on the machine's speed. */
  isCostFixed?: boolean;
  /** The largest random delay that is added to a lease, as a fraction of the even load. */
  noise?: number;
  /** The factor by which workers misreport their jobs' times. The default is 1, and null reports no times. */
  reported?: number | null;
  /** Whether the speeds move to other machines from build to build, as those of hosted runners do. */
  areSpeedsShuffled?: boolean;
}

/**
 * Simulates one build whose jobs take the times in `run`. Returns the time at which it ends, and the finished queue.
 */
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

/** The makespan of the case's last run, with the run before it as the estimates and no remembered timings. */
export function withoutSuite(testCase: Case, setup: WorkerSetup): number {
  return build(testCase, setup, testCase.runs.at(-1)!, testCase.runs.at(-2)).end;
}

/**
 * The makespan of the case's last run, after its suite has learnt from `builds` earlier runs. If the case has too few,
 * its oldest run is repeated. With `hasEstimates`, the first build gets a neighbouring run as its estimates, but never
 * the last run, which is the one being measured.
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
    const turn = setup.areSpeedsShuffled ? steps : 0;
    const speeds = [...testCase.speeds.slice(turn), ...testCase.speeds.slice(0, turn)];
    const { end, queue } = build({ ...testCase, speeds }, setup, runBefore(steps), estimates, memory);
    if (steps === 0) return end;
    memory = learn(memory, queue.roundRecord(1), new Date(0));
  }
}
