// How the simulated clients of a run with faults reach the service: a request is repeated on one replica after another,
// until it gets any answer but a 503.
import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

/** The pause between attempts. With MAX_ATTEMPTS, it lets a request survive an outage of two minutes. */
const RETRY_MS = 100;
const MAX_ATTEMPTS = 1200;

export interface Call {
  method: 'POST' | 'PATCH';
  path: string;
  key?: string;
  body: object;
}

export interface Answer {
  status?: number;
  replayed: boolean;
  text: string;
}

export class RetryingClient {
  /** Attempts that got a 503 or no answer. */
  failures = 0;
  readonly #open = new Set<Promise<Answer>>();
  readonly #agent = new Agent({ keepAlive: true, timeout: 60_000 });

  constructor(
    readonly replicas: { url: string }[],
    private readonly signal: AbortSignal,
  ) {}

  /** `first` is the index of the replica to try first. */
  send(first: number, call: Call): Promise<Answer> {
    const answer = this.#retry(first, call).finally(() => this.#open.delete(answer));
    this.#open.add(answer);
    return answer;
  }

  /** Resolves once every request that is open now has its answer. */
  async untilCaughtUp(): Promise<void> {
    await Promise.all(this.#open);
  }

  async #retry(first: number, call: Call): Promise<Answer> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      this.signal.throwIfAborted();
      const answer = await this.#attempt(this.replicas[(first + attempt) % this.replicas.length]!.url, call);
      if (answer && answer.status !== 503) return answer;
      this.failures++;
      if (attempt > 0) await sleep(RETRY_MS);
    }
    throw new Error(`${call.method} ${call.path} was never answered`);
  }

  /** Resolves to null if no answer came. It avoids `fetch`, which would use more processor time than the service. */
  #attempt(url: string, { method, path, key, body }: Call): Promise<Answer | null> {
    return new Promise((resolve) => {
      const headers = { 'content-type': 'application/json', ...(key && { 'idempotency-key': key }) };
      const sending = request(url + path, { method, headers, agent: this.#agent }, (response) => {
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
