// Runs a real Postgres server for a service that was given no DATABASE_URL, and keeps that server running.
//
// The service holds one connection open for as long as it lives, and takes an advisory lock on it. This lock connection
// has two jobs:
// - The lock marks the data folder as in use, so a second service cannot share it. Unlike a lock file, the lock
//   vanishes even when the service is ended by `kill -9`.
// - When the connection drops, the server has died, and the service starts it again.
//
// A server outlives a service that was killed. The next service finds that server running, and adopts it.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Logger } from 'pino';
import { causeOf, codeOf } from '../../cause.js';
import { StartupTimeout, StartupRetry } from '../startup-retry.js';
import { Cluster } from './cluster.js';
import { freePort } from './free-port.js';

/** The key of the advisory lock. The number is arbitrary, but every version of Lastcall must use the same one. */
const OWNER_LOCK = 20_070_001;
/** The SQLSTATE with which a server refuses connections while it starts, recovers or stops. */
const STARTING_OR_STOPPING = '57P03';
/** The SQLSTATEs of a failed login and of a missing database. Waiting does not help with either. */
const PERMANENT_ERRORS = /^(28...|3D000)$/;
/** How many times one start launches the server. Raising it delays the error for a server that cannot start. */
const MAX_LAUNCHES = 10;

export class EmbeddedPostgres {
  #port = 0;
  #lockConnection: pg.Client | null = null;
  #recovery: Promise<void> | null = null;
  readonly #stopping = new AbortController();

  private constructor(
    readonly cluster: Cluster,
    private readonly log: Logger,
  ) {}

  static async start(dataDir: string, log: Logger, signal?: AbortSignal): Promise<EmbeddedPostgres> {
    // The driver reads variables such as PGSSLMODE from the environment, but they describe some other server.
    for (const name of Object.keys(process.env)) if (/^PG[A-Z]/.test(name)) delete process.env[name];
    const postgres = new EmbeddedPostgres(new Cluster(dataDir), log);
    try {
      await postgres.cluster.prepare();
      await postgres.#takeOwnership(signal);
    } catch (error) {
      throw new Error(`Cannot use DATA_DIR ${dataDir}: ${postgres.#explain(error)}.`, { cause: error });
    }
    log.info({ program: postgres.cluster.program, dataDir }, 'The embedded Postgres is running');
    return postgres;
  }

  get url(): string {
    return this.cluster.urlOn(this.#port);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#recovery;
    if (this.#lockConnection) await this.cluster.shutDown();
  }

  async #takeOwnership(signal?: AbortSignal): Promise<void> {
    const client = await this.#connectOrLaunch(new StartupRetry(this.log, signal));
    const { rows } = await client.query<{ ours: boolean }>('SELECT pg_try_advisory_lock($1) AS ours', [
      OWNER_LOCK,
    ]);
    if (!rows[0]!.ours) {
      await client.end();
      throw new Error('it is in use by another Lastcall. Stop that one, or choose another folder');
    }
    this.#port = client.port;
    this.#lockConnection = client.once('end', () => {
      this.#lockConnection = null;
      if (!this.#stopping.signal.aborted) this.#recovery = this.#recover();
    });
  }

  async #recover(): Promise<void> {
    this.log.error('The embedded Postgres went away. Starting it again');
    const { signal } = this.#stopping;
    while (!this.#lockConnection && !signal.aborted) {
      await this.#takeOwnership(signal).catch(async (error: unknown) => {
        if (signal.aborted) return;
        this.log.error({ cause: this.#explain(error) }, 'The embedded Postgres did not start');
        await sleep(1000);
      });
    }
  }

  /**
   * Connects to the folder's server, and launches one if none is running. It may take several launches, because a
   * launch fails for as long as the child processes of a dead server linger.
   */
  async #connectOrLaunch(retry: StartupRetry): Promise<pg.Client> {
    let server: ChildProcess | undefined;
    const isRunning = (): boolean => server?.exitCode === null && server.signalCode === null;
    try {
      for (let launches = 0; ;) {
        const outcome = await this.#connect();
        if (outcome instanceof pg.Client) return outcome;
        const code = codeOf(outcome) ?? '';
        // Such an error is final only if it comes from the server launched here. A stale postmaster.pid may name a port
        // that some other Postgres has taken since.
        if (PERMANENT_ERRORS.test(code) && this.cluster.serverInPidFile()?.pid === server?.pid) throw outcome;
        if (code !== STARTING_OR_STOPPING && !isRunning()) {
          if (launches++ === MAX_LAUNCHES) throw new Error(`Postgres did not start (${this.#logTail()})`);
          server = this.cluster.launch(this.#port || (await freePort()));
        }
        await retry.pause(50 * Math.max(1, launches), `the embedded Postgres (${causeOf(outcome)})`);
      }
    } catch (error) {
      // Stop the server launched here, except after a timeout. The server may then be in a long crash recovery, which
      // would never finish if every start interrupted it.
      if (isRunning() && !(error instanceof StartupTimeout)) {
        server!.ref();
        server!.kill('SIGINT');
        await once(server!, 'exit');
      }
      throw error;
    }
  }

  /** Makes one attempt to connect, and returns the error instead of throwing it. */
  async #connect(): Promise<pg.Client | Error> {
    const port = this.cluster.serverInPidFile()?.port;
    if (!port) return new Error('it has no port yet');
    const client = new pg.Client({
      connectionString: this.cluster.urlOn(port),
      connectionTimeoutMillis: 3000,
      query_timeout: 30_000,
    });
    try {
      await client.on('error', () => {}).connect();
      return client;
    } catch (error) {
      return error as Error;
    }
  }

  #explain(error: unknown): string {
    if (!this.cluster.isDiskFull() && !/no space left on device/i.test(causeOf(error))) return causeOf(error);
    return `the disk of DATA_DIR is full. Free some space, but delete nothing in ${this.cluster.folder} (${causeOf(error)})`;
  }

  #logTail(): string {
    return readFileSync(this.cluster.logFile, 'utf8').trim().split('\n').slice(-2).join(' ');
  }
}
