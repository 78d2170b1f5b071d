// Checks what the database holds after a run with faults, against what the clients of traffic.ts were told. It reads
// the tables directly and recomputes every decision, so that the service does not vouch for itself.
//
// The clients retry each job until it is acknowledged, so a stored job that has no reply is a fault too.
import { isDeepStrictEqual } from 'node:util';
import type pg from 'pg';
import { type SessionLog, type JobReply, sizeOf } from './traffic.js';

export interface AuditResult {
  /** Jobs that were acknowledged, but are not stored. */
  lost: number;
  /** Extra copies of jobs that are stored more than once. */
  doubled: number;
  /**
   * Stored jobs that differ from what was sent, from what was acknowledged, or from what the policy decides. A session
   * with wrong totals counts as one more.
   */
  changed: number;
}

interface JobRow {
  seq: number;
  name: string;
  size: number;
  machine: number;
  work: number[];
}

export async function audit(db: pg.ClientBase, sessionLogs: SessionLog[]): Promise<AuditResult> {
  const result = { lost: 0, doubled: 0, changed: 0 };
  for (const sessionLog of sessionLogs) {
    const { rows } = await db.query<JobRow>(
      'SELECT seq, name, size::float8, machine, work::float8[] FROM jobs WHERE session_id = $1 ORDER BY seq',
      [sessionLog.id],
    );
    const work = replay(sessionLog, rows, result);
    const totals = await db.query('SELECT FROM sessions WHERE id = $1 AND job_count = $2 AND work = $3', [
      sessionLog.id,
      rows.length,
      work,
    ]);
    if (totals.rowCount === 0) result.changed++;
  }
  return result;
}

/**
 * Places a session's stored jobs again, and counts each discrepancy in `result`. Returns the work (the total size) on
 * each machine.
 */
function replay({ kind: setup, acknowledged }: SessionLog, rows: JobRow[], result: AuditResult): number[] {
  const replies = new Map(acknowledged.map((reply) => [reply.name, reply]));
  const seen = new Set<string>();
  const work = setup.speeds.map(() => 0);
  for (const [i, row] of rows.entries()) {
    // The clients derive each job's size from its name.
    const size = sizeOf(row.name);
    const machine = setup.choose(work, size);
    const start = work[machine]! / setup.speeds[machine]!;
    work[machine]! += size;
    const finish = work[machine]! / setup.speeds[machine]!;
    const isRight = (job: JobRow | JobReply): boolean =>
      job.seq === i + 1 && job.size === size && Number(job.machine) === machine;

    const reply = replies.get(row.name);
    const replyIsRight = reply && isRight(reply) && reply.start === start && reply.finish === finish;
    // A row holds the work of both machines if there are two, and otherwise only that of the job's own machine.
    const expectedWork = work.length === 2 ? work : [work[machine]];
    const rowIsRight = isRight(row) && isDeepStrictEqual(row.work, expectedWork);
    if (seen.has(row.name)) result.doubled++;
    else if (!replyIsRight || !rowIsRight) result.changed++;
    seen.add(row.name);
  }
  result.lost += acknowledged.filter(({ name }) => !seen.has(name)).length;
  return work;
}
