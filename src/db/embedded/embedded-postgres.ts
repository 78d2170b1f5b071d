import type { ChildProcess } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Logger } from 'pino';
import { causeOf, codeOf } from '../../cause.js';
import { Cluster } from './cluster.js';
import { freePort } from './free-port.js';

const OWNER_LOCK = 20_070_001;
const STARTING_OR_STOPPING = '57P03';
const MOST_LAUNCHES = 10;

/**
 * A real Postgres that the service runs for itself. One connection stays open for as long as the service
 * lives. Its advisory lock marks the folder as taken and vanishes even on `kill -9`, and its loss tells
 * that the server must be started again.
 */
export class EmbeddedPostgres {
  #port = 0;
  #owner: pg.Client | null = null;
  #recovery: Promise<void> | null = null;
  #stopping = false;

  private constructor(
    private readonly cluster: Cluster,
    private readonly log: Logger,
  ) {}

  static async start(dataDir: string, log: Logger): Promise<EmbeddedPostgres> {
    const postgres = new EmbeddedPostgres(new Cluster(dataDir), log);
    try {
      await postgres.cluster.prepare();
      await postgres.#takeOwnership();
    } catch (error) {
      throw new Error(`Cannot use DATA_DIR ${dataDir}: ${causeOf(error)}.`, { cause: error });
    }
    return postgres;
  }

  get url(): string {
    return this.cluster.urlOn(this.#port);
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    await this.#recovery;
    if (this.#owner) await this.cluster.shutDown();
  }

  async #takeOwnership(): Promise<void> {
    const client = await this.#connectOrLaunch();
    const { rows } = await client.query<{ ours: boolean }>('SELECT pg_try_advisory_lock($1) AS ours', [
      OWNER_LOCK,
    ]);
    if (!rows[0]!.ours) {
      await client.end();
      throw new Error('it is in use by another Lastcall. Stop that one, or choose another folder');
    }
    this.#port = client.port;
    this.#owner = client.once('end', () => {
      this.#owner = null;
      if (!this.#stopping) this.#recovery = this.#recover();
    });
  }

  async #recover(): Promise<void> {
    this.log.error('The embedded Postgres went away. Starting it again');
    while (!this.#owner && !this.#stopping) {
      await this.#takeOwnership().catch((error: unknown) => {
        this.log.error({ cause: causeOf(error) }, 'The embedded Postgres did not start');
        return sleep(1000);
      });
    }
  }

  /** A server left by a killed service is adopted. A launch fails while a dead server's children linger. */
  async #connectOrLaunch(): Promise<pg.Client> {
    let server: ChildProcess | null = null;
    for (let launches = 0; ; await sleep(50 * Math.max(1, launches))) {
      const port = this.cluster.lastServer()?.port;
      const client = port ? await this.#connect(port) : null;
      if (client instanceof pg.Client) return client;
      if (client === 'busy' || (server && server.exitCode === null && server.signalCode === null)) continue;
      if (launches++ === MOST_LAUNCHES) {
        const lastWords = readFileSync(this.cluster.logFile, 'utf8').trim().split('\n').slice(-2).join(' ');
        throw new Error(`Postgres did not start (${lastWords})`);
      }
      server = this.cluster.launch(this.#port || (await freePort()));
    }
  }

  async #connect(port: number): Promise<pg.Client | 'busy' | null> {
    const client = new pg.Client({
      connectionString: this.cluster.urlOn(port),
      connectionTimeoutMillis: 3000,
    });
    try {
      await client.on('error', () => {}).connect();
      return client;
    } catch (error) {
      return codeOf(error) === STARTING_OR_STOPPING ? 'busy' : null;
    }
  }
}
