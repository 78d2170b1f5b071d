// The HTTP client with which `lastcall run` calls the Lastcall service. It adds the API key, applies timeouts, and
// retries with exponential backoff. Every request sent through it must be safe to repeat, because a reply can be lost
// after the service has acted.
import { once } from 'node:events';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { causeOf } from '../../cause.js';
import { isObject, tryJson } from '../../lists/json.js';
import { printMessage } from '../messages.js';
import type { QueueFlags } from './flags.js';

/**
 * The pause between tries starts at `first` and doubles up to `max`. Higher values put less load on a struggling
 * service, but make runners slower to notice that it is back.
 */
const BACKOFF_SECONDS = { first: 0.1, max: 3 };
/**
 * The bounds of a request's default grace period, which is otherwise the value of --patience. Higher values tolerate a
 * slower service, but take longer to notice a dead connection.
 */
const GRACE_SECONDS = { min: 5, max: 30 };
/** A body of at least this length is compressed. If it is raised, longer lists of jobs are sent uncompressed. */
const MIN_GZIP_BYTES = 2 ** 16;

/**
 * A network error, a timeout, a 429, a 5xx or a replica that is too old. Only these failures are retried, and only these can make a runner fall
 * back to a fixed split.
 */
export class ServiceUnreachable extends Error {
  constructor(
    cause: string,
    /** The seconds that the service asked for in a Retry-After header. */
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
  /** For a long poll, how long the service may hold the request before it answers. */
  waitSeconds?: number;
  /** How much longer than `waitSeconds` the reply may take before the request times out. */
  graceSeconds?: number;
  signal?: AbortSignal;
}

export class ServiceClient {
  constructor(private readonly flags: Pick<QueueFlags, 'url' | 'key' | 'retrySeconds'>) {}

  /** Returns the reply's body. Retries an unreachable service until `retrySeconds` after the first failure. */
  async request(request: ServiceRequest): Promise<string> {
    const { url, retrySeconds } = this.flags;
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
        // The pause is shortened by a random amount, so that a build's runners do not all retry at the same moment.
        const pause =
          Math.min(BACKOFF_SECONDS.max, BACKOFF_SECONDS.first * 2 ** tries) * (1 - Math.random() / 2);
        await sleep(1000 * Math.min(secondsLeft, error.retryAfter + pause), null, { signal: request.signal });
      }
    }
  }

  /** Returns the reply's body, with no retry. Throws for a status of 300 or above. */
  async requestOnce(request: ServiceRequest): Promise<string> {
    const defaultGrace = Math.min(GRACE_SECONDS.max, Math.max(GRACE_SECONDS.min, this.flags.retrySeconds));
    const { waitSeconds = 0, graceSeconds = defaultGrace } = request;
    const timedOut = AbortSignal.timeout(Math.ceil(1000 * (waitSeconds + graceSeconds)));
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

  /**
   * Uses node:http, because `fetch` takes longer to load than all the rest of the command, and turns a redirected POST
   * into a GET.
   */
  async #send(
    { method, path, body, waitSeconds, ...request }: ServiceRequest,
    signal: AbortSignal,
  ): Promise<IncomingMessage> {
    const { url, key } = this.flags;
    const headers = { ...request.headers, ...(key && { authorization: `Bearer ${key}` }) };
    const target = new URL(url + path);
    if (waitSeconds !== undefined) target.searchParams.set('wait', String(waitSeconds));
    const http = await (target.protocol === 'https:' ? import('node:https') : import('node:http'));
    const outgoing = http.request(target, { method, headers, signal });
    const json = body && JSON.stringify(body);
    if (json) outgoing.setHeader('content-type', 'application/json');
    if (json && json.length >= MIN_GZIP_BYTES)
      outgoing.setHeader('content-encoding', 'gzip').end(gzipSync(json));
    else outgoing.end(json);
    // Without a listener, an error after the reply's headers would crash the process. Such an error is reported when
    // the body is read.
    outgoing.on('error', () => {});
    return ((await once(outgoing, 'response')) as [IncomingMessage])[0];
  }
}

/** Turns a reply with an error status into an error whose message tells the user what to do. */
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
  // During an upgrade, the next try may reach a replica that knows the field.
  if (problem.code === 'invalid_field' && problem.detail.includes('has an unknown field'))
    return new ServiceUnreachable('it runs an older release than this lastcall.mjs');
  const messageByCode: Record<string, string> = {
    unauthorized: 'The service needs a valid key in LASTCALL_API_KEY.',
    queue_not_found: 'The queue was deleted while this runner worked on it. Run the build again.',
    worker_broken: problem.detail,
    worker_replaced:
      'Another runner joined with this --shard, and replaced this one. If it is another leg of a matrix, give each leg its own --suite. This also happens if a job failed here, and this runner then fell silent while others began the build afresh.',
  };
  return new Error(messageByCode[String(problem.code)] ?? `The service refused: ${problem.detail}`);
}
