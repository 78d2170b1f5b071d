// One failover under load, from start to audit. The tests and the benchmark both run it.
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { audit, type AuditResult } from './audit.js';
import { RetryingClient } from './client.js';
import { type QueueAudit, QueueTraffic } from './queue-traffic.js';
import { KINDS } from './replay.js';
import type { ReplicatedPostgres } from './standby.js';
import { openSession, Traffic } from './traffic.js';

export const FAILOVERS = [
  { isSynchronous: true, ending: 'closed' },
  { isSynchronous: true, ending: 'silent' },
  { isSynchronous: false, ending: 'closed' },
  { isSynchronous: false, ending: 'silent' },
] as const;

export interface FailoverResult {
  /**
   * From the moment that the address led to the new primary, until each replica had stored a write, and every request
   * that was open had been answered.
   */
  secondsToResume: number;
  jobs: number;
  sessions: AuditResult;
  queue: QueueAudit;
}

/** `replicas` must be using `postgres.url`. */
export async function failOverUnderLoad(
  postgres: ReplicatedPostgres,
  replicas: { url: string }[],
  { isSynchronous, ending }: (typeof FAILOVERS)[number],
  signal: AbortSignal,
): Promise<FailoverResult> {
  const until = async (condition: () => boolean): Promise<void> => {
    while (!condition()) await sleep(5, null, { signal });
  };
  const client = new RetryingClient(replicas, signal);
  // A correction names its job by number, and after a loss of commits that number may be another job's.
  const logs = await Promise.all(
    KINDS.map((kind) => openSession(replicas[0]!.url, kind, isSynchronous && kind.speeds.length === 2)),
  );
  const traffic = new Traffic(client, logs);
  const queue = await QueueTraffic.open(client, {
    jobs: 600,
    workers: 6,
    maxJobs: 2,
    leaseSeconds: 8,
    leaseMs: 100,
  });
  await postgres.untilReplicated();

  const stop = new AbortController();
  const untilBothProgress = (): Promise<void> => {
    const [acknowledged, ran] = [traffic.acknowledged, queue.ran];
    return until(() => traffic.acknowledged >= acknowledged + 1000 && queue.ran >= Math.min(600, ran + 48));
  };
  const failOver = async (): Promise<number> => {
    await untilBothProgress();
    if (!isSynchronous) {
      postgres.cutReplication();
      await untilBothProgress();
    }
    await postgres.failOver(ending);
    const promotedAt = performance.now();
    const write = { method: 'POST', path: '/v1/sessions', body: { speedRatio: 2 } } as const;
    const onEach = replicas.map((replica) => new RetryingClient([replica], signal).send(0, write));
    await Promise.all([client.untilCaughtUp(), ...onEach]);
    const seconds = (performance.now() - promotedAt) / 1000;
    await untilBothProgress();
    return seconds;
  };
  const [secondsToResume] = await Promise.all([
    failOver().finally(() => stop.abort()),
    traffic.sendUpTo(Infinity, stop.signal),
    queue.work(),
  ]);

  const db = new pg.Client(postgres.url);
  await db.connect();
  try {
    const [sessions, jobs] = [await audit(db, logs), traffic.acknowledged];
    return { secondsToResume, jobs, sessions, queue: await queue.audit(db) };
  } finally {
    await db.end();
  }
}
