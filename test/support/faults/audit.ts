// Checks what the database holds after a run with faults, against what the clients of traffic.ts were told. It reads
// the tables directly and recomputes every decision, so that the service does not vouch for itself.
//
// The clients retry each job until it is acknowledged, so a stored job that has no reply is a fault too.
import { isDeepStrictEqual } from 'node:util';
import type pg from 'pg';
import { actualSizeOf, type SessionLog, type JobReply, sizeOf } from './traffic.js';

export interface AuditResult {
  /** Jobs and actual sizes that were acknowledged, but are not stored. */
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
  actualSize: number | null;
  machine: number;
  work: number[];
}

export async function audit(db: pg.ClientBase, sessionLogs: SessionLog[]): Promise<AuditResult> {
  const result = { lost: 0, doubled: 0, changed: 0 };
  for (const sessionLog of sessionLogs) {
    const { rows } = await db.query<JobRow>(
      `SELECT seq, name, size::float8, actual_size::float8 AS "actualSize", machine, work::float8[]
       FROM jobs WHERE session_id = $1 ORDER BY seq`,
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
function replay(log: SessionLog, rows: JobRow[], result: AuditResult): number[] {
  const { kind, acknowledged, isCorrected } = log;
  const replies = new Map(acknowledged.map((reply) => [reply.name, reply]));
  const seen = new Set<string>();
  const posted = kind.speeds.map(() => 0);
  const actual = kind.speeds.map(() => 0);
  for (const [i, row] of rows.entries()) {
    // The clients derive each job's sizes from its name.
    const size = sizeOf(row.name);
    const actualSize = isCorrected ? actualSizeOf(row.name) : null;
    const reply = replies.get(row.name);

    // Only the row says which of the corrections in flight came first. The client knows bounds on what they add.
    const before = isCorrected ? row.work.with(row.machine, row.work[row.machine]! - size) : [...posted];
    const isWithinBounds = ({ added: { least, most } }: JobReply): boolean =>
      before.every((work, m) => work >= posted[m]! + least[m]! && work <= posted[m]! + most[m]!);

    const machine = kind.choose(before, size);
    const after = before.with(machine, before[machine]! + size);
    const [start, finish] = [before, after].map((work) => work[machine]! / kind.speeds[machine]!);
    const isRight = (job: JobRow | JobReply): boolean =>
      job.seq === i + 1 && job.size === size && Number(job.machine) === machine;
    const replyIsRight =
      reply && isRight(reply) && reply.start === start && reply.finish === finish && isWithinBounds(reply);
    // A row holds the work of both machines if there are two, and otherwise only that of the job's own machine.
    const rowIsRight =
      isRight(row) && isDeepStrictEqual(row.work, after.length === 2 ? after : [after[machine]]);

    if (seen.has(row.name)) result.doubled++;
    else if (actualSize !== null && row.actualSize === null) result.lost++;
    else if (!replyIsRight || !rowIsRight || row.actualSize !== actualSize) result.changed++;
    seen.add(row.name);
    posted[machine]! += size;
    actual[machine]! += actualSize ?? size;
  }
  result.lost += acknowledged.filter(({ name }) => !seen.has(name)).length;
  return actual;
}
