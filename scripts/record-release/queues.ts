// The queues and suites that a release stores for the upgrade tests. Each queue's `build` says what state it is in.
//
// Only reads are recorded. Which job a worker gets next is up to the queue's rule, which a later release may change,
// so test/upgrade/queues.test.ts works these queues on and checks what the protocol promises.
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { get, post, type Release, type Steps } from './release.js';

/** Each job's size, which is also the milliseconds that it takes on a machine of speed 1. */
const SIZES: Record<string, number> = { e2e: 400, unit: 240, 'ä, =b': 160, types: 120, lint: 80, docs: 40 };
const MACHINES = [
  { name: 'gpu', speed: 2 },
  { name: 'cpu', speed: 1 },
];

interface Worker {
  path: string;
  speed: number;
}

interface Next {
  state: 'work' | 'wait' | 'finished';
  lease: number;
  jobs: { name: string }[];
}

export class StoredQueues {
  /** Each queue's path, by its build. */
  readonly #paths: Record<string, string> = {};

  constructor(private readonly release: Release) {}

  async storeFinished(): Promise<void> {
    await this.#workToEnd(await this.#create('api', 'passed'));
    await this.#workToEnd(await this.#create('api', 'failed', { backups: true }), ['unit', 'lint']);
    const rerun = await this.#create('web', 'passed in round 2');
    await this.#workToEnd(rerun, ['docs']);
    await this.#workToEnd(rerun);
    // Asking for a result stores it, and asking for the suites makes them learn.
    for (const path of [...Object.values(this.#paths).map(resultOf), `${rerun}/result?round=1&wait=60`])
      await this.release.carryOut(get(path));
    await this.release.carryOut(get('/v1/suites'));
  }

  /** One job has passed and one has failed. `gpu` holds a lease, and `cpu` has lost one by being replaced. */
  async storeHalfWorked(): Promise<void> {
    const path = await this.#create('api', 'half worked');
    const [gpu, cpu] = [await this.#join(path, MACHINES[0]!), await this.#join(path, MACHINES[1]!)];
    const [first] = [await this.#ask(gpu), await this.#ask(cpu)];
    const second = await this.#run(gpu, first, []);
    await this.#run(gpu, second, Object.keys(SIZES));
    await this.#join(path, MACHINES[1]!);
    await this.#create('api', 'untouched', { jobs: [{ name: 'e2e' }, { name: 'new' }] });
  }

  /** Nobody asks for this queue's result, and a lock keeps its suite from learning until `transaction` ends. */
  async storeUnlearnt(transaction: pg.Client): Promise<void> {
    await transaction.query('LOCK TABLE released.suites IN EXCLUSIVE MODE');
    await this.#workToEnd(await this.#create('yet to learn', 'not analysed'));
  }

  steps(): Steps {
    const { passed, failed, 'passed in round 2': rerun } = this.#paths;
    return {
      'reads its queues the same': [
        get('/v1/queues'),
        ...Object.values(this.#paths).flatMap((path) => [
          get(`${path}/jobs`),
          get(`${path}/jobs`, 'text/csv'),
        ]),
        ...[passed!, failed!, rerun!].map((path) => get(resultOf(path))),
        get(`${rerun}/result?round=1`),
        get(`${this.#paths['half worked']}/result`),
      ],
      'reads its suites the same': [
        get('/v1/suites?limit=2'),
        get('/v1/suites/api/timings'),
        get('/v1/suites/web/timings'),
      ],
      'replays the keys of its queues and workers': this.release.keyedRequests.filter(({ path }) =>
        path.startsWith('/v1/queues'),
      ),
    };
  }

  async #create(suite: string, build: string, settings: object = {}): Promise<string> {
    const jobs = Object.entries(SIZES);
    const body = { suite, build, machines: MACHINES, leaseSeconds: 3600, jobs, ...settings };
    const { id } = await this.release.carryOut(post('/v1/queues', body, build));
    return (this.#paths[build] = `/v1/queues/${id}`);
  }

  async #join(queue: string, { name, speed }: (typeof MACHINES)[number]): Promise<Worker> {
    const key = `${name} ${this.release.keyedRequests.length}`;
    const { id } = await this.release.carryOut(post(`${queue}/workers`, { machine: name }, key));
    return { path: `${queue}/workers/${id}`, speed };
  }

  #ask({ path }: Worker, body: object = {}): Promise<Next> {
    return this.release.carryOut<Next>(post(`${path}/next?wait=5`, body));
  }

  /** Runs a lease, reports it, and returns what the worker is told next. */
  async #run(worker: Worker, { lease, jobs }: Next, failing: string[]): Promise<Next> {
    for (const { name } of jobs) await sleep(SIZES[name]! / worker.speed);
    const results = jobs.map(({ name }) => ({ name, passed: !failing.includes(name) }));
    return this.#ask(worker, { lease, results });
  }

  async #workToEnd(queue: string, failing: string[] = []): Promise<void> {
    const workers: Worker[] = [];
    for (const machine of MACHINES) workers.push(await this.#join(queue, machine));
    await Promise.all(
      workers.map(async (worker) => {
        for (let next = await this.#ask(worker); next.state !== 'finished';)
          next = await (next.state === 'work' ? this.#run(worker, next, failing) : this.#ask(worker));
      }),
    );
  }
}

const resultOf = (queue: string): string => `${queue}/result?wait=60`;
