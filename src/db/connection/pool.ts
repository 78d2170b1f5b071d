import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Address } from './address.js';
import { Connection } from './connection.js';

/** The driver's pool, of our connections. Prisma takes it for the driver's own. */
export class Pool extends pg.Pool {
  /** As the newest connection found it. */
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
    this.on('error', () => {}); // An idle connection was lost, and the pool has dropped it.
  }

  override query = (async (statement: string | pg.QueryConfig, values?: unknown[]) => {
    const connection = await this.acquire();
    return connection.releaseAfter(() => connection.queryInOwnTransaction(statement, values));
  }) as pg.Pool['query'];

  acquire(): Promise<Connection> {
    return this.connect() as Promise<pg.PoolClient & Connection>;
  }

  /** Fails whatever is in flight, without waiting for the server. */
  destroySockets(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  async close(): Promise<void> {
    const timer = new AbortController();
    await Promise.race([this.end(), sleep(2000, null, timer)]);
    timer.abort();
    this.destroySockets();
  }
}
