// Simulated clients that post jobs while replicas and Postgres are being killed. Each request has an idempotency key of
// its own, and is retried on one replica after another until it is acknowledged. Every reply is kept, so that audit.ts
// can compare the replies with what was stored.
import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SessionKind } from './replay.js';

/** How many requests are in flight at once. */
const CLIENTS = 256;
/** The pause between attempts. With MAX_ATTEMPTS, it lets a request survive an outage of two minutes. */
const RETRY_MS = 100;
const MAX_ATTEMPTS = 1200;

/** One request in this many is a batch, with enough jobs for the service to give it a transaction of its own. */
const BATCH_EVERY = 601;
const BATCH_JOBS = 250;

/** One request in this many avoids its session's usual replica, so that two replicas race for the session. */
const OTHER_REPLICA_EVERY = 997;

export interface JobReply {
  seq: number;
  name: string;
  size: number;
  machine: string;
  start: number;
  finish: number;
}

/** A session, and every reply that its clients received. */
export interface SessionLog {
  id: string;
  kind: SessionKind;
  acknowledged: JobReply[];
}

/** A job's name is its serial number. Its size follows from the name, so the audit can recompute it. */
export const sizeOf = (name: string): number => 1 + ((Number(name) * 7919) % 997);

export async function openSession(url: string, kind: SessionKind): Promise<SessionLog> {
  const { objective, policy, speeds } = kind;
  const machines = speeds.map((speed, i) => ({ name: String(i), speed }));
  const response = await fetch(`${url}/v1/sessions`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ objective, policy, machines }),
  });
  if (!response.ok) throw new Error(`No session was created: ${await response.text()}`);
  const { id } = (await response.json()) as { id: string };
  return { id, kind, acknowledged: [] };
}

export class Traffic {
  acknowledged = 0;
  /** Attempts that got a 503 or no answer. */
  failures = 0;
  /** Requests whose reply was a replay, because an earlier attempt was stored without being acknowledged. */
  replays = 0;
  #sent = 0;
  #requests = 0;
  readonly #agent = new Agent({ keepAlive: true, timeout: 60_000 });

  constructor(
    private readonly replicas: { url: string }[],
    private readonly sessionLogs: SessionLog[],
    private readonly signal: AbortSignal,
  ) {}

  /** Resolves once `total` jobs have been acknowledged, counting those of earlier calls. */
  async sendUpTo(total: number): Promise<void> {
    const client = async (): Promise<void> => {
      while (this.#sent < total) {
        const requestNumber = ++this.#requests;
        const length = Math.min(requestNumber % BATCH_EVERY === 0 ? BATCH_JOBS : 1, total - this.#sent);
        await this.#deliver(
          requestNumber,
          Array.from({ length }, () => String(this.#sent++)),
        );
      }
    };
    await Promise.all(Array.from({ length: CLIENTS }, client));
  }

  async #deliver(requestNumber: number, names: string[]): Promise<void> {
    const session = requestNumber % this.sessionLogs.length;
    const { id, acknowledged } = this.sessionLogs[session]!;
    const jobs = names.map((name) => ({ name, size: sizeOf(name) }));
    const [route, body] = jobs.length > 1 ? ['jobs/batch', { jobs }] : ['jobs', jobs[0]!];
    const usual = Math.floor((session * this.replicas.length) / this.sessionLogs.length);
    const first = usual + Number(requestNumber % OTHER_REPLICA_EVERY === 0);

    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      this.signal.throwIfAborted();
      const { url } = this.replicas[(first + attempt) % this.replicas.length]!;
      const answer = await this.#post(`${url}/v1/sessions/${id}/${route}`, names[0]!, body);
      if (answer?.status === 201) {
        const parsed = JSON.parse(answer.text) as JobReply & { jobs?: JobReply[] };
        const replies = parsed.jobs ?? [parsed];
        if (replies.map(({ name }) => name).join() !== names.join())
          throw new Error(`Job ${names[0]} got ${answer.text}`);
        acknowledged.push(...replies);
        this.acknowledged += replies.length;
        this.replays += Number(answer.replayed);
        return;
      }
      if (answer && answer.status !== 503) throw new Error(`Job ${names[0]} got ${answer.text}`);
      this.failures++;
      if (attempt > 0) await sleep(RETRY_MS);
    }
    throw new Error(`Job ${names[0]} was never acknowledged`);
  }

  /** Resolves to null if no answer came. It avoids `fetch`, which would use more processor time than the service. */
  #post(
    url: string,
    key: string,
    body: object,
  ): Promise<{ status?: number; replayed: boolean; text: string } | null> {
    return new Promise((resolve) => {
      const headers = { 'content-type': 'application/json', 'idempotency-key': key };
      const sending = request(url, { method: 'POST', headers, agent: this.#agent }, (response) => {
        let text = '';
        const replayed = 'idempotent-replayed' in response.headers;
        response
          .on('data', (part) => (text += part))
          .on('end', () => resolve({ status: response.statusCode, replayed, text }))
          .on('error', () => resolve(null));
      });
      sending.on('timeout', () => sending.destroy()).on('error', () => resolve(null));
      sending.end(JSON.stringify(body));
    });
  }
}
