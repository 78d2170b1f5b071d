// Inserts, finds and lists the rows of the table `queues`. A row holds a queue's settings and a summary of its
// progress, so a queue can be shown without reading its jobs, workers or leases.
import { v7 as timeOrderedId } from 'uuid';
import type { MachineState } from '../../../queue/queue-state.js';
import type { JobCounts, Machine, Prior } from '../../../queue/records.js';
import { fingerprint, type Idempotency } from '../../../fingerprint.js';
import type { Database } from '../../database.js';
import type { Prisma } from '../../generated/client.js';
import { containing, escapeLike } from '../like.js';

/** Identifies a queue on behalf of one owner. A queue of another owner is treated as if it did not exist. */
export interface QueueRef {
  id: string;
  owner: string;
}

/** What the creator of a queue specifies, apart from its jobs. */
export interface QueueDefinition {
  owner: string;
  suite: string | null;
  build: string | null;
  backups: boolean;
  leaseSeconds: number;
  retries: number;
  maxFailures: number | null;
  machines: Machine[];
}

export interface Queue extends QueueRef, QueueDefinition {
  machines: (Machine & { state: MachineState; measuredSpeed: number | null })[];
  round: number;
  jobCount: number;
  counts: JobCounts;
  /** When the longest-silent machine was last alive, in seconds since `createdAt`. Null if none can time out. */
  silentSince: number | null;
  createdAt: Date;
  finishedAt: Date | null;
  /** A hash of the job names, whatever their order. */
  namesFingerprint: string;
  /** A hash of the request that created the queue, or null if that request had no idempotency key. */
  fingerprint: string | null;
}

const SUMMARY = { omit: { prior: true } } as const;

function queueFrom(row: Prisma.QueueGetPayload<typeof SUMMARY>): Queue {
  const { waiting, running, passed, failed, machineStates, measuredSpeeds, ...fields } = row;
  const machines = (row.machines as unknown as Machine[]).map(({ name, speed }, i) => ({
    name,
    speed,
    state: (machineStates[i] ?? 'expected') as MachineState,
    measuredSpeed: (measuredSpeeds as (number | null)[])[i] ?? null,
  }));
  return { ...fields, machines, counts: { waiting, running, passed, failed } };
}

/** The key under which a build's queue is found. It is a hash, since the two names may be too long for an index. */
export function buildKeyOf({ suite, build }: QueueDefinition): string | null {
  return build === null ? null : fingerprint(suite, build);
}

export interface NewQueue extends QueueDefinition {
  namesFingerprint: string;
  /** The estimates of speeds and of startup time that the queue begins with. */
  prior: Prior;
  jobCount: number;
  /** The `ListedJob`s, as JSON. */
  jobs: string;
}

/**
 * Stores a queue with its jobs, and returns its id. If the owner already has a queue with this build or this
 * idempotency key, it stores nothing and returns null.
 */
export async function insertQueue(
  db: Database,
  queue: NewQueue,
  idempotency: Idempotency | null,
): Promise<string | null> {
  const [id, buildKey] = [timeOrderedId(), buildKeyOf(queue)];
  // A replica of release 1.2 would ignore `retries` and `maxFailures`. Setting `extended_version` makes the database
  // refuse that replica's changes to this queue.
  const statement = `WITH queue AS (
       INSERT INTO ${db.schema}.queues (id, owner, suite, build, build_key, names_fingerprint, idempotency_key,
         fingerprint, backups, lease_seconds, prior, machines, job_count, waiting, machine_states,
         retries, max_failures, extended_version)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $13, '{}',
         $15::int, $16::int, CASE WHEN $15::int > 0 OR $16::int IS NOT NULL THEN 0 END)
       ON CONFLICT DO NOTHING RETURNING id
     ), jobs AS (
       INSERT INTO ${db.schema}.queue_jobs (queue_id, job, name, size)
       SELECT id, place - 1, name, size
       FROM queue, ROWS FROM (json_to_recordset($14) AS (name text, size float8)) WITH ORDINALITY AS job (name, size, place)
     )
     SELECT id FROM queue`;
  const values = [
    id,
    queue.owner,
    queue.suite,
    queue.build,
    buildKey,
    queue.namesFingerprint,
    idempotency?.key ?? null,
    idempotency?.fingerprint ?? null,
    queue.backups,
    queue.leaseSeconds,
    JSON.stringify(queue.prior),
    JSON.stringify(queue.machines),
    queue.jobCount,
    queue.jobs,
    queue.retries,
    queue.maxFailures,
  ];
  // All runners of a build insert at once, and wait for the first to commit. In turn, they wait on one connection.
  const stored = await db.inTurn((buildKey ?? id) + queue.owner, () => db.query(statement, values));
  return stored.length > 0 ? id : null;
}

export async function findQueue(
  db: Database,
  where: { owner: string } & ({ id: string } | { buildKey: string } | { idempotencyKey: string }),
): Promise<Queue | null> {
  const row = await db.withPrisma(({ queue }) => queue.findFirst({ where, ...SUMMARY }));
  return row && queueFrom(row);
}

export interface QueueFilter {
  owner: string;
  suite?: string;
  /** The start of the build's name. */
  build?: string;
  /** A part of the suite's or the build's name. */
  search?: string;
  /** Only the finished queues with this verdict. */
  passed?: boolean;
  state?: 'running' | 'finished';
  /** A queue's id. Ids sort by the time of creation. */
  olderThan?: string;
}

export async function listQueues(db: Database, filter: QueueFilter, take: number): Promise<Queue[]> {
  const { owner, suite, build, search, state, passed, olderThan } = filter;
  const rows = await db.withPrisma(({ queue }) => {
    const isFinished = { finishedAt: { not: null } };
    const { jobCount } = queue.fields;
    const conditions: Prisma.QueueWhereInput[] = [{ owner, suite, id: { lt: olderThan } }];
    if (build) conditions.push({ build: { startsWith: escapeLike(build) } });
    if (search) conditions.push({ OR: [{ suite: containing(search) }, { build: containing(search) }] });
    if (state) conditions.push(state === 'running' ? { finishedAt: null } : isFinished);
    if (passed !== undefined)
      conditions.push(isFinished, { passed: passed ? { equals: jobCount } : { lt: jobCount } });
    return queue.findMany({ where: { AND: conditions }, orderBy: { id: 'desc' }, take, ...SUMMARY });
  });
  return rows.map(queueFrom);
}

/** The owner's newest queues in which a machine has been silent for so long that it is due to expire. */
export function listOverdueQueues(db: Database, owner: string, take: number): Promise<QueueRef[]> {
  return db.query<QueueRef>(
    `SELECT id, owner FROM ${db.schema}.queues
     WHERE owner = $1 AND finished_at IS NULL
       AND extract(epoch FROM clock_timestamp() - created_at) >= silent_since + lease_seconds
     ORDER BY created_at DESC LIMIT $2`,
    [owner, take],
  );
}
