import pg from 'pg';
import type { Logger } from 'pino';
import { causeOf } from '../cause.js';

const INTERVAL_MS = 500;
const PATIENCE_MS = 2000;

/**
 * Asks the database twice a second whether it answers, on a connection of its own. That tells a frozen
 * server from a slow statement, so an outage fails requests quickly and a big delete may take its time.
 */
export class Watchdog {
  healthy = true;
  readonly #pool: pg.Pool;
  #probe: Promise<boolean> | null = null;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    connection: pg.PoolConfig,
    private readonly log: Logger,
    private readonly onFrozen: () => void,
  ) {
    this.#pool = new pg.Pool({
      ...connection,
      max: 1,
      connectionTimeoutMillis: PATIENCE_MS,
      query_timeout: PATIENCE_MS,
    });
    this.#pool.on('error', () => {});
  }

  start(): void {
    this.#timer = setInterval(() => void this.check(), INTERVAL_MS);
  }

  /** Whether the database answers now. Callers share one probe. */
  check(): Promise<boolean> {
    this.#probe ??= this.#ask().finally(() => (this.#probe = null));
    return this.#probe;
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await this.#pool.end();
  }

  async #ask(): Promise<boolean> {
    const started = performance.now();
    try {
      await this.#pool.query('SELECT 1');
      if (!this.healthy) this.log.info('The database answers again');
      this.healthy = true;
    } catch (error) {
      if (this.healthy) this.log.error({ cause: causeOf(error) }, 'The database does not answer');
      this.healthy = false;
      if (performance.now() - started > PATIENCE_MS / 2) this.onFrozen();
    }
    return this.healthy;
  }
}
