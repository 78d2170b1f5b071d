// Charges each request body to the memory budget (memory-budget.ts), and cuts off clients that stall.
//
// The body passes through a BodyMeter, which reserves memory for each chunk before passing it on, and so pauses the
// upload while the budget is full. The reserved memory, called the request's share, is held until the reply has been
// sent. Only bytes that have arrived are charged, so a large Content-Length alone blocks nobody.
//
// A client could still block others by taking a share and then stalling. So its progress is checked on a timer:
// - A client that sends nothing for 20 s gets 408.
// - While others wait for memory, a client that sends slowly for 10 s gets 408, and one that reads its reply slowly
//   for 10 s is disconnected.
import { Transform, type TransformCallback } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { onRequestEnd } from '../request-end.js';
import { reserveForRequest } from '../sending.js';
import { waitForEarlierReplies } from '../guards/pipelining.js';
import { MemoryBudget } from './memory-budget.js';

/** The most memory that all bodies share. It fits eight of the largest lists. Raising it admits more uploads at once. */
const MAX_BUDGET_BYTES = 8 * LIMITS.listBytes;

/**
 * The heap that one byte of a long body needs while its request is served: for the parsed strings, which may take two
 * bytes for each character, and for their copies on the way to Postgres. Raising it refuses smaller bodies.
 */
const HEAP_PER_BYTE = 5;

/**
 * The bytes of memory that each byte of a job list needs once it is parsed: a row of a few bytes becomes a job of
 * hundreds. Raising it lets fewer medium-sized lists be parsed at once.
 */
const MEMORY_PER_LIST_BYTE = 50;

/**
 * A JSON body of up to this many bytes is not metered. Single jobs arrive by the thousand each second, and are too
 * small to be worth a stream and a timer each. Raising it exempts larger bodies from the budget and the stall checks.
 */
const UNMETERED_JSON_BYTES = 2 ** 14;

/**
 * How often a client's progress is checked. The three limits below count these intervals, so raising it gives a
 * stalled client longer.
 */
const STALL_CHECK_MS = 5000;

/** A client is silent after this many checks in a row with no byte (20 s). Raising it tolerates longer pauses. */
const MAX_SILENT_CHECKS = 4;

/** A client is slow after this many slow intervals in a row (10 s). Raising it makes others wait longer. */
const MAX_SLOW_CHECKS = 2;

/** An interval with fewer bytes than this is slow (16 KiB/s). Raising it cuts off clients on faster connections too. */
const MIN_BYTES_PER_CHECK = 80 * 2 ** 10;

export function meterBodies(app: FastifyInstance): void {
  // On a small heap fewer uploads are admitted at once, so that the others wait here instead of being refused.
  const budget = new MemoryBudget<BodyMeter>(
    Math.min(MAX_BUDGET_BYTES, app.heap.capacity / (HEAP_PER_BYTE + 1)),
  );
  app.addHook('preParsing', (request, reply, payload, done) => {
    if (!needsMeter(request)) return done();
    const meter = new BodyMeter(reply, budget);
    payload.on('error', (error) => meter.destroy(error)).pipe(meter);
    onRequestEnd(reply, () => {
      meter.close();
      // Discard the unread rest of a refused body. Otherwise Node would never reach the next request on the
      // connection.
      request.raw.unpipe().resume();
    });
    done(null, meter);
  });
}

function needsMeter({ headers, routeOptions }: FastifyRequest): boolean {
  if (!headers['content-type']) return false;
  if (routeOptions.config.readsLists) return true;
  // With no Content-Length the comparison is false, so a body of unknown length is metered.
  const isSmall = Number(headers['content-length']) <= UNMETERED_JSON_BYTES;
  return !isSmall;
}

/** Passes one request's body through unchanged, and holds that request's share of the budget. */
class BodyMeter extends Transform {
  readonly #upload = new StallDetector();
  readonly #download = new StallDetector();
  readonly #timer = setInterval(() => this.#cutOffIfStalled(), STALL_CHECK_MS).unref();
  #bytes = 0;
  #isClosed = false;

  constructor(
    private readonly reply: FastifyReply,
    private readonly budget: MemoryBudget<BodyMeter>,
  ) {
    super();
    // Fastify listens for errors only while it reads, and an error with no listener would end the process.
    this.on('error', () => {});
  }

  override _transform(chunk: Buffer, _encoding: string, proceed: TransformCallback): void {
    this.#bytes += chunk.length;
    this.#charge(this.#bytes).then(() => proceed(null, chunk), proceed);
  }

  override _flush(proceed: TransformCallback): void {
    this.#reserveForParsing().then(() => proceed(), proceed);
  }

  close(): void {
    this.#isClosed = true;
    clearInterval(this.#timer);
    this.budget.release(this);
  }

  /**
   * Once the whole body has arrived, reserves the heap that parsing it will take. A job list's share first grows to cover
   * the parsed jobs, up to the largest share.
   */
  async #reserveForParsing(): Promise<void> {
    const { readsLists } = this.reply.routeOptions.config;
    const jobBytes = readsLists ? Math.min(MEMORY_PER_LIST_BYTE * this.#bytes, LIMITS.listBytes) : 0;
    if (readsLists) {
      // A pipelined list waits first. Otherwise it would hold the larger share for as long as the earlier requests take.
      await waitForEarlierReplies(this.reply);
      await this.#charge(jobBytes);
    }
    reserveForRequest(this.reply)(jobBytes + HEAP_PER_BYTE * this.#bytes);
  }

  async #charge(bytes: number): Promise<void> {
    if (this.#isClosed) throw new DOMException('The request is over.', 'AbortError');
    await this.budget.grow(this, bytes);
  }

  #cutOffIfStalled(): void {
    const { socket } = this.reply.request.raw;
    const hasArrived = this.writableEnded;
    this.#upload.check(this.#bytes, hasArrived || this.budget.isWaiting(this));
    const unsentBytes = socket.writableLength;
    this.#download.check(socket.bytesWritten - unsentBytes, unsentBytes === 0);

    const isBlockingOthers = this.budget.isBlockingOthers(this);
    if (isBlockingOthers && this.#download.isSlow) socket.destroy();
    else if (this.#upload.isSilent || (isBlockingOthers && this.#upload.isSlow)) {
      const detail = `The body stalled after ${this.#bytes} bytes. Send it again, without a pause.`;
      this.destroy(new Refusal('request_timeout', detail));
    }
  }
}

/** Tracks the progress of one direction of a transfer, to tell whether the client is silent or slow. */
class StallDetector {
  #bytes = 0;
  #silentChecks = 0;
  #slowChecks = 0;

  /**
   * Records one interval. `bytes` is the total transferred so far. An interval is exempt if the service was not
   * waiting for the client, and then counts as fast.
   */
  check(bytes: number, isExempt: boolean): void {
    const moved = isExempt ? Infinity : bytes - this.#bytes;
    this.#bytes = bytes;
    this.#silentChecks = moved === 0 ? this.#silentChecks + 1 : 0;
    this.#slowChecks = moved < MIN_BYTES_PER_CHECK ? this.#slowChecks + 1 : 0;
  }

  get isSilent(): boolean {
    return this.#silentChecks >= MAX_SILENT_CHECKS;
  }

  get isSlow(): boolean {
    return this.#slowChecks >= MAX_SLOW_CHECKS;
  }
}
