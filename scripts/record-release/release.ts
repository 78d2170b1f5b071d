// A built release as the recording sees it: a server to start and kill, and requests that can be written down.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Request {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  headers?: Record<string, string>;
  body?: string;
}

export interface Response {
  status: number;
  replayed: boolean;
  reply: unknown;
}

/** The requests to record, under the title of the test that will repeat them. */
export type Steps = Record<string, Request[]>;

export const get = (path: string, accept = 'application/json'): Request => ({
  method: 'GET',
  path,
  headers: { accept },
});

export function post(path: string, body: object | string, key?: string, textType = 'text/csv'): Request {
  const type = typeof body === 'string' ? textType : 'application/json';
  const headers = { 'content-type': type, ...(key && { 'idempotency-key': key }) };
  return { method: 'POST', path, headers, body: typeof body === 'string' ? body : JSON.stringify(body) };
}

export class Release {
  /** Every request that was carried out with an idempotency key, in order. */
  readonly keyedRequests: Request[] = [];

  constructor(
    private readonly checkout: string,
    private readonly databaseUrl: string,
    private readonly port: number,
  ) {}

  /** Runs the server while `work` does, and then kills it, so that its searches stay pending. */
  async whileRunning<T>(searchMs: number, work: () => Promise<T>): Promise<T> {
    const env = {
      DATABASE_URL: `${this.databaseUrl}?schema=released`,
      API_KEYS: 'ci:secret',
      PORT: `${this.port}`,
      SOLVER_TIME_LIMIT_MS: `${searchMs}`,
    };
    const server = spawn(process.execPath, [join(this.checkout, 'dist/main.js')], { env, stdio: 'ignore' });
    try {
      while (!(await this.send(get('/readyz')).catch(() => null))) await sleep(100);
      return await work();
    } finally {
      server.kill('SIGKILL');
      await once(server, 'exit');
    }
  }

  async send({ method, path, headers, body }: Request): Promise<Response> {
    const response = await fetch(`http://127.0.0.1:${this.port}${path}`, {
      method,
      headers: { authorization: 'Bearer secret', ...headers },
      body,
    });
    const isJson = response.headers.get('content-type')?.includes('json');
    const reply = await (isJson ? response.json() : response.text());
    return { status: response.status, replayed: response.headers.has('idempotent-replayed'), reply };
  }

  /** Sends a request that the scenario depends on, and throws if it is refused. */
  async carryOut<Reply = { id: string }>(request: Request): Promise<Reply> {
    const { status, reply } = await this.send(request);
    if (status >= 400) throw new Error(`${request.method} ${request.path} got ${JSON.stringify(reply)}`);
    if (request.headers?.['idempotency-key']) this.keyedRequests.push(request);
    return reply as Reply;
  }
}
