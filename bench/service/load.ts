// The load generator: it posts single jobs with autocannon, and measures their rate and latency.
import { randomUUID } from 'node:crypto';
import autocannon from 'autocannon';
import { randomSizes } from '../../test/support/instances.js';
import type { Target } from './targets.js';

export interface Load {
  /** The paths of the sessions to post to. */
  sessions: string[];
  connections?: number;
  /** Stop after this many jobs, instead of after `SECONDS`. */
  amount?: number;
  /** A header that gets a fresh value in each request. */
  uniqueHeader?: string;
}

export interface Measurement {
  /** Jobs a second. */
  rate: number;
  /** The 99th percentile of the latency, in milliseconds. */
  p99: number;
}

export const SECONDS = Number(process.env.BENCH_SECONDS ?? 5);

export const sizesWithThreeDecimals = (count: number): number[] =>
  randomSizes(count, 10n ** 6n, 'service').map((size) => Number(size) / 1000);

const SIZES = sizesWithThreeDecimals(1024);

export function p99Of(latencies: number[]): number {
  return latencies.toSorted((a, b) => a - b)[Math.floor(0.99 * latencies.length)]!;
}

/** Posts jobs as fast as they are answered. Each connection has its own share of the sessions. */
export async function measure(
  { url }: Target,
  { sessions, connections = 64, amount, uniqueHeader }: Load,
): Promise<Measurement> {
  const addHeader = (request: autocannon.Request): autocannon.Request => ({
    ...request,
    headers: { ...request.headers, [uniqueHeader!]: randomUUID() },
  });
  let clients = 0;
  const latencies: number[] = [];
  let [first, last] = [Infinity, 0];
  const result = await autocannon({
    url,
    connections,
    duration: SECONDS,
    timeout: 30,
    ...(amount && { amount }),
    setupClient(client) {
      const share = clients++;
      const requests = Array.from({ length: 16 }, (_, i) => ({
        method: 'POST' as const,
        path: `${sessions[(share + i * connections) % sessions.length]}/jobs`,
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ size: SIZES[(16 * share + i) % SIZES.length] }),
        ...(uniqueHeader && { setupRequest: addHeader }),
      }));
      client.setRequests(requests);
      // Time the replies here, because autocannon rounds its own figures to whole milliseconds and whole seconds.
      client.on('response', (_status, _bytes, milliseconds) => {
        latencies.push(milliseconds);
        last = performance.now();
        first = Math.min(first, last - milliseconds);
      });
    },
  });
  if (result.non2xx + result.errors > 0)
    throw new Error(`${result.non2xx + result.errors} requests to ${url} failed`);
  return {
    rate: (1000 * latencies.length) / (last - first),
    p99: p99Of(latencies),
  };
}
