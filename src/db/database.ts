import { Socket } from 'node:net';
import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import type { Logger } from 'pino';
import { causeOf } from '../cause.js';
import { overloaded } from '../refusal.js';
import { isOutage, unavailable } from './faults.js';
import { PrismaClient } from './generated/client.js';
import { migrate } from './migrate.js';
import { Watchdog } from './watchdog.js';

/** Runs hand-written SQL, alone or inside a transaction. */
export interface Sql {
  /** The quoted schema. Every table is named with it, since PgBouncer does not keep a search path. */
  readonly schema: string;
  query<Row>(text: string, values: unknown[]): Promise<Row[]>;
}

const MOST_WAITING_CALLS = 2000;

/** Postgres's own timeouts fire before the client's. The last frees the locks of a frozen replica. */
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '15s';
  SET LOCAL statement_timeout = '20s'; SET LOCAL idle_in_transaction_session_timeout = '5s'`;

/** One pool, shared by Prisma and the write path. An outage surfaces as a `database_unavailable` refusal. */
export class Database implements Sql {
  readonly schema: string;
  readonly #schemaName: string;
  readonly #pool: pg.Pool;
  readonly #prisma: PrismaClient;
  readonly #watchdog: Watchdog;
  readonly #sockets = new Set<Socket>();

  constructor(
    private readonly url: string,
    readonly poolSize: number,
    private readonly log: Logger,
  ) {
    this.#schemaName = new URL(url).searchParams.get('schema') ?? 'public';
    this.schema = pg.escapeIdentifier(this.#schemaName);
    const connection = {
      connectionString: url,
      application_name: 'lastcall',
      stream: () => this.#newSocket(),
    };
    this.#pool = new pg.Pool({
      ...connection,
      max: poolSize,
      connectionTimeoutMillis: 5000,
      query_timeout: 30_000,
    });
    // A lost connection also fails the query on it. Unheard, the event would end the process.
    this.#pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
    this.#prisma = new PrismaClient({ adapter: new PrismaPg(this.#pool, { schema: this.#schemaName }) });
    this.#watchdog = new Watchdog(connection, log, () => this.#dropConnections());
  }

  async open(): Promise<void> {
    await migrate(this.url, this.#schemaName);
    this.#watchdog.start();
  }

  answers(): Promise<boolean> {
    return this.#watchdog.check();
  }

  withPrisma<T>(call: (prisma: PrismaClient) => Promise<T>): Promise<T> {
    return this.#guard(() => call(this.#prisma));
  }

  async query<Row>(text: string, values: unknown[]): Promise<Row[]> {
    return (await this.#guard(() => this.#pool.query(text, values))).rows as Row[];
  }

  /** On the driver, because Prisma's interactive transactions can half-commit when they time out. */
  async transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    const client = await this.#guard(() => this.#pool.connect());
    const query = async <Row>(text: string, values: unknown[]): Promise<Row[]> =>
      (await this.#guard(() => client.query(text, values))).rows as Row[];
    try {
      await query(BEGIN, []);
      const result = await work({ schema: this.schema, query });
      await query('COMMIT', []);
      client.release();
      return result;
    } catch (error) {
      // Closing the connection rolls back, and works where a ROLLBACK would hang.
      client.release(true);
      throw error;
    }
  }

  async close(): Promise<void> {
    const impatience = setTimeout(() => this.#dropConnections(), 2000);
    await Promise.all([this.#watchdog.stop(), this.#prisma.$disconnect(), this.#pool.end()]);
    clearTimeout(impatience);
    this.#dropConnections();
  }

  async #guard<T>(call: () => Promise<T>): Promise<T> {
    if (!this.#watchdog.healthy) throw unavailable();
    if (this.#pool.waitingCount >= MOST_WAITING_CALLS) throw overloaded('database calls');
    try {
      return await call();
    } catch (error) {
      if (!isOutage(error)) throw error;
      this.log.warn({ cause: causeOf(error) }, 'A database call failed');
      throw unavailable();
    }
  }

  #newSocket(): Socket {
    const socket = new Socket();
    this.#sockets.add(socket);
    return socket.once('close', () => this.#sockets.delete(socket));
  }

  #dropConnections(): void {
    for (const socket of this.#sockets) socket.destroy();
  }
}
