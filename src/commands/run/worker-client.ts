// This machine as a worker of its build's queue: the routes, and what their replies must look like.
import { randomUUID } from 'node:crypto';
import type { Results } from '../../queue/protocol/results.js';
import type { Verdict } from '../../queue/records.js';
import { isObject, tryJson } from '../../lists/json.js';
import { quote } from '../../refusal.js';
import type { ServiceClient } from './service-client.js';

/** In seconds, for requests that the exit code does not depend on. They are tried once. */
const BEST_EFFORT = { waitSeconds: 2, graceSeconds: 2 };

export type NextReply =
  | { state: 'work'; lease: number; jobs: { name: string }[] }
  | { state: 'wait' }
  | ({ state: 'finished' } & Verdict);

export class WorkerClient {
  private constructor(
    private readonly service: ServiceClient,
    readonly queueId: string,
    private readonly id: string,
    readonly round: number,
  ) {}

  /** Creates the queue, or finds the one that another runner of the build created. */
  static async join(
    service: ServiceClient,
    queue: object,
    worker: object,
    signal: AbortSignal,
  ): Promise<WorkerClient> {
    const hasId = ({ id }: Record<string, unknown>): boolean => typeof id === 'string' && /^[\w-]+$/.test(id);
    const created = await service.request({ method: 'POST', path: '/v1/queues', body: queue, signal });
    const { id: queueId } = parseReply<{ id: string }>(created, hasId);
    // With the key, a join whose reply was lost is not taken for a rerun.
    const headers = { 'idempotency-key': randomUUID() };
    const path = `/v1/queues/${queueId}/workers`;
    const joined = await service.request({ method: 'POST', path, body: worker, headers, signal });
    const { id, round } = parseReply<{ id: string; round: number }>(joined, hasId);
    return new WorkerClient(service, queueId, id, round);
  }

  get #path(): string {
    return `/v1/queues/${this.queueId}/workers/${this.id}`;
  }

  async next(results: Results | null, waitSeconds: number, signal: AbortSignal): Promise<NextReply> {
    const path = `${this.#path}/next`;
    return parseReply(
      await this.service.request({
        method: 'POST',
        path,
        body: results ?? {},
        waitSeconds: waitSeconds,
        signal,
      }),
      isNextReply,
    );
  }

  /** Whether to stop. It is tried once, and given up soon, since the next one must come before the lease lapses. */
  async heartbeat(lease: number, waitSeconds: number, signal: AbortSignal): Promise<boolean> {
    const request = {
      path: `${this.#path}/heartbeat`,
      body: { lease },
      waitSeconds,
      graceSeconds: Math.max(waitSeconds, BEST_EFFORT.graceSeconds),
      signal,
    };
    const reply = await this.service.requestOnce({ method: 'POST', ...request });
    return parseReply<{ stop: boolean }>(reply, ({ stop }) => typeof stop === 'boolean').stop;
  }

  /** If this fails, the lease lapses instead. */
  async leave(): Promise<void> {
    await this.service
      .requestOnce({ method: 'DELETE', path: this.#path, graceSeconds: BEST_EFFORT.graceSeconds })
      .catch(() => {});
  }

  result(signal: AbortSignal): Promise<string> {
    const path = `/v1/queues/${this.queueId}/result?round=${this.round}`;
    return this.service.requestOnce({ method: 'GET', path, ...BEST_EFFORT, signal });
  }

  chart(signal: AbortSignal): Promise<string> {
    return this.service.requestOnce({
      method: 'GET',
      path: `/v1/queues/${this.queueId}/schedule.svg`,
      signal,
    });
  }
}

/** A lease with no names is refused, since most commands would then run everything. */
function isNextReply({ state, lease, jobs, passed }: Record<string, unknown>): boolean {
  if (state === 'work')
    return Number.isInteger(lease) && Array.isArray(jobs) && jobs.length > 0 && jobs.every(isObject);
  return state === 'wait' || (state === 'finished' && typeof passed === 'boolean');
}

function parseReply<Reply>(text: string, isValid: (reply: Record<string, unknown>) => boolean): Reply {
  const reply = tryJson(text);
  if (isObject(reply) && isValid(reply)) return reply as Reply;
  throw new Error(`The service gave a reply that makes no sense here: ${quote(text)}. Check the URL.`);
}
