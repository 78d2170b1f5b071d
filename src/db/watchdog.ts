// Detects that the database is down, frozen or read-only, so that requests fail quickly instead of hanging.
//
// A request cannot tell a frozen server from a slow statement. So twice a second the watchdog sends a probe, a trivial
// query on a connection of its own, which also asks whether the server accepts writes. If the probe stays unanswered
// for too long, the watchdog declares the database down, and drops every connection, which fails the calls in flight.
//
// The main pool is the one that serves requests. For as long as it gets answers, the database is merely busy, even if
// the probe is delayed or cannot connect.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { causeOf } from '../cause.js';
import type { Address } from './connection/address.js';
import { Pool } from './connection/pool.js';
import { describeFault, faultOf } from './faults.js';
import { Uptime } from './uptime.js';

/** The time between probes. Raising it delays noticing an outage, and requires raising MAX_GAP_MS in uptime.ts. */
const TICK_MS = 500;

/** After this long with no answer, the database counts as down. Raising it makes requests hang for longer. */
const MAX_SILENCE_MS = 2000;

/** The same limit behind a pooler such as PgBouncer, which is just as silent when it has no free connection. */
const MAX_SILENCE_BEHIND_POOLER_MS = 15_000;

/** Why the database is not ready, or null if it is. */
type ReadinessFault = 'down' | 'readOnly' | null;

export class Watchdog {
  fault: ReadinessFault = null;
  readonly uptime = new Uptime();
  readonly #probePool: Pool;
  /** The probe in flight, if any. */
  #probe: Promise<void> | null = null;
  /** Whether the main pool has had an answer since the latest probe began. */
  #mainPoolAnswered = false;
  /** Counted in ticks and not by the clock, so that a stall of this process is not blamed on the database. */
  #silenceMs = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    address: Address,
    private readonly mainPool: Pool,
    private readonly log: Logger,
  ) {
    this.#probePool = new Pool(address, 1);
    mainPool.on('connect', (connection) =>
      // The driver emits 'drain' when every query on a connection has been answered.
      connection.on('drain', () => {
        this.#mainPoolAnswered = true;
        this.#silenceMs = 0;
        // This counts as uptime too, since a probe may be delayed or find no connection while requests are served.
        this.uptime.confirm();
      }),
    );
  }

  start(): void {
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
  }

  /**
   * Probes the database and returns its fault. Concurrent callers share one probe. If a probe is already waiting on a
   * database that is merely busy, this returns the last known state at once.
   */
  async check(): Promise<ReadinessFault> {
    const isBusy = this.#probe !== null && this.#mainPoolAnswered;
    if (!isBusy)
      await Promise.race([this.#ensureProbe(), sleep(MAX_SILENCE_MS + TICK_MS, null, { ref: false })]);
    return this.fault;
  }

  /** Records the database's state, and logs it if it has changed. */
  report(fault: ReadinessFault, error?: unknown): void {
    if (fault) this.uptime.interrupt();
    else this.uptime.confirm();
    if (fault === this.fault) return;
    this.fault = fault;
    if (!fault) this.log.info('The database is ready again');
    else this.log.error({ cause: error && causeOf(error) }, describeFault(fault));
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#probePool.destroySockets();
    await this.#probePool.close();
  }

  #tick(): void {
    if (!this.#probe) return void this.#ensureProbe();
    this.#silenceMs += TICK_MS;
    if (this.#silenceMs < (this.mainPool.isBehindPooler ? MAX_SILENCE_BEHIND_POOLER_MS : MAX_SILENCE_MS))
      return;
    this.report('down', `Silent for ${this.#silenceMs} ms`);
    this.#probePool.destroySockets();
    this.mainPool.destroySockets();
  }

  #ensureProbe(): Promise<void> {
    return (this.#probe ??= this.#runProbe().finally(() => (this.#probe = null)));
  }

  async #runProbe(): Promise<void> {
    [this.#mainPoolAnswered, this.#silenceMs] = [false, 0];
    try {
      // After a failover only a new connection reaches the new primary, so close the old connection first.
      if (this.fault === 'readOnly') (await this.#probePool.acquire()).release(true);
      const { rows } = await this.#probePool.query<{ transaction_read_only: string }>(
        'SHOW transaction_read_only',
      );
      this.report(rows[0]!.transaction_read_only === 'on' ? 'readOnly' : null);
    } catch (error) {
      const isBusy = this.#mainPoolAnswered || faultOf(error) === 'busy';
      // There is no timer after `stop`, which itself makes the probe fail.
      if (!isBusy && this.#timer) this.report('down', error);
    }
  }
}
