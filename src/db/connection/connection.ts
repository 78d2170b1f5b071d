import { hash } from 'node:crypto';
import pg from 'pg';
import { requireChannelBinding } from './channel-binding.js';

/** What every statement runs under, whatever the server, the database, the role or the URL has set. */
const SETTINGS = {
  // Prisma's adapter writes and reads times as if they were ISO and UTC.
  timezone: 'UTC',
  datestyle: 'ISO',
  bytea_output: 'hex',
  idle_session_timeout: '0',
  // These fire before the client gives up, so no abandoned statement stays behind on the server.
  lock_timeout: '20s',
  statement_timeout: '25s',
  // Frees the locks of a frozen replica.
  idle_in_transaction_session_timeout: '5s',
};

const ISOLATION = 'ISOLATION LEVEL READ COMMITTED';

/**
 * A connection on which the server's settings make no difference. A direct one sets its own once.
 * Behind a pooler they would be lost, and would leak to other programs, so there each statement travels
 * in a transaction that sets them, with no further round trip.
 */
export class Connection extends pg.Client {
  /** As told at the login. A pooler makes one up, since it has no single backend to name. */
  declare private readonly processID: number;
  /** Set by the pool. */
  declare release: pg.PoolClient['release'];
  isBehindPooler = false;
  #beginSql = `BEGIN ${ISOLATION}`;
  readonly #verifyChannelBinding: (() => void) | null;

  constructor(config?: pg.ClientConfig) {
    super({ ...config, pipeline: true });
    this.#verifyChannelBinding = config?.enableChannelBinding ? requireChannelBinding(this) : null;
    // A lost connection also fails the query on it. Unheard, the event would end the process.
    this.on('error', () => {});
  }

  /** Once, after the login. */
  async initialize(): Promise<void> {
    this.#verifyChannelBinding?.();
    const { rows } = await this.query<{ pid: number; limit: string | null }>(
      `SELECT pg_backend_pid() AS pid, current_setting('transaction_timeout', true) AS limit`,
    );
    const { pid, limit } = rows[0]!;
    const settings = { ...SETTINGS, ...(limit !== null && { transaction_timeout: '0' }) }; // From Postgres 17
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

  /** Under a name, Postgres keeps a statement's plan. A pooler may send the next use to another backend. */
  preparedNameFor(statement: string): string | undefined {
    return this.isBehindPooler ? undefined : hash('sha1', statement);
  }

  /** One statement as a transaction of its own. */
  async queryInOwnTransaction(
    statement: string | pg.QueryConfig,
    values?: unknown[],
  ): Promise<pg.QueryResult> {
    if (!this.isBehindPooler) return this.query(statement, values);
    this.connection.stream.cork();
    const replies = Promise.all([this.begin(), this.query(statement, values), this.query('COMMIT')]);
    this.connection.stream.uncork();
    return (await replies)[1];
  }

  /** After a failure the connection is closed, which rolls back, and works where a ROLLBACK would hang. */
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
