// The queue of searches for optima, which all replicas share. A row of `results` is in the queue while it has a lane.
//
// A replica takes a search by writing a random token into its row, with the time at which that *lease* expires. Every
// later write checks the token, so a replica that has lost its lease changes nothing. A change of the session's sizes
// ends the lease too. Times are the database's, so the replicas' clocks need not agree.
import { randomUUID } from 'node:crypto';
import type { BoundedSchedule } from '../../scheduling/bounded-schedule.js';
import type { Optimum } from '../../scheduling/session.js';
import type { Database } from '../database.js';
import { workColumn } from '../rows.js';

/** Searches are kept apart by how hard they are. services/searching/solver.ts explains the lanes. */
export const LANES = ['quick', 'standard', 'long'] as const;
export type Lane = (typeof LANES)[number];

/** Raising this delays the takeover of a dead replica's search, and tolerates longer stalls of a live one. */
export const LEASE_MS = 5000;
const LEASE_END = `now() + interval '${LEASE_MS} milliseconds'`;

/**
 * How long a search waits after a size of its session has changed: 2 ms for every thousand jobs. Each such change starts
 * the search afresh, which reads all the sizes, so a large session waits for a pause in them.
 */
export const restartDelayMs = (jobCount: number): number => Math.floor(jobCount / 500);

export interface SearchLease {
  sessionId: string;
  token: string;
  searchMs: number;
  /** How often this search has been taken, this time included. */
  attempts: number;
}

/** The token is stored twice, which tells the database that this replica searches with actual sizes, unlike 1.2. */
export async function takeLease(db: Database, lane: Lane): Promise<SearchLease | null> {
  const [lease] = await db.query<SearchLease>(
    `UPDATE ${db.schema}.results SET due_at = ${LEASE_END}, lease_token = $2, actual_sizes_token = $2,
       attempts = attempts + 1
     WHERE session_id = (SELECT session_id FROM ${db.schema}.results WHERE lane = $1 AND due_at <= now()::timestamptz(3)
                         ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
     RETURNING session_id AS "sessionId", lease_token AS token, search_ms AS "searchMs", attempts`,
    [lane, randomUUID()],
  );
  return lease ?? null;
}

/** Changes the row only while the lease is still ours, and tells whether it was. */
async function updateLeased(
  db: Database,
  lease: SearchLease,
  set: string,
  values: unknown[] = [],
): Promise<boolean> {
  const rows = await db.query(
    `UPDATE ${db.schema}.results SET ${set} WHERE session_id = $1 AND lease_token = $2 RETURNING 1`,
    [lease.sessionId, lease.token, ...values],
  );
  return rows.length > 0;
}

export function renewLease(db: Database, lease: SearchLease): Promise<boolean> {
  return updateLeased(db, lease, `due_at = ${LEASE_END}`);
}

/** Puts a search back in the queue, as at a shutdown. The search was not at fault, so the attempt does not count. */
export function returnLease(db: Database, lease: SearchLease): Promise<boolean> {
  return updateLeased(db, lease, 'due_at = now(), lease_token = NULL, attempts = attempts - 1');
}

export interface Progress {
  status: Optimum['status'];
  best: BoundedSchedule;
  /** Each job's machine in the best schedule. Null to keep the stored assignment. */
  assignment: Uint8Array | null;
  nextLane: Lane | null;
}

export function storeProgress(db: Database, lease: SearchLease, progress: Progress): Promise<boolean> {
  const { status, best, assignment, nextLane } = progress;
  return updateLeased(
    db,
    lease,
    `status = $3, best_work = $4, bound_work = $5, assignment = coalesce($6, assignment), lane = $7,
     due_at = now(), lease_token = NULL, attempts = 0`,
    [status, workColumn(best.work), workColumn(best.bound), assignment, nextLane],
  );
}

/** Queues a further search, unless the optimum is proved or a search at least as long is under way. */
export async function queueSearch(
  db: Database,
  sessionId: string,
  lane: Lane,
  searchMs: number,
): Promise<void> {
  await db.query(
    `UPDATE ${db.schema}.results SET lane = CASE lane WHEN 'quick' THEN lane ELSE $2 END, search_ms = $3,
       due_at = now(), lease_token = NULL, attempts = 0
     WHERE session_id = $1 AND status <> 'optimal' AND (lane IS NULL OR search_ms < $3)`,
    [sessionId, lane, searchMs],
  );
}

export function countSearches(db: Database): Promise<number> {
  return db.withPrisma(({ result }) => result.count({ where: { lane: { not: null } } }));
}
