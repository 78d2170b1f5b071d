import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Address } from './address.js';
import { Connection } from './connection.js';

/**
 * A node-postgres pool that hands out `Connection`s, and tracks their sockets so that it can drop them when the server
 * freezes. It extends the driver's pool so that Prisma's adapter accepts it.
 */
export class Pool extends pg.Pool {
  /** Whether the newest connection found a pooler, such as PgBouncer, between itself and Postgres. */
  isBehindPooler = false;
  readonly #sockets: Set<Socket>;
  #isSuspended = false;
  /** The connections that have not been retired. */
  #current = new WeakSet<object>();

  constructor({ connectionString, requiresChannelBinding }: Address, size: number) {
    const sockets = new Set<Socket>();
    super({
      connectionString,
      enableChannelBinding: requiresChannelBinding,
      application_name: 'lastcall',
      max: size,
      connectionTimeoutMillis: 5000,
      query_timeout: 30_000,
      Client: Connection,
      // oxlint-disable-next-line typescript/no-misused-promises -- The pool awaits it, though its types do not say so.
      onConnect: (client) => (client as Connection).initialize(),
      stream() {
        const socket = new Socket();
        sockets.add(socket);
        return socket.once('close', () => sockets.delete(socket));
      },
    });
    this.#sockets = sockets;
    this.on('connect', (client) => {
      this.isBehindPooler = (client as unknown as Connection).isBehindPooler;
      this.#current.add(client);
    });
    // This event reports the loss of an idle connection, which the pool has already dropped.
    this.on('error', () => {});
  }

  /** Prisma sends its statements through this method, so they too run under the settings of `Connection`. */
  override query = (async (statement: string | pg.QueryConfig, values?: unknown[]) => {
    const connection = await this.acquire();
    return connection.releaseAfter(() => connection.queryInOwnTransaction(statement, values));
  }) as pg.Pool['query'];

  async acquire(): Promise<Connection> {
    for (;;) {
      const connection = (await this.connect()) as pg.PoolClient & Connection;
      if (this.#isSuspended) {
        connection.release();
        throw new Error('The database is away');
      }
      if (this.#current.has(connection)) return connection;
      connection.release(true);
    }
  }

  /** Suspending fails the calls in flight, those that are waiting for a connection, and all later ones. */
  setSuspended(isSuspended: boolean): void {
    this.#isSuspended = isSuspended;
    if (isSuspended) this.destroySockets();
  }

  /** Lets the calls in flight finish, and gives every later call a connection that was opened after this moment. */
  retireConnections(): void {
    this.#current = new WeakSet();
  }

  /** Fails every call in flight at once, without waiting for the server. */
  destroySockets(): void {
    // The driver learns only in a later turn that an idle connection has gone, and might hand it out before that.
    this.retireConnections();
    for (const socket of this.#sockets) socket.destroy();
  }

  /** Gives the connections two seconds to end cleanly, and then drops those that are left. */
  async close(): Promise<void> {
    const timer = new AbortController();
    await Promise.race([this.end(), sleep(2000, null, timer)]);
    timer.abort();
    this.destroySockets();
  }
}
