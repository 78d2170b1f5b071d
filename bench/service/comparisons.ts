// The rows of the table "Posting jobs". Each row measures Lastcall under some load ("ours") beside a baseline
// ("theirs"), which is another server or Lastcall under a simpler load. Both run on the same machine in alternation, so
// the ratio of their rates is steadier than either rate.
import { randomSizes } from '../../test/support/instances.js';
import { median } from '../report.js';
import { measureBatch } from './batch.js';
import { type Load, measure, type Measurement, SECONDS } from './load.js';
import { newSession, onMachines, post, type Target } from './targets.js';

export interface Targets {
  lastcall: Target;
  /** A second Lastcall on the same database. */
  replica: Target;
  /** textbook.ts, which uses one transaction for each job. */
  textbook: Target;
  /** empty.ts, which does no work at all. */
  empty: Target;
  /** An earlier release of Lastcall. Building it takes a while, so it starts on first use. */
  release: () => Promise<Target>;
}

interface Scenario extends Omit<Load, 'sessions'> {
  /** The body with which each session is created. */
  setup?: object;
  /** The server that creates the sessions. The default is `lastcall`, since `textbook` and `empty` cannot. */
  creator?: Target;
}

export interface Comparison {
  name: string;
  against: string;
  ours: () => Promise<Measurement>;
  theirs: () => Promise<Measurement>;
}

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);

export function comparisons({ lastcall, replica, textbook, empty, release }: Targets): Comparison[] {
  /** Returns a function that creates new sessions, and measures `target` while posting jobs to them. */
  const loadOn =
    (target: Target, sessionCount: number, { setup, creator = lastcall, ...load }: Scenario = {}) =>
    async (): Promise<Measurement> => {
      const sessions = await Promise.all(
        Array.from({ length: sessionCount }, () => newSession(creator, setup)),
      );
      return measure(target, { sessions, ...load });
    };
  const againstTextbook = (name: string, sessionCount: number, load?: Scenario): Comparison => ({
    name,
    against: 'textbook',
    ours: loadOn(lastcall, sessionCount, load),
    theirs: loadOn(textbook, sessionCount, load),
  });
  // Both sides send a fresh header, so that the load generator works equally hard for each.
  const withKeys = (name: string, sessionCount: number): Comparison => ({
    name,
    against: 'without keys',
    ours: loadOn(lastcall, sessionCount, { uniqueHeader: 'idempotency-key' }),
    theirs: loadOn(lastcall, sessionCount, { uniqueHeader: 'x-unused' }),
  });

  async function twoReplicas(): Promise<Measurement> {
    const sessions = [await newSession(lastcall)];
    const [a, b] = await Promise.all(
      [lastcall, replica].map((target) => measure(target, { sessions, connections: 32 })),
    );
    return { rate: a!.rate + b!.rate, p99: Math.max(a!.p99, b!.p99) };
  }

  async function duringSearch(): Promise<Measurement> {
    const jobs = randomSizes(70, 10n ** 30n, 'hard').map((size) => `${size}e-15`);
    const search = post(`${lastcall.url}/v1/simulations`, {
      speedRatio: 1.5,
      jobs,
      timeLimitMs: 1000 * SECONDS + 1000,
    });
    const [measurement, outcome] = await Promise.all([loadOn(lastcall, 1)(), search]);
    if (!outcome.includes('"bounded"')) throw new Error('The hard search ended early');
    return measurement;
  }

  const againstRelease = (name: string, sessionCount: number): Comparison => ({
    name,
    against: 'the release',
    ours: loadOn(lastcall, sessionCount),
    theirs: async () => loadOn(await release(), sessionCount, { creator: await release() })(),
  });
  const againstTwoMachines = (count: number): Comparison => ({
    name: `One busy session on ${count} machines`,
    against: 'two machines',
    ours: loadOn(lastcall, 1, { setup: onMachines(count) }),
    theirs: loadOn(lastcall, 1),
  });

  return [
    againstTextbook('One busy session', 1),
    againstTextbook('256 sessions', 256),
    againstTextbook('One connection', 1, { connections: 1 }),
    withKeys('Idempotency keys, one session', 1),
    withKeys('Idempotency keys, 256 sessions', 256),
    {
      name: 'While a hard optimum is searched',
      against: 'no search',
      ours: duringSearch,
      theirs: loadOn(lastcall, 1),
    },
    {
      name: 'Two replicas, one session',
      against: 'one replica',
      ours: twoReplicas,
      theirs: loadOn(lastcall, 1),
    },
    { name: 'One busy session', against: 'empty route', ours: loadOn(lastcall, 1), theirs: loadOn(empty, 1) },
    {
      name: 'A CSV batch of 100,000',
      against: 'textbook',
      ours: () => measureBatch(lastcall),
      theirs: loadOn(textbook, 1),
    },
    againstRelease('One busy session', 1),
    againstRelease('256 sessions', 256),
    ...[8, 64, 256].map(againstTwoMachines),
    {
      name: 'A CSV batch of 100,000 on 64 machines',
      against: 'two machines',
      ours: () => measureBatch(lastcall, onMachines(64)),
      theirs: () => measureBatch(lastcall),
    },
  ];
}

/**
 * Returns one row of the table, with the medians over the rounds. An extra first round warms up, and is discarded. The
 * two sides alternate, and take turns to go first, so that a period of noise on the machine affects both.
 */
export async function compare({ name, against, ours, theirs }: Comparison): Promise<(string | number)[]> {
  const rounds: [Measurement, Measurement][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const theirsFirst = round % 2 === 0 ? null : await theirs();
    rounds.push([await ours(), theirsFirst ?? (await theirs())]);
  }
  const medianOf = (pick: (our: Measurement, their: Measurement) => number): number =>
    median(rounds.slice(1).map(([our, their]) => pick(our, their)));
  return [
    name,
    Math.round(medianOf((our) => our.rate)),
    medianOf((our) => our.p99).toFixed(1),
    against,
    Math.round(medianOf((_, their) => their.rate)),
    medianOf((_, their) => their.p99).toFixed(1),
    medianOf((our, their) => our.rate / their.rate).toFixed(2),
  ];
}
