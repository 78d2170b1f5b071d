import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { causeOf } from '../cause.js';
import type { Address } from './connection/address.js';
import { Pool } from './connection/pool.js';
import { describeFault, faultOf } from './faults.js';
import { Uptime } from './uptime.js';

const TICK_MS = 500;
const MAX_SILENCE_MS = 2000;
/** A pooler with no free connection is just as silent as a frozen server. */
const MAX_SILENCE_BEHIND_POOLER_MS = 15_000;

type ReadinessFault = 'down' | 'readOnly' | null;

/**
 * Asks the database twice a second whether it answers and takes writes, on a connection of its own. That
 * tells a frozen server from a slow statement, so an outage fails requests quickly. A database that still
 * answers the watched pool is only busy, whatever becomes of the probe.
 */
export class Watchdog {
  fault: ReadinessFault = null;
  readonly uptime = new Uptime();
  readonly #probePool: Pool;
  #probe: Promise<void> | null = null;
  #mainPoolAnswered = false;
  /** Counted in ticks, so that a stall of this process is not held against the database. */
  #silenceMs = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    address: Address,
    private readonly mainPool: Pool,
    private readonly log: Logger,
  ) {
    this.#probePool = new Pool(address, 1);
    mainPool.on('connect', (connection) =>
      connection.on('drain', () => {
        this.#mainPoolAnswered = true;
        this.#silenceMs = 0;
        // A probe may have to wait, or find no connection, while requests are served.
        this.uptime.confirm();
      }),
    );
  }

  start(): void {
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
  }

  /** What is wrong now, or what was last known if the probe has to wait. Callers share one probe. */
  async check(): Promise<ReadinessFault> {
    const isBusy = this.#probe !== null && this.#mainPoolAnswered;
    if (!isBusy)
      await Promise.race([this.#ensureProbe(), sleep(MAX_SILENCE_MS + TICK_MS, null, { ref: false })]);
    return this.fault;
  }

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
      // After a failover, only a new connection finds the new primary.
      if (this.fault === 'readOnly') (await this.#probePool.acquire()).release(true);
      const { rows } = await this.#probePool.query<{ transaction_read_only: string }>(
        'SHOW transaction_read_only',
      );
      this.report(rows[0]!.transaction_read_only === 'on' ? 'readOnly' : null);
    } catch (error) {
      const isBusy = this.#mainPoolAnswered || faultOf(error) === 'busy';
      if (!isBusy && this.#timer) this.report('down', error);
    }
  }
}
