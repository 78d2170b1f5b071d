// The queue API as one runner uses it. The service calls a runner that has joined a queue a worker, and a batch of jobs
// assigned to a worker a lease. lease-loop.ts describes the order of the calls.
//
// Every reply is validated, so that a wrong URL or a proxy's login page cannot be taken for a pass.
import { randomUUID } from 'node:crypto';
import type { QueueResult } from '../../http/schemas/queues.js';
import type { NextReply } from '../../queue/protocol/leases.js';
import type { Results } from '../../queue/protocol/results.js';
import { isObject, tryJson } from '../../lists/json.js';
import { allSettled } from './executor.js';
import type { ServiceClient } from './service-client.js';

/**
 * The timeouts of requests that the exit code does not depend on, which are tried only once. If they are raised, a
 * runner takes longer to exit when the service is slow.
 */
const BEST_EFFORT = { waitSeconds: 2, graceSeconds: 2 };

const hasId = ({ id }: Record<string, unknown>): boolean => typeof id === 'string' && /^[\w-]+$/.test(id);

/** Creates the queue, or finds the one that another runner of the build created. Returns its id. */
async function findQueue(service: ServiceClient, queue: object, signal: AbortSignal): Promise<string> {
  const parse = jsonIf<{ id: string }>(hasId);
  return (await service.request({ method: 'POST', path: '/v1/queues', body: queue, signal, parse })).id;
}

export class WorkerClient {
  queueId = '';
  /** Which attempt at the build this worker joined. A number above 1 means a rerun. */
  round = 0;
  #id = '';
  /** The latest lease whose results the service has acknowledged. */
  #reportedLease: number | undefined;
  /** Without an idempotency key, the service would take a repeated join for a rerun. */
  readonly #joinKey = randomUUID();

  private constructor(
    private readonly service: ServiceClient,
    private readonly requests: { queue: object; worker: object },
  ) {}

  /** Finds or creates the queue, and joins it once for each of the requests in `workers`. */
  static async joinAll(
    service: ServiceClient,
    queue: object,
    workers: object[],
    signal: AbortSignal,
  ): Promise<WorkerClient[]> {
    const queueId = await findQueue(service, queue, signal);
    const clients = workers.map((worker) => new WorkerClient(service, { queue, worker }));
    await allSettled(clients.map((client) => client.#join(queueId, signal)));
    return clients;
  }

  /** Repeats the creation and the join. Whichever of them the database still has is simply found again. */
  async rejoin(signal: AbortSignal): Promise<void> {
    this.#reportedLease = undefined;
    await this.#join(await findQueue(this.service, this.requests.queue, signal), signal);
  }

  async #join(queueId: string, signal: AbortSignal): Promise<void> {
    const { id, round } = await this.service.request({
      method: 'POST',
      path: `/v1/queues/${queueId}/workers`,
      body: this.requests.worker,
      headers: { 'idempotency-key': this.#joinKey },
      signal,
      parse: jsonIf<{ id: string; round: number }>(hasId),
    });
    [this.queueId, this.#id, this.round] = [queueId, id, round];
  }

  get #path(): string {
    return `/v1/queues/${this.queueId}/workers/${this.#id}`;
  }

  /**
   * Reports the results of the previous lease, if there was one, and asks what to do next. Throws `NoRecord` if the
   * database has lost anything that this worker has told it.
   */
  async next(results: Results | null, waitSeconds: number, signal: AbortSignal): Promise<NextReply> {
    const path = `${this.#path}/next`;
    const body = { ...results, reported: this.#reportedLease };
    const parse = jsonIf<NextReply>(isNextReply);
    const reply = await this.service.request({ method: 'POST', path, body, waitSeconds, signal, parse });
    this.#reportedLease = results?.lease ?? this.#reportedLease;
    return reply;
  }

  /**
   * Keeps the lease alive, and returns true if the service wants it stopped. A heartbeat has a short timeout and no
   * retry, because the next heartbeat must arrive before the lease expires.
   */
  async heartbeat(lease: number, waitSeconds: number, signal: AbortSignal): Promise<boolean> {
    const request = {
      path: `${this.#path}/heartbeat`,
      body: { lease },
      waitSeconds,
      graceSeconds: Math.max(waitSeconds, BEST_EFFORT.graceSeconds),
      signal,
      parse: jsonIf<{ stop: boolean }>(({ stop }) => typeof stop === 'boolean'),
    };
    return (await this.service.requestOnce({ method: 'POST', ...request })).stop;
  }

  /** Hands this worker's jobs back to the queue. A failure is ignored, since the lease then expires by itself. */
  async leave(): Promise<void> {
    await this.service
      .requestOnce({
        method: 'DELETE',
        path: this.#path,
        graceSeconds: BEST_EFFORT.graceSeconds,
        parse: String,
      })
      .catch(() => {});
  }

  /** The statistics of the finished round. */
  result(signal: AbortSignal): Promise<QueueResult> {
    const path = `/v1/queues/${this.queueId}/result?round=${this.round}`;
    const parse = jsonIf<QueueResult>(({ machines }) => Array.isArray(machines));
    return this.service.requestOnce({ method: 'GET', path, ...BEST_EFFORT, signal, parse });
  }

  /** An SVG chart of which jobs ran on which machine. */
  chart(signal: AbortSignal): Promise<string> {
    return this.service.requestOnce({
      method: 'GET',
      path: `/v1/queues/${this.queueId}/schedule.svg`,
      signal,
      parse: (body) => (/^(<\?xml.*?>\s*)?<svg/.test(body) ? body : undefined),
    });
  }
}

/** A lease with no jobs is invalid, because most test commands run every test when they are given no names. */
function isNextReply({ state, lease, jobs, passed }: Record<string, unknown>): boolean {
  if (state === 'work')
    return Number.isInteger(lease) && Array.isArray(jobs) && jobs.length > 0 && jobs.every(isObject);
  return state === 'wait' || (state === 'finished' && typeof passed === 'boolean');
}

/** A parser for a reply that must be a JSON object for which `isValid` holds. */
function jsonIf<Reply>(
  isValid: (reply: Record<string, unknown>) => boolean,
): (body: string) => Reply | undefined {
  return (body) => {
    const reply = tryJson(body);
    return isObject(reply) && isValid(reply) ? (reply as Reply) : undefined;
  };
}
