// Simulated workers that work one queue while the service, the database and they themselves fail, and the audit of what
// they leave in the tables. A job's name is its serial number, and whether it passes follows from that.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import type { RetryingClient } from './client.js';

const passes = (name: string): boolean => Number(name) % 101 !== 7;

export interface QueueLoad {
  jobs: number;
  workers: number;
  maxJobs: number;
  leaseSeconds: number;
  /** How long a worker takes over each lease. */
  leaseMs: number;
}

export interface QueueAudit {
  /** Jobs that have no result, the wrong one, or one that no worker gave. */
  wrongResults: number;
  /** Workers whose verdict differs from the truth. A summary row that differs counts as one more. */
  wrongVerdicts: number;
  lostLeases: number;
  /** Runs of jobs beyond the first. */
  repeats: number;
}

interface Reply {
  id: string;
  state: 'work' | 'wait' | 'finished';
  lease: number;
  jobs: { name: string }[];
  passed: boolean;
  failedCount: number;
  noRecord?: true;
}

export class QueueTraffic {
  /** Runs of jobs so far. */
  ran = 0;
  deaths = 0;
  /** How often a worker was told that the database had no record of it or of its lease. */
  rejoins = 0;
  #doomed = 0;
  readonly #names = new Set<string>();
  readonly #verdicts: Reply[] = [];

  private constructor(
    private readonly client: RetryingClient,
    private readonly load: QueueLoad,
    private readonly id: string,
  ) {}

  static async open(client: RetryingClient, load: QueueLoad): Promise<QueueTraffic> {
    const jobs = Array.from({ length: load.jobs }, (_, i) => ({ name: String(i), size: 1 + (i % 10) }));
    const body = { speeds: Array<number>(load.workers).fill(1), leaseSeconds: load.leaseSeconds, jobs };
    const { text } = await client.send(0, { method: 'POST', path: '/v1/queues', key: randomUUID(), body });
    return new QueueTraffic(client, load, (JSON.parse(text) as Reply).id);
  }

  /** Resolves once every living worker has the verdict. */
  async work(): Promise<void> {
    await Promise.all(Array.from({ length: this.load.workers }, (_, i) => this.#workAs(i + 1)));
  }

  /** The next worker to get a lease falls silent with it, and another machine joins in its place. */
  killWorker(): void {
    this.#doomed++;
  }

  async audit(db: pg.ClientBase): Promise<QueueAudit> {
    const { rows } = await db.query<{ name: string; state: string | null }>(
      'SELECT name, state FROM queue_jobs LEFT JOIN queue_standings USING (queue_id, job) WHERE queue_id = $1',
      [this.id],
    );
    const right = rows.filter(
      ({ name, state }) => this.#names.has(name) && state === (passes(name) ? 'passed' : 'failed'),
    );
    const failed = rows.filter(({ name }) => !passes(name)).length;
    const summary = await db.query(
      'SELECT FROM queues WHERE id = $1 AND failed = $2 AND passed = job_count - $2',
      [this.id, failed],
    );
    const lost = await db.query(`SELECT FROM queue_leases WHERE queue_id = $1 AND state = 'lost'`, [this.id]);
    const wrong = this.#verdicts.filter(({ passed, failedCount }) => passed || failedCount !== failed);
    return {
      wrongResults: this.load.jobs - right.length,
      wrongVerdicts: wrong.length + 1 - summary.rows.length,
      lostLeases: lost.rows.length,
      repeats: this.ran - this.#names.size,
    };
  }

  async #workAs(machine: number): Promise<void> {
    const [workers, key] = [`/v1/queues/${this.id}/workers`, randomUUID()];
    const post = async (path: string, body: object): Promise<Reply> => {
      const { status, text } = await this.client.send(machine, { method: 'POST', path, key, body });
      const reply = JSON.parse(text) as Reply;
      if (status! >= 300 && !reply.noRecord) throw new Error(`Machine ${machine} got ${text}`);
      return reply;
    };
    const join = (): Promise<Reply> =>
      post(workers, { machine: String(machine), maxJobs: this.load.maxJobs });

    let worker = await join();
    for (let report = {}; ;) {
      const reply = await post(`${workers}/${worker.id}/next?wait=1`, report);
      report = {};
      if (reply.state === 'finished') return void this.#verdicts.push(reply);
      if (reply.noRecord) {
        this.rejoins++;
        worker = await join();
      } else if (reply.state === 'work') {
        if (this.deaths < this.#doomed) return this.#workAs(this.load.workers + ++this.deaths);
        await sleep(this.load.leaseMs);
        for (const { name } of reply.jobs) this.#names.add(name);
        this.ran += reply.jobs.length;
        report = {
          lease: reply.lease,
          results: reply.jobs.map(({ name }) => ({ name, passed: passes(name) })),
        };
      }
    }
  }
}
