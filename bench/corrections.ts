// npm run bench:corrections -- folder
//
// Measures what a session gains from being told what really happens. It replays test suites that were timed several
// times, from the folder's repeated-runs/. One run's times are the posted sizes, and the next run's are the real ones.
//
// The dispatcher runs on a simulated clock, and uses the scheduler of real sessions. It keeps a few jobs for each
// machine unfinished, and posts the next job when one ends. If it posted all jobs at once, no size would be known in
// time. A job that is given to a dead machine is posted again, with or without corrections.
import { WORK_PER_SECOND, workBudget } from '../src/optimum/budget.js';
import { solve } from '../src/optimum/solve.js';
import { toNumber } from '../src/scheduling/fraction.js';
import type { Job } from '../src/scheduling/job.js';
import { valueOf } from '../src/scheduling/model.js';
import { emptyTally, OnlineScheduler } from '../src/scheduling/online-scheduler.js';
import { policiesFor, type PolicyName } from '../src/scheduling/policies/index.js';
import { type Machines, readMachines } from '../src/scheduling/setup.js';
import { repeatedRuns, type Workload } from './queues/cases.js';
import { printTable } from './report.js';

const data = process.argv[2];
if (!data) throw new Error('Give the folder that holds repeated-runs/.');

const POLICIES: PolicyName[] = ['alpha', 'reserve', 'greedy'];
/** Each list of speeds starts with the fastest machine, which is the one that has a backlog or dies. */
const FLEETS = [
  [3, 2],
  [4, 2, 2, 1, 1],
];
const FASTEST = 0;
const UNFINISHED_JOBS_PER_MACHINE = Number(process.env.BENCH_WINDOW ?? 4);

/** What happens to the fastest machine. Both are times, as shares of the time that a perfect split would take. */
interface Scenario {
  busyUntil: number;
  diesAt: number;
}

const SCENARIOS: Record<string, Scenario> = {
  Steady: { busyUntil: 0, diesAt: Infinity },
  Backlog: { busyUntil: 0.5, diesAt: Infinity },
  Death: { busyUntil: 0, diesAt: 0.25 },
};

const sumOf = (values: number[]): number => values.reduce((a, b) => a + b, 0);
const meanOf = (values: number[]): number => sumOf(values) / values.length;

/** Sizes are in whole microseconds. */
interface Task {
  estimate: number;
  actual: number;
}

/** A test that the earlier run lacks is estimated with that run's mean. */
function tasksOf({ runs }: Workload): Task[] {
  const [earlier, later] = [runs.at(-2)!, runs.at(-1)!];
  const mean = meanOf([...earlier.values()]);
  return [...later].map(([name, seconds]) => ({
    estimate: Math.ceil(1e6 * (earlier.get(name) ?? mean)),
    actual: Math.ceil(1e6 * seconds),
  }));
}

interface Case {
  machines: Machines;
  speeds: number[];
  tasks: Task[];
  /** The scenario, in the time of the simulated clock. */
  scenario: Scenario;
  /** No schedule ends before this. */
  bound: number;
}

function caseOf(speeds: number[], tasks: Task[], shares: Scenario): Case {
  const machines = readMachines({ speeds });
  const work = sumOf(tasks.map(({ actual }) => actual));
  const [allSpeed, topSpeed] = [sumOf(speeds), speeds[FASTEST]!];
  const scenario = {
    busyUntil: (shares.busyUntil * work) / allSpeed,
    diesAt: (shares.diesAt * work) / allSpeed,
  };

  const sizes = tasks.map(({ actual }) => BigInt(actual));
  const steady = solve(machines.model, sizes, workBudget(WORK_PER_SECOND, 1e-4)).bound;
  // The other two bounds are the ends of a perfect split of the work over the time that the machines have.
  const bound = Math.max(
    toNumber(valueOf(machines.model, steady)),
    (work + topSpeed * scenario.busyUntil) / allSpeed,
    (work - topSpeed * scenario.diesAt) / (allSpeed - topSpeed),
  );
  return { machines, speeds, tasks, scenario, bound };
}

