// The HTTP client with which `lastcall run` calls the Lastcall service. It adds the API key, applies timeouts, and
// retries with exponential backoff. Every request sent through it must be safe to repeat, because a reply can be lost
// after the service has acted.
import { once } from 'node:events';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { printMessage } from '../messages.js';
import type { QueueFlags } from './flags.js';
import { proxyAgent } from './proxy-agent.js';
import { proxyFor } from './proxy-settings.js';
import { connectionError, replyError, ServiceUnreachable, SuspectSetup } from './service-errors.js';
import { WaitLimit } from './wait-limit.js';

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

/** A long poll that was cut off, and that may succeed with the shorter wait that it will now get. */
class PollCutOff extends ServiceUnreachable {}

const nowInSeconds = (): number => performance.now() / 1000;

export interface ServiceRequest<Reply> {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  body?: object;
  headers?: OutgoingHttpHeaders;
  /** For a long poll, how long the service may hold the request before it answers. */
  waitSeconds?: number;
  /** How much longer than `waitSeconds` the reply may take before the request times out. */
  graceSeconds?: number;
  signal?: AbortSignal;
  /** Reads the body of a successful reply. Returns undefined if it is not one that the service would send. */
  parse: (body: string) => Reply | undefined;
}

export class ServiceClient {
  readonly #proxy: URL | null;
  readonly #waitLimit = new WaitLimit();
  /** Once the service has answered, this runner's settings are known to be right, so a `SuspectSetup` is an outage. */
  #hasAnswered = false;

  constructor(private readonly flags: Pick<QueueFlags, 'url' | 'key' | 'retrySeconds'>) {
    this.#proxy = proxyFor(new URL(flags.url), process.env);
  }

  /** Retries an unreachable service until `retrySeconds` after the first failure. */
  async request<Reply>(request: ServiceRequest<Reply>): Promise<Reply> {
    const { retrySeconds } = this.flags;
    let deadline: number | undefined;
    for (let tries = 0; ;) {
      try {
        return await this.requestOnce(request);
      } catch (error) {
        if (!(error instanceof ServiceUnreachable)) throw error;
        const now = nowInSeconds();
        const secondsLeft = (deadline ??= now + retrySeconds) - now;
        // This cannot go on for long, since each cut at least halves the wait.
        if (error instanceof PollCutOff) continue;
        const problem = this.#describe(error);
        // A wrong setting is thrown as a plain Error, so that --fallback does not hide it in build after build.
        const blamesSetup = error instanceof SuspectSetup && !this.#hasAnswered;
        if (blamesSetup && !error.isWorthRetrying) throw new Error(problem);
        if (secondsLeft <= 0) {
          const message = `${problem} Gave up after ${retrySeconds} s.`;
          throw blamesSetup ? new Error(message) : new ServiceUnreachable(message);
        }
        if (tries === 1) printMessage(`${problem} Trying for up to ${retrySeconds} s.`);
        // The pause is shortened by a random amount, so that a build's runners do not all retry at the same moment.
        const pause =
          Math.min(BACKOFF_SECONDS.max, BACKOFF_SECONDS.first * 2 ** tries++) * (1 - Math.random() / 2);
        await sleep(1000 * Math.min(secondsLeft, error.retryAfter + pause), null, { signal: request.signal });
      }
    }
  }

  #describe(error: ServiceUnreachable): string {
    const route = this.#proxy ? ` through the proxy ${this.#proxy.host}` : '';
    const remedy = error instanceof SuspectSetup ? ` ${error.remedy}` : '';
    return `The service at ${this.flags.url} is out of reach${route} (${error.message}).${remedy}`;
  }

  /** Makes one try. A long poll gets a shorter wait than it asks for if earlier ones were cut off. */
  async requestOnce<Reply>(request: ServiceRequest<Reply>): Promise<Reply> {
    if (request.waitSeconds === undefined) return this.#exchange(request);
    const start = nowInSeconds();
    const waitSeconds = this.#waitLimit.apply(request.waitSeconds, start);
    try {
      return await this.#exchange({ ...request, waitSeconds });
    } catch (error) {
      const now = nowInSeconds();
      const mayBeCut = error instanceof ServiceUnreachable && error.retryAfter === 0;
      if (mayBeCut && this.#waitLimit.shorten(waitSeconds, now - start, now))
        throw new PollCutOff(error.message);
      throw error;
    }
  }

  async #exchange<Reply>(request: ServiceRequest<Reply>): Promise<Reply> {
    const defaultGrace = Math.min(GRACE_SECONDS.max, Math.max(GRACE_SECONDS.min, this.flags.retrySeconds));
    const { waitSeconds = 0, graceSeconds = defaultGrace } = request;
    const timedOut = AbortSignal.timeout(Math.ceil(1000 * (waitSeconds + graceSeconds)));
    let response: IncomingMessage, body: string;
    try {
      response = await this.#send(request, AbortSignal.any([timedOut, request.signal ?? []].flat()));
      body = await text(response);
    } catch (error) {
      request.signal?.throwIfAborted();
      throw timedOut.aborted ? new ServiceUnreachable('no answer in time') : connectionError(error);
    }
    const reply = response.statusCode! < 300 ? request.parse(body) : undefined;
    if (reply === undefined) throw replyError(response, body, this.flags.url);
    this.#hasAnswered = true;
    return reply;
  }

  /**
   * Uses node:http, because `fetch` takes longer to load than all the rest of the command, and turns a redirected POST
   * into a GET.
   */
  async #send(
    { method, path, body, waitSeconds, ...request }: ServiceRequest<unknown>,
    signal: AbortSignal,
  ): Promise<IncomingMessage> {
    const { url, key } = this.flags;
    const headers = { ...request.headers, ...(key && { authorization: `Bearer ${key}` }) };
    const target = new URL(url + path);
    if (waitSeconds !== undefined) target.searchParams.set('wait', String(waitSeconds));
    const http = await (target.protocol === 'https:' ? import('node:https') : import('node:http'));
    const agent = this.#proxy ? await proxyAgent(this.#proxy, target, signal) : undefined;
    const outgoing = http.request(target, { method, headers, signal, agent });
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
