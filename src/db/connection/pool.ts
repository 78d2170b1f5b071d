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
    this.on('connect', (client) => (this.isBehindPooler = (client as unknown as Connection).isBehindPooler));
    // This event reports the loss of an idle connection, which the pool has already dropped.
    this.on('error', () => {});
  }

  /** Prisma sends its statements through this method, so they too run under the settings of `Connection`. */
  override query = (async (statement: string | pg.QueryConfig, values?: unknown[]) => {
    const connection = await this.acquire();
    return connection.releaseAfter(() => connection.queryInOwnTransaction(statement, values));
  }) as pg.Pool['query'];

  acquire(): Promise<Connection> {
    return this.connect() as Promise<pg.PoolClient & Connection>;
  }

  /** Fails every call in flight at once, without waiting for the server. */
  destroySockets(): void {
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
