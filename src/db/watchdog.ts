import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { causeOf } from '../cause.js';
import type { Address } from './connection/address.js';
import { Pool } from './connection/pool.js';
import { describeFault, faultOf } from './faults.js';
import { Uptime } from './uptime.js';

const TICK_MS = 500;
const PATIENCE_MS = 2000;
/** A pooler with no free connection is just as silent as a frozen server. */
const PATIENCE_BEHIND_POOLER_MS = 15_000;

type State = 'down' | 'readOnly' | null;

/**
 * Asks the database twice a second whether it answers and takes writes, on a connection of its own. That
 * tells a frozen server from a slow statement, so an outage fails requests quickly. A database that still
 * answers the watched pool is only busy, whatever becomes of the probe.
 */
export class Watchdog {
  fault: State = null;
  readonly uptime = new Uptime();
  readonly #own: Pool;
  #probe: Promise<void> | null = null;
  #heardSinceProbe = false;
  /** Counted in ticks, so that a stall of this process is not held against the database. */
  #silenceMs = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    address: Address,
    private readonly watched: Pool,
    private readonly log: Logger,
  ) {
    this.#own = new Pool(address, 1);
    watched.on('connect', (connection) =>
      connection.on('drain', () => {
        this.#heardSinceProbe = true;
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
  async check(): Promise<State> {
    const isBusy = this.#probe !== null && this.#heardSinceProbe;
    if (!isBusy) await Promise.race([this.#ask(), sleep(PATIENCE_MS + TICK_MS, null, { ref: false })]);
    return this.fault;
  }

  report(fault: State, error?: unknown): void {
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
    this.#own.cut();
    await this.#own.close();
  }

  #tick(): void {
    if (!this.#probe) return void this.#ask();
    this.#silenceMs += TICK_MS;
    if (this.#silenceMs < (this.watched.isBehindPooler ? PATIENCE_BEHIND_POOLER_MS : PATIENCE_MS)) return;
    this.report('down', `Silent for ${this.#silenceMs} ms`);
    this.#own.cut();
    this.watched.cut();
  }

  #ask(): Promise<void> {
    return (this.#probe ??= this.#runProbe().finally(() => (this.#probe = null)));
  }

  async #runProbe(): Promise<void> {
    [this.#heardSinceProbe, this.#silenceMs] = [false, 0];
    try {
      // After a failover, only a new connection finds the new primary.
      if (this.fault === 'readOnly') (await this.#own.take()).release(true);
      const { rows } = await this.#own.query<{ transaction_read_only: string }>('SHOW transaction_read_only');
      this.report(rows[0]!.transaction_read_only === 'on' ? 'readOnly' : null);
    } catch (error) {
      const isBusy = this.#heardSinceProbe || faultOf(error) === 'busy';
      if (!isBusy && this.#timer) this.report('down', error);
    }
  }
}
