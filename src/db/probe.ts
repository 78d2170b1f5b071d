// Asks the database how it is, on a connection that serves no requests. watchdog.ts decides what the answers mean.
//
// The probe keeps its connection open, so that connection shares the fate of the others. When a primary vanishes or a
// load balancer forgets its clients, old connections only fall silent, while new ones may work. To tell that from a
// slow server, a probe that is overdue is repeated on a new connection. If the repeat is answered first, the old
// connection is lost.
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Address } from './connection/address.js';
import type { Connection } from './connection/connection.js';
import { Pool } from './connection/pool.js';

export interface ServerState {
  isReadOnly: boolean;
  /** The ids of this role's transactions whose commit is waiting for a synchronous standby. */
  commitsAwaitingStandby: string[];
}

export class Probe {
  readonly #pool: Pool;
  #connection: Connection | null = null;
  /** The connections that the server or a proxy has closed in an orderly way, which shows that the path to it works. */
  readonly #dismissed = new WeakSet<Connection>();

  constructor(
    address: Address,
    private readonly overdueMs: number,
    /** Called when the connection turns out to have been lost with no word from the server. */
    private readonly onLost: () => void,
  ) {
    this.#pool = new Pool(address, 2);
  }

  /** Calls must not overlap. */
  async ask(): Promise<ServerState> {
    const open = this.#connection;
    if (open) {
      const state = await this.#askOrGiveUp(open);
      if (state) return state;
      if (!this.#dismissed.has(open)) this.onLost();
      this.disconnect();
    }
    const connection = (this.#connection = await this.#pool.acquire());
    connection.on('error', (error) => this.#noteError(connection, error));
    connection.connection.stream.on('end', () => this.#dismissed.add(connection));
    return readState(connection);
  }

  /** Makes the next probe use a new connection. */
  disconnect(): void {
    this.#connection?.release(true);
    this.#connection = null;
  }

  /** Stops waiting for the server. */
  destroySockets(): void {
    this.#pool.destroySockets();
  }

  async close(): Promise<void> {
    this.destroySockets();
    this.disconnect();
    await this.#pool.close();
  }

  /** Returns null if the connection fails, or is overtaken by a new one. */
  async #askOrGiveUp(connection: Connection): Promise<ServerState | null> {
    const settled = new AbortController();
    try {
      return await Promise.race([readState(connection), this.#repeatUntilAnswered(settled.signal)]);
    } catch (error) {
      this.#noteError(connection, error);
      return null;
    } finally {
      settled.abort();
    }
  }

  async #repeatUntilAnswered(signal: AbortSignal): Promise<null> {
    for (;;) {
      await sleep(this.overdueMs, null, { signal });
      const spare = await this.#pool.acquire().catch(() => null);
      const answer = spare && (await readState(spare).catch(() => null));
      spare?.release(true);
      if (answer) return null;
    }
  }

  #noteError(connection: Connection, error: unknown): void {
    if (error instanceof pg.DatabaseError) this.#dismissed.add(connection);
  }
}

/** Reading `pg_stat_activity` is costly on a large server, and may be forbidden, so it is done only where it can help. */
async function readState(connection: Connection): Promise<ServerState> {
  const query = async <Row>(text: string): Promise<Row[]> =>
    (await connection.queryInOwnTransaction(text)).rows as Row[];
  const [server] = await query<{ isReadOnly: boolean; canWatchCommits: boolean }>(
    `SELECT current_setting('transaction_read_only') = 'on' AS "isReadOnly",
       current_setting('synchronous_standby_names') <> ''
         AND has_table_privilege('pg_stat_activity', 'SELECT')
         AND has_function_privilege('pg_stat_get_activity(int)', 'EXECUTE') AS "canWatchCommits"`,
  );
  const waiting = server!.canWatchCommits
    ? await query<{ id: string }>(
        `SELECT backend_xid::text AS id FROM pg_stat_activity
         WHERE wait_event = 'SyncRep' AND datname = current_database() AND usename = session_user`,
      )
    : [];
  return { isReadOnly: server!.isReadOnly, commitsAwaitingStandby: waiting.map(({ id }) => id) };
}
