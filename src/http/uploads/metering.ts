// Charges a body to the memory budget, from its first byte to the end of its reply, and cuts off a client
// that sits on its share. Only bytes that have come are charged, so a promise of more holds up nobody.
import { Transform, type TransformCallback } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { onRequestEnd } from '../request-end.js';
import { waitForEarlierReplies } from '../guards/pipelining.js';
import { MemoryBudget } from './memory-budget.js';

/** Eight of the largest lists are worked on at once. */
const BUDGET_BYTES = 8 * LIMITS.listBytes;

/** Once a list is read, a row of a few bytes has become a job of hundreds. */
const MEMORY_PER_LIST_BYTE = 50;

/** Single jobs come by the thousand each second, and are not worth a meter. */
const UNMETERED_JSON_BYTES = 2 ** 14;

export function meterBodies(app: FastifyInstance): void {
  const budget = new MemoryBudget<BodyMeter>(BUDGET_BYTES);
  app.addHook('preParsing', (request, reply, payload, done) => {
    if (!needsMeter(request)) return done();
    const meter = new BodyMeter(reply, budget);
    payload.on('error', (error) => meter.destroy(error)).pipe(meter);
    onRequestEnd(reply, () => {
      meter.close();
      // The rest of a refused body must be read, or the next request on the connection would never be.
      request.raw.unpipe().resume();
    });
    done(null, meter);
  });
}

function needsMeter({ headers, routeOptions }: FastifyRequest): boolean {
  if (!headers['content-type']) return false;
  return !(Number(headers['content-length']) <= UNMETERED_JSON_BYTES) || !!routeOptions.config.readsLists;
}

class BodyMeter extends Transform {
  readonly #sending = new StallDetector();
  readonly #reading = new StallDetector();
  readonly #checks = setInterval(() => this.#check(), STALL_CHECK_MS).unref();
  #bytes = 0;
  #isClosed = false;

  constructor(
    private readonly reply: FastifyReply,
    private readonly budget: MemoryBudget<BodyMeter>,
  ) {
    super();
    this.on('error', () => {}); // Fastify listens only while it reads.
  }

  override _transform(chunk: Buffer, _encoding: string, pass: TransformCallback): void {
    this.#bytes += chunk.length;
    this.#charge(this.#bytes).then(() => pass(null, chunk), pass);
  }

  override _flush(pass: TransformCallback): void {
    if (this.reply.routeOptions.config.readsLists) this.#awaitTurn().then(() => pass(), pass);
    else pass();
  }

  close(): void {
    this.#isClosed = true;
    clearInterval(this.#checks);
    this.budget.release(this);
  }

  async #awaitTurn(): Promise<void> {
    // Or it would hold its share for as long as the requests ahead of it take.
    await waitForEarlierReplies(this.reply);
    await this.#charge(Math.min(MEMORY_PER_LIST_BYTE * this.#bytes, LIMITS.listBytes));
  }

  async #charge(bytes: number): Promise<void> {
    if (this.#isClosed) throw new DOMException('The request is over.', 'AbortError');
    await this.budget.grow(this, bytes);
  }

  #check(): void {
    const { socket } = this.reply.request.raw;
    const hasArrived = this.writableEnded;
    this.#sending.check(this.#bytes, hasArrived || this.budget.isWaiting(this));
    this.#reading.check(socket.bytesWritten - socket.writableLength, socket.writableLength === 0);

    const isBlockingOthers = this.budget.isBlockingOthers(this);
    if (isBlockingOthers && this.#reading.isSlow) socket.destroy();
    else if (this.#sending.isSilent || (isBlockingOthers && this.#sending.isSlow)) {
      const detail = `The body stalled after ${this.#bytes} bytes. Send it again, without a pause.`;
      this.destroy(new Refusal('request_timeout', detail));
    }
  }
}

/** How often a client's progress is looked at. */
export const STALL_CHECK_MS = 5000;

/** 20 s with no byte. */
const MAX_SILENT_CHECKS = 4;

/** 10 s at under 16 KiB a second, which only matters while others wait. */
const MAX_SLOW_CHECKS = 2;
const SLOW_BYTES = 80 * 2 ** 10;

/** Tells a client that has stalled from one that is merely on a slow line. */
export class StallDetector {
  #bytes = 0;
  #silentChecks = 0;
  #slowChecks = 0;

  /** `bytes` counts all that has moved. Time in which the service was not waiting for the client is excused. */
  check(bytes: number, isExcused: boolean): void {
    const moved = isExcused ? Infinity : bytes - this.#bytes;
    this.#bytes = bytes;
    this.#silentChecks = moved === 0 ? this.#silentChecks + 1 : 0;
    this.#slowChecks = moved < SLOW_BYTES ? this.#slowChecks + 1 : 0;
  }

  get isSilent(): boolean {
    return this.#silentChecks >= MAX_SILENT_CHECKS;
  }

  get isSlow(): boolean {
    return this.#slowChecks >= MAX_SLOW_CHECKS;
  }
}
