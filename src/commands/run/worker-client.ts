// This machine as a worker of its build's queue: the routes, and what their replies must look like.
import { randomUUID } from 'node:crypto';
import type { Results } from '../../queue/protocol/results.js';
import type { Verdict } from '../../queue/records.js';
import { isObject, tryJson } from '../../lists/json.js';
import { quote } from '../../refusal.js';
import type { Service } from './service-client.js';

/** In seconds, for requests that the exit code does not depend on. They are tried once. */
const BRIEF = { wait: 2, slack: 2 };

export type Offer =
  | { state: 'work'; lease: number; jobs: { name: string }[] }
  | { state: 'wait' }
  | ({ state: 'finished' } & Verdict);

export class Worker {
  private constructor(
    private readonly service: Service,
    readonly queueId: string,
    private readonly id: string,
    readonly round: number,
  ) {}

  /** Creates the queue, or finds the one that another runner of the build created. */
  static async join(service: Service, queue: object, joining: object, signal: AbortSignal): Promise<Worker> {
    const hasId = ({ id }: Record<string, unknown>): boolean => typeof id === 'string' && /^[\w-]+$/.test(id);
    const created = await service.ask({ method: 'POST', path: '/v1/queues', body: queue, signal });
    const { id: queueId } = replyIn<{ id: string }>(created, hasId);
    // With the key, a join whose reply was lost is not taken for a rerun.
    const headers = { 'idempotency-key': randomUUID() };
    const path = `/v1/queues/${queueId}/workers`;
    const joined = await service.ask({ method: 'POST', path, body: joining, headers, signal });
    const { id, round } = replyIn<{ id: string; round: number }>(joined, hasId);
    return new Worker(service, queueId, id, round);
  }

  get #path(): string {
    return `/v1/queues/${this.queueId}/workers/${this.id}`;
  }

  async next(results: Results | null, wait: number, signal: AbortSignal): Promise<Offer> {
    const path = `${this.#path}/next`;
    return replyIn(
      await this.service.ask({ method: 'POST', path, body: results ?? {}, wait, signal }),
      isOffer,
    );
  }

  /** Whether to stop. It is tried once, and given up soon, since the next one must come before the lease lapses. */
  async heartbeat(lease: number, wait: number, signal: AbortSignal): Promise<boolean> {
    const request = {
      path: `${this.#path}/heartbeat`,
      body: { lease },
      wait,
      slack: Math.max(wait, BRIEF.slack),
      signal,
    };
    const reply = await this.service.askOnce({ method: 'POST', ...request });
    return replyIn<{ stop: boolean }>(reply, ({ stop }) => typeof stop === 'boolean').stop;
  }

  /** If this fails, the lease lapses instead. */
  async leave(): Promise<void> {
    await this.service.askOnce({ method: 'DELETE', path: this.#path, slack: BRIEF.slack }).catch(() => {});
  }

  result(signal: AbortSignal): Promise<string> {
    const path = `/v1/queues/${this.queueId}/result?round=${this.round}`;
    return this.service.askOnce({ method: 'GET', path, ...BRIEF, signal });
  }

  chart(signal: AbortSignal): Promise<string> {
    return this.service.askOnce({ method: 'GET', path: `/v1/queues/${this.queueId}/schedule.svg`, signal });
  }
}

/** A lease with no names is refused, since most commands would then run everything. */
function isOffer({ state, lease, jobs, passed }: Record<string, unknown>): boolean {
  if (state === 'work')
    return Number.isInteger(lease) && Array.isArray(jobs) && jobs.length > 0 && jobs.every(isObject);
  return state === 'wait' || (state === 'finished' && typeof passed === 'boolean');
}

function replyIn<Reply>(text: string, isSound: (reply: Record<string, unknown>) => boolean): Reply {
  const reply = tryJson(text);
  if (isObject(reply) && isSound(reply)) return reply as Reply;
  throw new Error(`The service gave a reply that makes no sense here: ${quote(text)}. Check the URL.`);
}
