import type pg from 'pg';
import { type SessionLog, type JobReply, sizeOf } from './traffic.js';

export interface AuditResult {
  /** Acknowledged, and not stored. */
  lost: number;
  /** Stored once more than it was sent. */
  doubled: number;
  /** Stored, but not as it was sent, as it was acknowledged or as its policy decides. Wrong totals count too. */
  changed: number;
}

interface JobRow {
  seq: number;
  name: string;
  size: number;
  machine: number;
  work: number[];
}

/** Reads the tables themselves, so that the service does not vouch for itself. */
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

/** Adds what it finds to `damage`, and returns the work on each machine. */
function replay({ kind, acknowledged }: SessionLog, rows: JobRow[], result: AuditResult): number[] {
  const replies = new Map(acknowledged.map((reply) => [reply.name, reply]));
  const seen = new Set<string>();
  const work = kind.speeds.map(() => 0);
  for (const [i, row] of rows.entries()) {
    const size = sizeOf(row.name);
    const machine = kind.choose(work, size);
    const [start, finish] = [work[machine]!, (work[machine]! += size)].map(
      (amount) => amount / kind.speeds[machine]!,
    );
    const isRight = (job: JobRow | JobReply): boolean =>
      job.seq === i + 1 && job.size === size && Number(job.machine) === machine;

    const reply = replies.get(row.name);
    const replyIsRight = reply && isRight(reply) && reply.start === start && reply.finish === finish;
    const rowIsRight = isRight(row) && row.work.join() === String(work.length === 2 ? work : work[machine]);
    if (seen.has(row.name)) result.doubled++;
    else if (!replyIsRight || !rowIsRight) result.changed++;
    seen.add(row.name);
  }
  result.lost += acknowledged.filter(({ name }) => !seen.has(name)).length;
  return work;
}
