// A Postgres connection whose statements always run under Lastcall's own settings, such as the time zone and timeouts.
//
// A direct connection applies the settings once, for its whole session. That does not work behind a pooler such as
// PgBouncer, which may run each transaction on a different backend (a Postgres server process): session settings would
// be lost to us, and would leak to other programs. So behind a pooler every statement runs in a transaction that starts
// with SET LOCAL. The extra commands are pipelined with the statement, and cost no further round trip.
import { hash } from 'node:crypto';
import pg from 'pg';
import { requireChannelBinding } from './channel-binding.js';

/** These override whatever the server, the database, the role or the URL has set. */
const SETTINGS = {
  // Prisma's adapter writes and reads times as if they were ISO and UTC.
  timezone: 'UTC',
  datestyle: 'ISO',
  bytea_output: 'hex',
  idle_session_timeout: '0',
  // These two expire before the client's own timeout of 30 s (see pool.ts), so a statement that the client has
  // abandoned never keeps running on the server.
  lock_timeout: '20s',
  statement_timeout: '25s',
  // If a replica of the service freezes inside a transaction, this releases its locks.
  idle_in_transaction_session_timeout: '5s',
};

const ISOLATION = 'ISOLATION LEVEL READ COMMITTED';

export class Connection extends pg.Client {
  /** The backend's process id, as the server reported it at the login. A pooler reports an invented one. */
  declare private readonly processID: number;
  /** Returns the connection to the pool, or closes it if the argument is true. The pool assigns this function. */
  declare release: pg.PoolClient['release'];
  isBehindPooler = false;
  #beginSql = `BEGIN ${ISOLATION}`;
  readonly #verifyChannelBinding: (() => void) | null;

  constructor(config?: pg.ClientConfig) {
    super({ ...config, pipeline: true });
    this.#verifyChannelBinding = config?.enableChannelBinding ? requireChannelBinding(this) : null;
    // An 'error' event with no listener would end the process. It can be ignored, because a lost connection also fails
    // the query that is running on it.
    this.on('error', () => {});
  }

  /** Detects a pooler and applies the settings. The pool calls this once, after the login. */
  async initialize(): Promise<void> {
    this.#verifyChannelBinding?.();
    const { rows } = await this.query<{ pid: number; transactionTimeout: string | null }>(
      `SELECT pg_backend_pid() AS pid, current_setting('transaction_timeout', true) AS "transactionTimeout"`,
    );
    const { pid, transactionTimeout } = rows[0]!;
    // The setting transaction_timeout exists only from Postgres 17, and reads as null before that.
    const settings = { ...SETTINGS, ...(transactionTimeout !== null && { transaction_timeout: '0' }) };
    const setCommands = (scope: string): string[] =>
      Object.entries(settings).map(([name, value]) => `SET ${scope} ${name} = '${value}'`);

    this.isBehindPooler = pid !== this.processID;
    if (this.isBehindPooler) this.#beginSql = [this.#beginSql, ...setCommands('LOCAL')].join(';');
    else
      await this.query(
        [`SET SESSION CHARACTERISTICS AS TRANSACTION ${ISOLATION}`, ...setCommands('SESSION')].join(';'),
      );
  }

  begin(): Promise<unknown> {
    return this.query(this.#beginSql);
  }

  /**
   * The name under which to prepare a statement, so that Postgres keeps its plan. There is no name behind a pooler,
   * because the next use may reach a backend on which the statement was never prepared.
   */
  preparedNameFor(statement: string): string | undefined {
    return this.isBehindPooler ? undefined : hash('sha1', statement);
  }

  /** Runs one statement. Behind a pooler, it is wrapped in a transaction that applies the settings. */
  async queryInOwnTransaction(
    statement: string | pg.QueryConfig,
    values?: unknown[],
  ): Promise<pg.QueryResult> {
    if (!this.isBehindPooler) return this.query(statement, values);
    // Corking the socket sends BEGIN, the statement and COMMIT in one write.
    this.connection.stream.cork();
    const replies = Promise.all([this.begin(), this.query(statement, values), this.query('COMMIT')]);
    this.connection.stream.uncork();
    return (await replies)[1];
  }

  /**
   * Runs `work`, and then returns the connection to the pool. If `work` fails, the connection is closed instead.
   * Closing rolls back any open transaction, and works even on a frozen server, where a ROLLBACK would hang.
   */
  async releaseAfter<T>(work: () => Promise<T>): Promise<T> {
    try {
      const result = await work();
      this.release();
      return result;
    } catch (error) {
      this.release(true);
      throw error;
    }
  }
}
