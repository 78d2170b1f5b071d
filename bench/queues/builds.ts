// One case as builds of a suite, through the service's own code.
import type { Board } from '../../src/queue/queue-state.js';
import { learn, type Memory } from '../../src/queue/timing/memory.js';
import { sumOf } from '../../src/queue/timing/statistics.js';
import type { Case, Run } from './cases.js';
import { Draws } from './random.js';
import { newBoard, type Runner, simulate } from '../../test/support/queue-simulation.js';

export interface Setting {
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
  one: Case,
  setting: Setting,
  run: Run,
  estimates?: Run,
  memory: Memory | null = null,
): { end: number; board: Board } {
  const { maxJobs, backups = false, reported = 1, noise = 0 } = setting;
  const [cost, sizes] = [setting.cost * one.evenLoad, [...run.values()]];
  const jobs = [...run.keys()].map((name) => ({ name, size: estimates?.get(name) ?? null }));
  const machines = one.declared.map((speed, machine) => ({ name: `${machine}`, speed }));
  const request = { jobs, machines, startupSeconds: setting.startupSeconds ?? cost };
  const board = newBoard(request, { backups, leaseSeconds: one.evenLoad }, memory);
  const draws = noise > 0 ? new Draws(one.name, 256) : null;
  const runners = one.speeds.map((speed, machine): Runner => ({
    machine: `${machine}`,
    comesAt: one.starts[machine]!,
    maxJobs,
    run(lease) {
      const start =
        (setting.isCostFixed ? cost : cost / speed) + noise * one.evenLoad * (draws?.fraction() ?? 0);
      const results = lease.jobs.map((job) => ({
        name: jobs[job]!.name,
        passed: true,
        seconds: reported && (reported * sizes[job]!) / speed,
      }));
      return { seconds: start + sumOf(lease.jobs, (job) => sizes[job]!) / speed, results };
    },
  }));
  return { end: simulate(board, runners), board };
}

/** With the run before as its estimates, and no suite. */
export function alone(one: Case, setting: Setting): number {
  return build(one, setting, one.runs.at(-1)!, one.runs.at(-2)).end;
}

/**
 * After so many builds of the runs before it, where the oldest stands in for any that a suite lacks.
 * The first has a neighbouring run as its estimates, if `hasEstimates`, and never the last.
 */
export function afterBuilds(one: Case, setting: Setting, builds: number, hasEstimates: boolean): number {
  const runBefore = (steps: number): Run => one.runs.at(-1 - steps) ?? one.runs[0]!;
  let memory: Memory | null = null;
  for (let steps = builds; ; steps--) {
    const isOldest = steps > 1 && runBefore(steps) === one.runs[0];
    const estimates = hasEstimates ? runBefore(isOldest ? steps - 1 : steps + 1) : undefined;
    const { end, board } = build(one, setting, runBefore(steps), estimates, memory);
    if (steps === 0) return end;
    memory = learn(memory, board.recordOf(1), new Date(0));
  }
}
