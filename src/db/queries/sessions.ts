// Creating, reading, listing and closing sessions.
import type { Idempotency } from '../../fingerprint.js';
import { formatDecimal } from '../../scheduling/decimal.js';
import type { Optimum, Session, SessionRef, SessionWithOptimum } from '../../scheduling/session.js';
import type { Database } from '../database.js';
import type { Prisma } from '../generated/client.js';
import { optionalColumn, sessionFrom, tallyColumns, workFrom } from '../rows.js';

const WITH_RESULT = {
  result: { select: { status: true, bestWork: true, boundWork: true, lane: true } },
} satisfies Prisma.SessionInclude;

/** Prisma reads the result after the session, which may have been closed or deleted in between. Null if deleted. */
function withOptimum(
  row: Prisma.SessionGetPayload<{ include: typeof WITH_RESULT }>,
): SessionWithOptimum | null {
  const session = sessionFrom(row);
  if (!session.closedAt) return { ...session, optimum: null };
  // A session gets its result in the statement that closes it, and loses it only by being deleted.
  if (!row.result) return null;
  const { status, bestWork, boundWork, lane } = row.result;
  const best = bestWork.length === 0 ? null : { work: workFrom(bestWork), bound: workFrom(boundWork) };
  return { ...session, optimum: { status: status as Optimum['status'], best, searching: lane !== null } };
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

export interface SessionFilter {
  owner: string;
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
  { owner, status, olderThan }: SessionFilter,
  take: number,
): Promise<SessionSize[]> {
  return db.query<SessionSize>(
    `SELECT id, cardinality(job_counts) AS "machineCount" FROM ${db.schema}.sessions
     WHERE owner = $1 AND ($2::text IS NULL OR status = $2) AND ($3::uuid IS NULL OR id < $3)
     ORDER BY id DESC LIMIT $4`,
    [owner, status ?? null, olderThan ?? null, take],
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
  await db.inTurn(id + owner, () => db.query(statement, [id, owner, new Date(), searchMs]));
}