/** A posted job, and what will become of it. */
interface Attempt {
  task: Task;
  job: Job;
  endsAt: number;
  workDone: number;
  isLost: boolean;
}

/** Returns when the last job ends, and how many jobs were given to a machine that was already dead. */
function simulate(
  { machines, speeds, tasks, scenario }: Case,
  policy: PolicyName,
  corrects: boolean,
): { end: number; misplaced: number } {
  const scheduler = new OnlineScheduler(policy, machines, emptyTally(machines.model));
  const freeAt = speeds.map((_, machine) => (machine === FASTEST ? scenario.busyUntil : 0));
  const waiting = [...tasks];
  const unfinished: Attempt[] = [];
  let [now, misplaced] = [0, 0];

  function post(task: Task): Attempt {
    const job = scheduler.assign({ name: null, size: BigInt(task.estimate), last: false });
    const speed = speeds[job.machine]!;
    const diesAt = job.machine === FASTEST ? scenario.diesAt : Infinity;
    if (now >= diesAt) misplaced++;
    const start = Math.max(now, freeAt[job.machine]!);
    const end = start + task.actual / speed;
    freeAt[job.machine] = end;
    if (end <= diesAt) return { task, job, endsAt: end, workDone: task.actual, isLost: false };
    return {
      task,
      job,
      endsAt: Math.max(now, diesAt),
      workDone: Math.max(0, diesAt - start) * speed,
      isLost: true,
    };
  }

  if (corrects && scenario.busyUntil > 0) {
    const size = BigInt(Math.round(scenario.busyUntil * speeds[FASTEST]!));
    scheduler.assign({ name: null, size, last: false, pin: machines.nameOf(FASTEST) });
  }
  while (waiting.length + unfinished.length > 0) {
    while (waiting.length > 0 && unfinished.length < UNFINISHED_JOBS_PER_MACHINE * speeds.length)
      unfinished.push(post(waiting.shift()!));
    const { task, job, endsAt, workDone, isLost } = unfinished.sort((a, b) => a.endsAt - b.endsAt).shift()!;
    now = endsAt;
    if (isLost) waiting.unshift(task);
    if (isLost && corrects) scheduler.setAvailable(job.machine, false);
    if (corrects) scheduler.resize(job, BigInt(Math.round(workDone)));
  }
  return { end: now, misplaced };
}

const workloads = repeatedRuns(data).map(tasksOf);
const rows: string[][] = [];
for (const [title, scenario] of Object.entries(SCENARIOS)) {
  for (const speeds of FLEETS) {
    const cases = workloads.map((tasks) => caseOf(speeds, tasks, scenario));
    for (const policy of POLICIES.filter((each) => policiesFor(cases[0]!.machines.model).includes(each))) {
      const [without, corrected] = [false, true].map((corrects) => {
        const outcomes = cases.map((each) => simulate(each, policy, corrects));
        return {
          ratios: outcomes.map(({ end }, i) => end / cases[i]!.bound),
          misplaced: meanOf(outcomes.map(({ misplaced }, i) => misplaced / cases[i]!.tasks.length)),
        };
      });
      const both = [without!, corrected!];
      rows.push([
        title,
        speeds.join(', '),
        policy,
        ...both.map(({ ratios }) => `${meanOf(ratios).toFixed(2)} (${Math.max(...ratios).toFixed(2)})`),
        scenario.diesAt === Infinity ? '' : both.map(({ misplaced }) => misplaced.toFixed(2)).join(' and '),
      ]);
    }
  }
}
printTable(
  `The end over the proved bound, on ${workloads.length} pairs of runs: mean (worst)`,
  [
    'Scenario',
    'Speeds',
    'Policy',
    'Without corrections',
    'With them',
    'Posts to the dead machine, for each job',
  ],
  rows,
);
