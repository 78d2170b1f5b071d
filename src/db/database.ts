// The service's access to Postgres. Every single statement goes through Prisma's client: `withPrisma` for its model
// API, and `query` for SQL that the model API cannot express. Only `transaction` uses the driver, on the same pool.
//
// A failure that is the database's, and no bug of ours, reaches the caller as a `database_unavailable` refusal.
import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import type { Logger } from 'pino';
import { causeOf } from '../cause.js';
import { overloaded, Refusal } from '../refusal.js';
import { type Address, readAddress } from './connection/address.js';
import { Pool } from './connection/pool.js';
import { startupError, faultOf, unavailable } from './faults.js';
import { PrismaClient } from './generated/client.js';
import { migrate } from './migrate.js';
import type { Uptime } from './uptime.js';
import { Watchdog } from './watchdog.js';

/** Runs hand-written SQL, alone or inside a transaction. */
export interface Sql {
  /** The quoted schema. Every table is named with it, since PgBouncer does not keep a search path. */
  readonly schema: string;
  query<Row>(text: string, values: unknown[]): Promise<Row[]>;
}

export interface Transaction extends Sql {
  /** For a statement that is run so often that planning it each time would cost more than running it. */
  queryPrepared<Row>(text: string, values: unknown[]): Promise<Row[]>;
}

/** With this many calls waiting for a connection, new work is refused. Raising it only makes each call wait longer. */
const MAX_WAITING_CALLS = 2000;

/**
 * How long a call of `inTurn` may wait for the calls ahead of it. This is above the lock timeout of 20 s, so the next
 * call in line still runs after the first has timed out. Raising it keeps requests waiting longer for a stuck row.
 */
const MAX_TURN_WAIT_MS = 30_000;

export class Database implements Sql {
  readonly schema: string;
  readonly #address: Address;
  readonly #pool: Pool;
  readonly #prisma: PrismaClient;
  readonly #watchdog: Watchdog;
  /** For each row that a call of `inTurn` is working on, a promise of whether that call succeeds. */
  readonly #turns = new Map<string, Promise<boolean>>();

  constructor(
    url: string,
    readonly poolSize: number,
    private readonly log: Logger,
    /** Tells whether a full disk is why the database is down. That can be known only of the embedded one. */
    isDiskFull = (): boolean => false,
  ) {
    this.#address = readAddress(url);
    const { schema } = this.#address;
    this.schema = pg.escapeIdentifier(schema);
    this.#pool = new Pool(this.#address, poolSize);
    this.#prisma = new PrismaClient({
      adapter: new PrismaPg(this.#pool, { schema }),
      // Any other format makes Prisma capture a stack trace for every call.
      errorFormat: 'minimal',
    });
    this.#watchdog = new Watchdog(this.#address, this.#pool, log, isDiskFull);
  }

  get uptime(): Uptime {
    return this.#watchdog.uptime;
  }

  /** Applies any missing migrations, and starts watching the database's health. */
  async open(signal?: AbortSignal): Promise<void> {
    for (const warning of this.#address.warnings) this.log.warn(warning);
    const destroySockets = (): void => this.#pool.destroySockets();
    signal?.addEventListener('abort', destroySockets);
    try {
      await migrate(this.#pool, this.#address.schema, this.log, signal);
    } catch (error) {
      throw startupError(this.#address, error);
    } finally {
      signal?.removeEventListener('abort', destroySockets);
    }
    await this.#watchdog.start();
  }

  /** Throws a refusal that names the cause, unless the database answers and accepts writes. */
  async requireReady(): Promise<void> {
    const fault = await this.#watchdog.check();
    if (fault) throw unavailable(fault);
  }

  /** For single statements only. Prisma's own transactions would bypass the settings of `Connection`. */
  withPrisma<T>(call: (prisma: PrismaClient) => Promise<T>): Promise<T> {
    return this.#startWork(() => call(this.#prisma));
  }

  /** Prisma calls this method unsafe because it cannot see how the text was made. Users' data is only ever in `values`. */
  query<Row>(text: string, values: unknown[]): Promise<Row[]> {
    return this.withPrisma((prisma) => prisma.$queryRawUnsafe<Row[]>(text, ...values));
  }

  /**
   * Runs a call that may wait a long time for a locked row. `row` is any string that identifies that row.
   *
   * Only one call for each row spends a connection on the wait, and the others wait in memory. If that call succeeds,
   * the lock is free, and the others all run. If it fails, the next one takes its place.
   */
  async inTurn<T>(row: string, call: () => Promise<T>): Promise<T> {
    const deadline = performance.now() + MAX_TURN_WAIT_MS;
    for (let ahead = this.#turns.get(row); ahead; ahead = this.#turns.get(row)) {
      if (await ahead) return call();
      if (performance.now() > deadline) throw unavailable('locked');
    }
    const result = call().finally(() => this.#turns.delete(row));
    this.#turns.set(
      row,
      result.then(
        () => true,
        () => false,
      ),
    );
    return result;
  }

  /** This uses the driver, because one of Prisma's interactive transactions can half-commit when it times out. */
  async transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const connection = await this.#startWork(() => this.#pool.acquire());
    const outcome = await connection.releaseAfter(async () => {
      // BEGIN is sent together with the first statement, which reports its failure.
      const begun = connection.begin();
      begun.catch(() => {});
      const run = async <Row>(statement: pg.QueryConfig): Promise<Row[]> =>
        (await this.#reportFaults(() => Promise.all([begun, connection.query(statement)])))[1].rows as Row[];
      try {
        const result = await work({
          schema: this.schema,
          query: (text, values) => run({ text, values }),
          queryPrepared: (text, values) => run({ text, values, name: connection.preparedNameFor(text) }),
        });
        await run({ text: 'COMMIT' });
        return { result };
      } catch (error) {
        // After a refusal such as "no such session" the connection is still sound, so roll back and let the pool reuse
        // it. Any other error makes `releaseAfter` close the connection.
        if (!(error instanceof Refusal) || error.code === 'database_unavailable') throw error;
        await run({ text: 'ROLLBACK' });
        return { refusal: error };
      }
    });
    if (outcome.refusal) throw outcome.refusal;
    return outcome.result;
  }

  async close(): Promise<void> {
    await Promise.all([this.#watchdog.stop(), this.#prisma.$disconnect(), this.#pool.close()]);
  }

  /**
   * Runs a call that needs a new connection, unless too many are waiting for one. The statements of a running
   * transaction skip this limit, because finishing the transaction is what frees its connection.
   */
  async #startWork<T>(call: () => Promise<T>): Promise<T> {
    if (this.#pool.waitingCount >= MAX_WAITING_CALLS) throw overloaded('database calls');
    return this.#reportFaults(call);
  }

  /** Runs a call, and turns a failure of the database into a `database_unavailable` refusal. */
  async #reportFaults<T>(call: () => Promise<T>): Promise<T> {
    if (this.#watchdog.outage) throw unavailable(this.#watchdog.outage);
    try {
      return await call();
    } catch (error) {
      const fault = faultOf(error);
      if (!fault) throw error;
      this.uptime.interrupt();
      if (fault === 'readOnly') this.#watchdog.report(fault, error);
      else this.log.warn({ cause: causeOf(error) }, 'A database call failed');
      // If the watchdog has dropped the call's connection, it knows the reason.
      throw unavailable(this.#watchdog.outage ?? fault);
    }
  }
}
