// The sessions that a release stores for the upgrade tests: open, closed, half searched and half deleted.
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { randomSizes } from '../../test/support/instances.js';
import { LISTS } from './lists.js';
import { get, post, type Release, type Request, type Steps } from './release.js';

const FAST_FIRST = [
  { name: 'gpu', speed: 7 },
  { name: 'cpu', speed: '2.5' },
];

const hardJobs = (count: number): object => ({ jobs: randomSizes(count, 2n ** 59n, 'release').map(String) });

export class StoredSessions {
  /** Each session's path, by its name. */
  readonly #paths: Record<string, string> = {};
  #deleted = '';

  constructor(private readonly release: Release) {}

  /** These need a server that has no time to search, so that their optima stay unproved. */
  async storeBounded(): Promise<void> {
    const query = 'last=true&wait=60';
    await this.#store('bounded', { speedRatio: 1.7, objective: 'max-min' }, hardJobs(12), query);
    await this.#store('bounded on three', { speeds: [7, 5, 3] }, hardJobs(10), query);
  }

  async storeOpenAndClosed(): Promise<void> {
    await this.#store('open alpha', { speedRatio: 1.5, strict: true }, { jobs: [3, '0.1', 8, 2] });
    const guarded = { machines: FAST_FIRST, policy: 'guarded', objective: 'max-min' };
    await this.#store('open guarded', guarded, 'test,duration\na,4\nb,9\nc,1');
    await this.#store('open greedy', { speedRatio: 1, policy: 'greedy' }, 'name;size\nä;1,5\nb;2');
    await this.#store('open on four', { speeds: [1, '2.5', 4, 1], objective: 'max-min' }, [3, 8, '0.1', 2]);
    await this.#store('open reserve', { speeds: [1, 2, 1], policy: 'reserve', maxRatio: 1.75 }, [3, 1, 5]);
    // At s = 7 for max-min, the paper's ratio is not the best one.
    const reserve = { speedRatio: 7, objective: 'max-min', policy: 'reserve' };
    await this.#store('open reserve by default', reserve, ['0.69', 2]);
    await this.#store('open reserve with maxRatio', { ...reserve, maxRatio: '2.5' }, ['0.75', 2]);
    await this.#storeLists();

    const closing = 'last=true&wait=60';
    await this.#store('closed on three', { speeds: [3, 2, 1], policy: 'reserve' }, [4, 1, 6], closing);
    await this.#store(
      'closed',
      { machines: FAST_FIRST, policy: 'fast-only' },
      { jobs: [5, 1, 4, 7] },
      closing,
    );
    await this.#store('closed by hand', { speedRatio: 2, objective: 'max-min' }, { jobs: [4, 1] });
    await this.release.carryOut(post(`${this.#paths['closed by hand']}/close?wait=60`, {}));
  }

  /** A deletion removes 500 jobs at a time. A lock on job 501 stops it until `transaction` ends. */
  async deleteHalfway(transaction: pg.Client): Promise<void> {
    this.#deleted = await this.#create({ name: 'deleted', speedRatio: 2 });
    await this.release.carryOut(post(`${this.#deleted}/jobs/batch`, Array<number>(505).fill(1)));
    await transaction.query('SELECT FROM released.jobs WHERE seq = 501 FOR UPDATE');
    await this.release.carryOut({ method: 'DELETE', path: this.#deleted });
    while (!(await transaction.query('SELECT FROM released.deletions WHERE last_seq > 0')).rowCount)
      await sleep(100);
  }

  /** The server must be killed right after this, before the searches end. */
  async storePending(): Promise<void> {
    await this.#store('half searched', { speedRatio: 1.5 }, hardJobs(50), 'last=true&wait=0.3');
    await this.#store('pending', { speedRatio: 3 }, { jobs: [6, 2, 9] }, 'last=true&wait=0');
    await this.#store('pending on three', { speeds: [5, 3, 1.5] }, [6, 2.5, 10], 'last=true&wait=0');
  }

  steps(): Steps {
    const paths = Object.values(this.#paths);
    const open = Object.entries(this.#paths).flatMap(([name, path]) => (name.startsWith('open') ? path : []));
    const keyed = this.release.keyedRequests.filter(({ path }) => path.startsWith('/v1/sessions'));
    const quoted = keyed.filter(({ headers }) => headers!['idempotency-key']!.startsWith('"'));
    const nextJobs = [{ size: 2.5 }, { size: 6 }, { size: 1, last: true }, { size: 9, last: true }];
    return {
      'finishes its pending searches': paths.map((path) => get(`${path}/result?wait=60`)),
      'reads the same': [
        get('/v1/sessions'),
        get(this.#deleted),
        get(`${this.#deleted}/jobs`),
        ...paths.flatMap((path) => [get(`${path}/jobs?limit=20`), get(`${path}/jobs`, 'text/csv')]),
      ],
      'replays its keys': [...keyed, post(`${open[0]}/jobs`, { size: 1 }, 'job')],
      'replays them in their other spelling': [...keyed.slice(0, 3), ...quoted.slice(0, 3)].map(respellKey),
      'goes on with its sessions': [
        ...open.flatMap((path) => nextJobs.map((job) => post(`${path}/jobs?wait=60`, job))),
        ...[this.#paths.bounded, this.#paths['bounded on three']].map((path) =>
          post(`${path}/optimum?wait=60`, { timeLimitMs: 60_000 }),
        ),
      ],
    };
  }

  async #create(setup: object, key?: string): Promise<string> {
    const { id } = await this.release.carryOut(post('/v1/sessions', setup, key));
    return `/v1/sessions/${id}`;
  }

  async #store(name: string, setup: object, jobs: object | string, query = ''): Promise<void> {
    const path = (this.#paths[name] = await this.#create({ name, ...setup }, name));
    await this.release.carryOut(post(`${path}/jobs`, { size: '0.5', name: '=first' }, 'job'));
    await this.release.carryOut(post(`${path}/jobs/batch?${query}`, jobs, 'batch'));
  }

  /** This session's keys are sent in quotes, where all others are bare. */
  async #storeLists(): Promise<void> {
    const path = (this.#paths.lists = await this.#create({ name: 'lists', speeds: [2, 1] }, '"lists"'));
    await this.release.carryOut(post(`${path}/jobs`, { size: 1 }, '"job"'));
    for (const [i, { type, query, text }] of LISTS.entries())
      await this.release.carryOut(post(`${path}/jobs/batch?${query}`, text, `"list ${i}"`, type));
  }
}

/** Quotes a bare idempotency key, and takes the quotes off a quoted one. */
function respellKey({ headers, ...request }: Request): Request {
  const key = headers!['idempotency-key']!;
  const respelt = key.startsWith('"') ? key.slice(1, -1) : `"${key}"`;
  return { ...request, headers: { ...headers, 'idempotency-key': respelt } };
}
