// Detects that the database cannot serve, so that requests fail quickly instead of hanging.
//
// A request cannot tell a frozen server from a slow statement. So twice a second the watchdog sends a probe (probe.ts),
// a trivial query on a connection of its own. The main pool is the one that serves requests.
//
// | What the probes show                      | Conclusion                      | The main pool                        |
// | ----------------------------------------- | ------------------------------- | ------------------------------------ |
// | An error, or silence on all connections   | The database is down            | Is suspended until a probe succeeds  |
// | Silence, while the main pool gets answers | The database is merely busy     | Carries on                           |
// | The probe's connection is lost            | So are others, as in a failover | Drops its connections, and goes on   |
// | A commit waits long for a standby         | No write can finish             | Is suspended until that commit ends  |
// | The server is read-only                   | It is a standby                 | Serves reads                         |
//
// A connection counts as lost if it is reset, or if a probe on a new one overtakes it. That can happen while the main pool
// gets answers, over connections that it has opened since.
//
// Dropping a connection fails its call, which the client can then retry. It does not end a commit that waits for a
// standby, and nothing else should: that commit would become visible although a failover could still lose it.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { causeOf } from '../cause.js';
import type { Address } from './connection/address.js';
import type { Pool } from './connection/pool.js';
import { describeFault, faultOf } from './faults.js';
import { Probe, type ServerState } from './probe.js';
import { Uptime } from './uptime.js';

/** The time between probes. Raising it delays noticing an outage, and requires raising MAX_GAP_MS in uptime.ts. */
const TICK_MS = 500;

/** How long to wait for the database, or for its standby. Raising it makes requests hang for longer in an outage. */
const MAX_SILENCE_MS = 2000;

/** The same limit behind a pooler such as PgBouncer, which is just as silent when it has no free connection. */
const MAX_SILENCE_BEHIND_POOLER_MS = 15_000;

/** Why the database is not ready, or null if it is. */
type ReadinessFault = 'down' | 'diskFull' | 'standbyAway' | 'readOnly' | null;

export class Watchdog {
  fault: ReadinessFault = null;
  readonly uptime = new Uptime();
  readonly #probe: Probe;
  /** The probe in flight, if any. */
  #probing: Promise<void> | null = null;
  /** Whether the main pool has had an answer since the latest probe began. */
  #mainPoolAnswered = false;
  /** Counted in ticks and not by the clock, so that a stall of this process is not blamed on the database. */
  #silenceMs = 0;
  /** When a probe last found nothing amiss. This and the next are readings of `performance.now()`. */
  #lastSoundAt = performance.now();
  /** For each commit that is waiting for a standby, when a probe first saw it. */
  #commitsSeenAt = new Map<string, number>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    address: Address,
    private readonly mainPool: Pool,
    private readonly log: Logger,
    private readonly isDiskFull: () => boolean,
  ) {
    this.#probe = new Probe(address, MAX_SILENCE_MS, () => this.#dropLostConnections());
    mainPool.on('connect', (connection) =>
      // The driver emits 'drain' when every query on a connection has been answered.
      connection.on('drain', () => {
        this.#mainPoolAnswered = true;
        this.#silenceMs = 0;
        // This counts as uptime too, since a probe may be delayed or find no connection while requests are served.
        this.uptime.confirm();
      }),
    );
  }

  /** The fault, if it is one during which no call is even tried. */
  get outage(): ReadinessFault {
    return this.fault === 'readOnly' ? null : this.fault;
  }

  /** Resolves after the first probe, since only a probe that has a connection can notice that connections are lost. */
  async start(): Promise<void> {
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
    await this.check();
  }

  /**
   * Probes the database and returns its fault. Concurrent callers share one probe. If a probe is already waiting on a
   * database that is merely busy, this returns the last known state at once.
   */
  async check(): Promise<ReadinessFault> {
    const isBusy = this.#probing !== null && this.#mainPoolAnswered;
    if (!isBusy)
      await Promise.race([this.#ensureProbe(), sleep(MAX_SILENCE_MS + TICK_MS, null, { ref: false })]);
    return this.fault;
  }

  /** Records the database's state, and logs it if it has changed. */
  report(fault: ReadinessFault, error?: unknown): void {
    if (fault === 'down' && this.isDiskFull()) fault = 'diskFull';
    if (fault) this.uptime.interrupt(this.#lastSoundAt);
    else this.uptime.confirm();
    if (fault === this.fault) return;
    // After a switchover the old primary is a standby, and the open connections may all lead to it.
    if (this.fault === 'readOnly') this.mainPool.retireConnections();
    this.fault = fault;
    this.mainPool.setSuspended(this.outage !== null);
    if (!fault) this.log.info('The database is ready again');
    else this.log.error({ cause: error && causeOf(error) }, describeFault(fault));
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.#probe.close();
  }

  #tick(): void {
    if (!this.#probing) return void this.#ensureProbe();
    this.#silenceMs += TICK_MS;
    if (this.#silenceMs < (this.mainPool.isBehindPooler ? MAX_SILENCE_BEHIND_POOLER_MS : MAX_SILENCE_MS))
      return;
    this.report('down', `Silent for ${this.#silenceMs} ms`);
    this.#silenceMs = 0;
    this.#probe.destroySockets();
  }

  #ensureProbe(): Promise<void> {
    return (this.#probing ??= this.#runProbe().finally(() => (this.#probing = null)));
  }

  async #runProbe(): Promise<void> {
    [this.#mainPoolAnswered, this.#silenceMs] = [false, 0];
    // After a failover only a new connection reaches the new primary.
    if (this.fault === 'readOnly') this.#probe.disconnect();
    try {
      this.report(this.#faultIn(await this.#probe.ask()));
    } catch (error) {
      const isBusy = this.#mainPoolAnswered || faultOf(error) === 'busy';
      // There is no timer after `stop`, which itself makes the probe fail.
      if (!isBusy && this.#timer) this.report('down', error);
    }
  }

  #faultIn({ isReadOnly, commitsAwaitingStandby }: ServerState): ReadinessFault {
    const now = performance.now();
    this.#commitsSeenAt = new Map(
      commitsAwaitingStandby.map((id) => [id, this.#commitsSeenAt.get(id) ?? now]),
    );
    const waitingSince = Math.min(now, ...this.#commitsSeenAt.values());
    if (isReadOnly) return 'readOnly';
    this.#lastSoundAt = waitingSince;
    return now - waitingSince >= MAX_SILENCE_MS ? 'standbyAway' : null;
  }

  #dropLostConnections(): void {
    if (!this.#timer || this.outage) return;
    this.log.warn('A connection to the database was lost, as in a failover. Connecting afresh');
    this.uptime.interrupt(this.#lastSoundAt);
    this.mainPool.destroySockets();
    // Earlier answers came over the connections that have just been dropped, and say nothing about new ones.
    [this.#mainPoolAnswered, this.#silenceMs] = [false, 0];
  }
}
