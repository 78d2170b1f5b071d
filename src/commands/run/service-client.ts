// Requests to the service, each of which is safe to repeat.
import { once } from 'node:events';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { causeOf } from '../../cause.js';
import { isObject, tryJson } from '../../lists/json.js';
import { printMessage } from '../messages.js';
import type { QueueFlags } from './flags.js';

/** In seconds. The pause between tries doubles. */
const BACKOFF_SECONDS = { first: 0.1, max: 3 };
/** How long a reply may take beyond its wait: as long as the patience lasts, within these bounds. */
const GRACE_SECONDS = { min: 5, max: 30 };
const MIN_GZIP_BYTES = 2 ** 16;

/** A network error, a 429 or a 5xx: all that is worth another try, and all that may lead to a fallback. */
export class ServiceUnreachable extends Error {
  constructor(
    cause: string,
    readonly retryAfter = 0,
  ) {
    super(cause);
  }
}

export interface ServiceRequest {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  body?: object;
  headers?: OutgoingHttpHeaders;
  /** The seconds for which the service may hold it. */
  waitSeconds?: number;
  graceSeconds?: number;
  signal?: AbortSignal;
}

export class ServiceClient {
  constructor(private readonly flags: Pick<QueueFlags, 'url' | 'key' | 'patience'>) {}

  /** Tries until the patience is spent. */
  async request(request: ServiceRequest): Promise<string> {
    const { url, retrySeconds: retrySeconds } = this.flags;
    let deadline: number | undefined;
    for (let tries = 0; ; tries++) {
      try {
        return await this.requestOnce(request);
      } catch (error) {
        if (!(error instanceof ServiceUnreachable)) throw error;
        const now = performance.now() / 1000;
        const secondsLeft = (deadline ??= now + retrySeconds) - now;
        const problem = `The service at ${url} is out of reach (${error.message}).`;
        if (secondsLeft <= 0) throw new ServiceUnreachable(`${problem} Gave up after ${retrySeconds} s.`);
        if (tries === 1) printMessage(`${problem} Trying for up to ${retrySeconds} s.`);
        // At random, so that a build's runners do not all come back at once.
        const pause =
          Math.min(BACKOFF_SECONDS.max, BACKOFF_SECONDS.first * 2 ** tries) * (1 - Math.random() / 2);
        await sleep(1000 * Math.min(secondsLeft, error.retryAfter + pause), null, { signal: request.signal });
      }
    }
  }

  async requestOnce(request: ServiceRequest): Promise<string> {
    const {
      waitSeconds: wait = 0,
      graceSeconds: slack = Math.min(GRACE_SECONDS.max, Math.max(GRACE_SECONDS.min, this.flags.retrySeconds)),
    } = request;
    const timedOut = AbortSignal.timeout(Math.ceil(1000 * (wait + slack)));
    let response: IncomingMessage, body: string;
    try {
      response = await this.#send(request, AbortSignal.any([timedOut, request.signal ?? []].flat()));
      body = await text(response);
    } catch (error) {
      request.signal?.throwIfAborted();
      throw new ServiceUnreachable(timedOut.aborted ? 'no answer in time' : causeOf(error));
    }
    if (response.statusCode! >= 300) throw errorFor(response, body, this.flags.url);
    return body;
  }

  /** Not with fetch, which is slower to load than all the rest, and turns a redirected POST into a GET. */
  async #send(
    { method, path, body, waitSeconds: wait, ...request }: ServiceRequest,
    signal: AbortSignal,
  ): Promise<IncomingMessage> {
    const { url, key } = this.flags;
    const headers = { ...request.headers, ...(key && { authorization: `Bearer ${key}` }) };
    const target = new URL(url + path);
    if (wait !== undefined) target.searchParams.set('wait', String(wait));
    const http = await (target.protocol === 'https:' ? import('node:https') : import('node:http'));
    const outgoing = http.request(target, { method, headers, signal });
    const json = body && JSON.stringify(body);
    if (json) outgoing.setHeader('content-type', 'application/json');
    if (json && json.length >= MIN_GZIP_BYTES)
      outgoing.setHeader('content-encoding', 'gzip').end(gzipSync(json));
    else outgoing.end(json);
    // An error after the head has come shows in the body.
    outgoing.on('error', () => {});
    return ((await once(outgoing, 'response')) as [IncomingMessage])[0];
  }
}

function errorFor(
  { statusCode: status = 0, statusMessage, headers }: IncomingMessage,
  body: string,
  url: string,
): Error {
  const statusLine = `${status} ${statusMessage}`.trim();
  if (status === 429 || status >= 500)
    return new ServiceUnreachable(statusLine, Math.max(0, Number(headers['retry-after']) || 0));
  const problem = tryJson(body);
  if (!isObject(problem) || typeof problem.detail !== 'string' || problem.code === 'route_not_found') {
    const moved = headers.location ? `, and points to ${headers.location}` : '';
    return new Error(
      `${url} answered ${statusLine}${moved}. Is it the address of a Lastcall service that has queues?`,
    );
  }
  const messageByCode: Record<string, string> = {
    unauthorized: 'The service needs a valid key in LASTCALL_API_KEY.',
    queue_not_found: 'The queue was deleted while this runner worked on it. Run the build again.',
    worker_replaced:
      'Another runner joined with this --shard, and replaced this one. If it is another leg of a matrix, give each leg its own --suite.',
  };
  return new Error(messageByCode[String(problem.code)] ?? `The service refused: ${problem.detail}`);
}
