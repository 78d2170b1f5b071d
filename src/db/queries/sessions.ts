// Creating, reading, listing and closing sessions.
import type { Idempotency } from '../../fingerprint.js';
import { formatDecimal } from '../../scheduling/decimal.js';
import {
  type Optimum,
  PENDING_OPTIMUM,
  type Session,
  type SessionRef,
  type SessionWithOptimum,
} from '../../scheduling/session.js';
import type { Database } from '../database.js';
import { keyOf } from '../row-key.js';
import type { Prisma } from '../generated/client.js';
import { optionalColumn, sessionFrom, tallyColumns, workFrom } from '../rows.js';
import { DELETED_OWNER } from './deletions.js';
import { patternFor } from './like.js';

const WITH_RESULT = {
  result: {
    select: {
      status: true,
      bestWork: true,
      boundWork: true,
      lane: true,
      version: true,
      sessionRevision: true,
    },
  },
} satisfies Prisma.SessionInclude;

/** Prisma reads the result after the session, which may have changed in between. Null if deleted. */
function withOptimum(
  row: Prisma.SessionGetPayload<{ include: typeof WITH_RESULT }>,
): SessionWithOptimum | null {
  const session = sessionFrom(row);
  if (!session.closedAt) return { ...session, optimum: null };
  // A session gets its result in the statement that closes it, and loses it only by being deleted.
  if (!row.result) return null;
  const { status, bestWork, boundWork, lane, version, sessionRevision } = row.result;
  // A result for later sizes must not be shown beside the loads of the earlier ones.
  if (sessionRevision > session.revision) return { ...session, optimum: { ...PENDING_OPTIMUM, version } };
  const best = bestWork.length === 0 ? null : { work: workFrom(bestWork), bound: workFrom(boundWork) };
  return {
    ...session,
    optimum: { status: status as Optimum['status'], best, searching: lane !== null, version },
  };
}

/** Returns null, and stores nothing, if the owner has used the idempotency key before. */
export async function insertSession(
  db: Database,
  { machines, tally, ...fields }: Omit<Session, 'id'>,
  idempotency: Idempotency | null,
): Promise<Session | null> {
  const { objective, names, speeds, speedDivisor, maxRatio, alpha } = machines.setup;
  const data = {
    ...fields,
    ...tallyColumns(machines, tally),
    status: 'open',
    objective,
    machineNames: names,
    speeds: speeds.map(formatDecimal),
    speedDivisor: formatDecimal(speedDivisor),
    maxRatio: optionalColumn(maxRatio),
    alpha: optionalColumn(alpha),
    idempotencyKey: idempotency?.key,
    fingerprint: idempotency?.fingerprint,
  };
  const [row] = await db.withPrisma(({ session }) =>
    session.createManyAndReturn({ data, skipDuplicates: true, select: { id: true } }),
  );
  return row ? { ...fields, id: row.id, machines, tally } : null;
}

export async function findSessionByKey(
  db: Database,
  owner: string,
  idempotencyKey: string,
): Promise<{ session: Session; fingerprint: string | null } | null> {
  const row = await db.withPrisma(({ session }) => session.findFirst({ where: { owner, idempotencyKey } }));
  return row && { session: sessionFrom(row), fingerprint: row.fingerprint };
}

export async function findSession(
  db: Database,
  where: { id: string; owner?: string },
): Promise<SessionWithOptimum | null> {
  const row = await db.withPrisma(({ session }) =>
    session.findFirst({ where: { id: where.id, owner: where.owner }, include: WITH_RESULT }),
  );
  return row && withOptimum(row);
}

/**
 * Each session's version by its id, as `versionOf` computes it. A deleted session is left out. This is run many times a
 * second for all sessions that are being followed, so Postgres packs the answer into one value.
 */
export async function readSessionVersions(db: Database, ids: string[]): Promise<Map<string, number>> {
  const [row] = await db.query<{ versions: string | null }>(
    `SELECT json_object_agg(id, job_count + revision + coalesce(version, 0))::text AS versions
     FROM ${db.schema}.sessions LEFT JOIN ${db.schema}.results ON session_id = id
     WHERE id = ANY ($1::uuid[]) AND owner <> $2`,
    [`{${ids.join()}}`, DELETED_OWNER],
  );
  return new Map(Object.entries(JSON.parse(row!.versions ?? '{}') as Record<string, number>));
}

export interface SessionFilter {
  owner: string;
  name?: string;
  /** A part of the name. */
  search?: string;
  status?: 'open' | 'closed';
  olderThan?: string;
}

export interface SessionSize {
  id: string;
  machineCount: number;
}

/**
 * Lists sessions, newest first, with only their numbers of machines. A row grows with its machines, up to half a
 * megabyte, so the caller uses these numbers to decide how many rows to read at once.
 */
export function listSessionSizes(
  db: Database,
  { owner, name, search, status, olderThan }: SessionFilter,
  take: number,
): Promise<SessionSize[]> {
  return db.query<SessionSize>(
    `SELECT id, cardinality(job_counts) AS "machineCount" FROM ${db.schema}.sessions
     WHERE owner = $1 AND ($2::text IS NULL OR status = $2) AND ($3::uuid IS NULL OR id < $3)
       AND ($4::text IS NULL OR name = $4) AND ($6::text IS NULL OR name ILIKE $6)
     ORDER BY id DESC LIMIT $5`,
    [owner, status ?? null, olderThan ?? null, name ?? null, take, patternFor(search)],
  );
}

/** Reads the sessions with these ids that still match the filter, newest first. */
export async function findSessions(
  db: Database,
  { owner, status }: SessionFilter,
  ids: string[],
): Promise<SessionWithOptimum[]> {
  const where = { owner, status, id: { in: ids } };
  const rows = await db.withPrisma(({ session }) =>
    session.findMany({ where, orderBy: { id: 'desc' }, include: WITH_RESULT }),
  );
  return rows.flatMap((row) => withOptimum(row) ?? []);
}

/** Closes the session, if it is open, and queues the search for its optimum in the same statement. */
export async function closeSession(db: Database, { id, owner }: SessionRef, searchMs: number): Promise<void> {
  const statement = `WITH closed AS (
       UPDATE ${db.schema}.sessions SET status = 'closed', closed_at = $3
       WHERE id = $1 AND owner = $2 AND status = 'open' RETURNING id
     )
     INSERT INTO ${db.schema}.results (session_id, status, lane, search_ms)
     SELECT id, 'pending', 'quick', $4 FROM closed`;
  await db.inTurn(keyOf({ id, owner }), () => db.query(statement, [id, owner, new Date(), searchMs]));
}

export function countOpenSessions(db: Database): Promise<number> {
  const where = { closedAt: null, owner: { not: DELETED_OWNER } };
  return db.withPrisma(({ session }) => session.count({ where }));
}
