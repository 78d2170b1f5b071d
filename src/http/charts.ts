import type { FastifyInstance, FastifyReply } from 'fastify';
import pLimit from 'p-limit';
import { overloaded } from '../refusal.js';
import { sendSvg, whileConnected } from './sending.js';

declare module 'fastify' {
  interface FastifyInstance {
    chartSlots: ChartSlots;
  }
}

/** Each chart holds all its jobs in memory while it is drawn. */
const MAX_CONCURRENT_CHARTS = 2;
const MAX_WAITING = 64;

type DrawChart = (signal: AbortSignal) => Promise<string>;

class ChartSlots {
  readonly #limit = pLimit(MAX_CONCURRENT_CHARTS);
  /** Only those whose client is still there. */
  readonly #waiting = new Set<() => void>();

  async run(draw: DrawChart, signal: AbortSignal): Promise<string> {
    signal.throwIfAborted();
    if (this.#waiting.size >= MAX_WAITING) throw overloaded('charts');
    const stopWaiting = (): void => void this.#waiting.delete(stopWaiting);
    this.#waiting.add(stopWaiting);
    signal.addEventListener('abort', stopWaiting);
    return this.#limit(() => {
      stopWaiting();
      signal.throwIfAborted();
      return draw(signal);
    });
  }
}

/** Makes the charts of all routes take turns. */
export function limitCharts(app: FastifyInstance): void {
  app.decorate('chartSlots', new ChartSlots());
}

/** Runs `draw`, which also reads what it draws, in its turn. Its signal aborts when the client leaves. */
export async function sendChart(reply: FastifyReply, draw: DrawChart): Promise<FastifyReply> {
  return sendSvg(reply, await reply.server.chartSlots.run(draw, whileConnected(reply)));
}
