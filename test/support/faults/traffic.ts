// Simulated clients that post jobs while replicas and Postgres are being killed. Each request has an idempotency key of
// its own, and is retried on one replica after another until it is acknowledged. In some sessions, the client then
// reports each job's actual size in the same way. Every reply is kept, so that audit.ts can compare the replies with
// what was stored.
import type { Answer, Call, RetryingClient } from './client.js';
import type { SessionKind } from './replay.js';

/** How many requests are in flight at once. */
const CLIENTS = 256;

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
  /**
   * The least and the most that corrections can have added to each machine's work when the job was placed. The first
   * counts those that were acknowledged before it was sent, and the second those sent before it was acknowledged.
   */
  added: { least: number[]; most: number[] };
}

/** A session, and every reply that its clients received. */
export interface SessionLog {
  id: string;
  kind: SessionKind;
  acknowledged: JobReply[];
  /** Whether each job gets an actual size. The audit needs two machines for that, where a row has both loads. */
  isCorrected: boolean;
  /** What corrections have added to each machine's work so far. Each array is replaced, and never changed. */
  added: { sent: number[]; acknowledged: number[] };
}

/** A job's name is its serial number. Its size follows from the name, so the audit can recompute it. */
export const sizeOf = (name: string): number => 1 + ((Number(name) * 7919) % 997);

/** An actual size is always larger, so that the corrections in flight give bounds on a machine's work. */
export const actualSizeOf = (name: string): number => sizeOf(name) + 1 + (Number(name) % 89);

export async function openSession(url: string, kind: SessionKind, isCorrected = false): Promise<SessionLog> {
  const { objective, policy, speeds } = kind;
  const machines = speeds.map((speed, i) => ({ name: String(i), speed }));
  const response = await fetch(`${url}/v1/sessions`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ objective, policy, machines }),
  });
  if (!response.ok) throw new Error(`No session was created: ${await response.text()}`);
  const { id } = (await response.json()) as { id: string };
  const nothing = speeds.map(() => 0);
  return { id, kind, acknowledged: [], isCorrected, added: { sent: nothing, acknowledged: nothing } };
}

export class Traffic {
  acknowledged = 0;
  corrections = 0;
  /** Requests whose reply was a replay, because an earlier attempt was stored without being acknowledged. */
  replays = 0;
  #sent = 0;
  #requests = 0;

  constructor(
    private readonly client: RetryingClient,
    private readonly sessionLogs: SessionLog[],
  ) {}

  /** Resolves once `total` jobs have been acknowledged, counting those of earlier calls, or all that were sent before `stop`. */
  async sendUpTo(total: number, stop?: AbortSignal): Promise<void> {
    const client = async (): Promise<void> => {
      while (this.#sent < total && !stop?.aborted) {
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
    const log = this.sessionLogs[requestNumber % this.sessionLogs.length]!;
    const jobs = names.map((name) => ({ name, size: sizeOf(name) }));
    const [route, body] = jobs.length > 1 ? ['jobs/batch', { jobs }] : ['jobs', jobs[0]!];

    const least = log.added.acknowledged;
    const answer = await this.#sendUntilAcknowledged(requestNumber, {
      method: 'POST',
      path: route,
      key: names[0]!,
      body,
    });
    const added = { least, most: log.added.sent };
    const parsed = JSON.parse(answer.text) as JobReply & { jobs?: JobReply[] };
    const replies = (parsed.jobs ?? [parsed]).map((reply) => ({ ...reply, added }));
    if (replies.map(({ name }) => name).join() !== names.join())
      throw new Error(`Job ${names[0]} got ${answer.text}`);
    log.acknowledged.push(...replies);
    this.acknowledged += replies.length;
    this.replays += Number(answer.replayed);
    if (log.isCorrected) await this.#correct(requestNumber, log, replies);
  }

  async #correct(requestNumber: number, { added }: SessionLog, replies: JobReply[]): Promise<void> {
    const withThese = (soFar: number[]): number[] => {
      const work = [...soFar];
      for (const { name, machine } of replies) work[Number(machine)]! += actualSizeOf(name) - sizeOf(name);
      return work;
    };
    const jobs = replies.map(({ seq, name }) => ({ seq, actualSize: actualSizeOf(name) }));
    const { seq, actualSize } = jobs[0]!;
    const [route, body] = jobs.length > 1 ? ['jobs', { jobs }] : [`jobs/${seq}`, { actualSize }];

    added.sent = withThese(added.sent);
    await this.#sendUntilAcknowledged(requestNumber, {
      method: 'PATCH',
      path: route,
      key: replies[0]!.name,
      body,
    });
    added.acknowledged = withThese(added.acknowledged);
    this.corrections += jobs.length;
  }

  /** The call's path is below that of the request's session. */
  async #sendUntilAcknowledged(requestNumber: number, call: Call): Promise<Answer> {
    const session = requestNumber % this.sessionLogs.length;
    const usual = Math.floor((session * this.client.replicas.length) / this.sessionLogs.length);
    const first = usual + Number(requestNumber % OTHER_REPLICA_EVERY === 0);
    const path = `/v1/sessions/${this.sessionLogs[session]!.id}/${call.path}`;
    const answer = await this.client.send(first, { ...call, path });
    if (answer.status === (call.method === 'POST' ? 201 : 200)) return answer;
    throw new Error(`Job ${call.key} got ${answer.text}`);
  }
}
