// A real primary and its streaming standby, behind one address that can be moved from the one to the other.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { Cluster } from '../../../src/db/embedded/cluster.js';
import { freePort } from '../../../src/db/embedded/free-port.js';

/** A TCP proxy on loopback, which stands for a floating address or a load balancer. */
export class Address {
  readonly #server = createServer({ noDelay: true }, (client) => this.#accept(client));
  readonly #sockets = new Set<Socket>();
  /** The sockets that still pass data on, and their closing. */
  #live = new Set<Socket>();

  /** With a null target, connections are accepted and never answered. */
  private constructor(public target: number | null) {}

  static async leadingTo(port: number): Promise<Address> {
    const address = new Address(port);
    await once(address.#server.listen(0, '127.0.0.1'), 'listening');
    return address;
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  /** The open connections stay open, but nothing passes through them any more. */
  silenceOpenConnections(): void {
    for (const socket of this.#live) socket.unpipe().resume();
    this.#live = new Set();
  }

  /** Closes the open connections in an orderly way, as a limit on their lifetime does. */
  endOpenConnections(): void {
    for (const socket of this.#live) socket.end();
  }

  close(): void {
    this.#server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  #accept(client: Socket): void {
    this.#track(client);
    if (this.target === null) return void client.resume();
    const server = this.#track(connect({ port: this.target, host: '127.0.0.1', noDelay: true }));
    for (const [from, to] of [
      [client, server],
      [server, client],
    ] as const) {
      this.#live.add(from);
      from.on('close', () => this.#live.delete(from) && to.destroySoon()).pipe(to);
    }
  }

  #track(socket: Socket): Socket {
    this.#sockets.add(socket);
    return socket.on('error', () => {}).on('close', () => this.#sockets.delete(socket));
  }
}

async function query(url: string, text: string): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  return client
    .query(text)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

async function untilItHasRows(url: string, text: string): Promise<void> {
  const signal = AbortSignal.timeout(60_000);
  while ((await query(url, text).catch(() => [])).length === 0) await sleep(50, null, { signal });
}

export class ReplicatedPostgres {
  private constructor(
    private readonly primary: Cluster,
    private readonly standby: Cluster,
    private readonly ports: { primary: number; standby: number },
    /** What the service connects to. */
    readonly address: Address,
    /** What the standby connects to. */
    private readonly replication: Address,
  ) {}

  static async start(folder: string, isSynchronous: boolean): Promise<ReplicatedPostgres> {
    const [primary, standby] = ['primary', 'standby'].map((name) => new Cluster(join(folder, name)));
    await primary!.prepare();
    // The files of a server that is not running are a valid base backup.
    execFileSync('cp', ['-a', join(folder, 'primary'), join(folder, 'standby')]);
    await standby!.prepare();
    writeFileSync(join(standby!.folder, 'standby.signal'), '');

    const ports = { primary: await freePort(), standby: await freePort() };
    primary!.launch(ports.primary, { synchronous_standby_names: isSynchronous ? '*' : '' });
    const [address, replication] = [
      await Address.leadingTo(ports.primary),
      await Address.leadingTo(ports.primary),
    ];
    const pair = new ReplicatedPostgres(primary!, standby!, ports, address, replication);
    await untilItHasRows(pair.primaryUrl, 'SELECT');
    await pair.startStandby();
    return pair;
  }

  get url(): string {
    return this.primary.urlOn(this.address.port);
  }

  get primaryUrl(): string {
    return this.primary.urlOn(this.ports.primary);
  }

  async startStandby(): Promise<void> {
    this.standby.launch(this.ports.standby, { primary_conninfo: this.primary.urlOn(this.replication.port) });
    await this.untilReplicated();
  }

  stopStandby(): Promise<void> {
    return this.standby.shutDown();
  }

  /** Resolves once the standby has all that has been committed so far. */
  async untilReplicated(): Promise<void> {
    const [{ lsn }] = (await query(this.primaryUrl, 'SELECT pg_current_wal_flush_lsn() AS lsn')) as [
      { lsn: string },
    ];
    await untilItHasRows(this.primaryUrl, `SELECT FROM pg_stat_replication WHERE replay_lsn >= '${lsn}'`);
  }

  /** From now on the standby gets nothing, so a failover loses whatever the primary still commits. */
  cutReplication(): void {
    this.replication.target = null;
    this.replication.silenceOpenConnections();
  }

  /**
   * Ends the primary, and resolves when the address leads to the promoted standby, which takes at least a second. If the
   * primary vanishes silently, nobody is told that its connections have ended.
   */
  async failOver(ending: 'closed' | 'silent'): Promise<void> {
    if (ending === 'silent') {
      this.address.target = null;
      this.address.silenceOpenConnections();
    }
    process.kill(this.primary.serverInPidFile()!.pid, 'SIGQUIT');
    await sleep(1000);
    await query(this.standby.urlOn(this.ports.standby), 'SELECT pg_promote()');
    this.address.target = this.ports.standby;
  }

  async stop(): Promise<void> {
    this.address.close();
    this.replication.close();
    // A server that has been ended leaves nothing to shut down.
    await Promise.allSettled([this.primary.shutDown(), this.standby.shutDown()]);
  }
}
