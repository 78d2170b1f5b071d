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

/** With this many calls waiting for a connection, new work is refused. More would only make each wait longer. */
const MAX_WAITING_CALLS = 2000;

/** How long a statement may wait for its turn at a row. It is above the lock timeout, so the next in line still runs. */
const MAX_TURN_WAIT_MS = 30_000;

export class Database implements Sql {
  readonly schema: string;
  readonly #address: Address;
  readonly #pool: Pool;
  readonly #prisma: PrismaClient;
  readonly #watchdog: Watchdog;
  /** For each row that a statement of `queryInTurn` is waiting for, whether that statement succeeds. */
  readonly #turns = new Map<string, Promise<boolean>>();

  constructor(
    url: string,
    readonly poolSize: number,
    private readonly log: Logger,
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
    this.#watchdog = new Watchdog(this.#address, this.#pool, log);
  }

  get uptime(): Uptime {
    return this.#watchdog.uptime;
  }

  async open(signal?: AbortSignal): Promise<void> {
    const destroySockets = (): void => this.#pool.destroySockets();
    signal?.addEventListener('abort', destroySockets);
    try {
      await migrate(this.#pool, this.#address.schema, this.log, signal);
    } catch (error) {
      throw startupError(this.#address, error);
    } finally {
      signal?.removeEventListener('abort', destroySockets);
    }
    this.#watchdog.start();
  }

  /** Refuses, with the cause, unless the database answers and takes writes. */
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
   * For a call that may wait long for a locked row. Only one call for each row spends a connection on that wait.
   * If it succeeds, the lock is free and the others all run. If it fails, the next one takes its place.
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
        // A refusal such as "no such session" says nothing against the connection, so the pool gets it back.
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

  /** For a call that needs a connection. A transaction that has one goes on under any load, since that frees it. */
  async #startWork<T>(call: () => Promise<T>): Promise<T> {
    if (this.#pool.waitingCount >= MAX_WAITING_CALLS) throw overloaded('database calls');
    return this.#reportFaults(call);
  }

  async #reportFaults<T>(call: () => Promise<T>): Promise<T> {
    if (this.#watchdog.fault === 'down') throw unavailable('down');
    try {
      return await call();
    } catch (error) {
      const fault = faultOf(error);
      if (!fault) throw error;
      this.uptime.interrupt();
      if (fault === 'readOnly') this.#watchdog.report(fault, error);
      else this.log.warn({ cause: causeOf(error) }, 'A database call failed');
      throw unavailable(fault);
    }
  }
}
