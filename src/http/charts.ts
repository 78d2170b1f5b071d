// Limits how many charts are drawn at once. A chart holds all its jobs in memory while it is drawn, and a session may
// have a million, so a burst of requests for charts could exhaust the memory. The other requests wait in order, and
// get 503 if too many are waiting.
import type { FastifyInstance, FastifyReply } from 'fastify';
import pLimit from 'p-limit';
import type { Reserve } from '../heap.js';
import { overloaded } from '../refusal.js';
import { sendSvg, whileConnected } from './sending.js';

declare module 'fastify' {
  interface FastifyInstance {
    chartSlots: ChartSlots;
  }
}

/** Raising this draws more charts in parallel, and raises the peak memory in proportion. */
const MAX_CONCURRENT_CHARTS = 2;

/** How many requests may wait for a slot. Raising it trades 503s for longer waits. */
const MAX_WAITING = 64;

type DrawChart = (reserve: Reserve, signal: AbortSignal) => Promise<string>;

class ChartSlots {
  readonly #limit = pLimit(MAX_CONCURRENT_CHARTS);
  /**
   * One entry for each waiting request whose client is still connected. p-limit's own count would include the
   * requests that were abandoned, since it cannot remove them from its queue.
   */
  readonly #waiting = new Set<() => void>();

  async run(draw: () => Promise<string>, signal: AbortSignal): Promise<string> {
    signal.throwIfAborted();
    if (this.#waiting.size >= MAX_WAITING) throw overloaded('charts');
    const stopWaiting = (): void => void this.#waiting.delete(stopWaiting);
    this.#waiting.add(stopWaiting);
    signal.addEventListener('abort', stopWaiting);
    return this.#limit(() => {
      stopWaiting();
      signal.throwIfAborted();
      return draw();
    });
  }
}

/** Gives the app one set of slots, which all routes that draw a chart share. */
export function limitCharts(app: FastifyInstance): void {
  app.decorate('chartSlots', new ChartSlots());
}

/**
 * Waits for a free slot, runs `draw` and sends its SVG. `draw` should also load its data, so that the limit covers
 * that memory. Its signal aborts when the client disconnects.
 */
export async function sendChart(reply: FastifyReply, draw: DrawChart): Promise<FastifyReply> {
  const { chartSlots, heap } = reply.server;
  const signal = whileConnected(reply);
  return sendSvg(reply, await chartSlots.run(() => heap.during((reserve) => draw(reserve, signal)), signal));
}
