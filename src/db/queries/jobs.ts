// Reading a session's jobs. store-changes.ts writes them.
import type { Reserve } from '../../heap.js';
import type { Job } from '../../scheduling/job.js';
import type { Session } from '../../scheduling/session.js';
import type { SizeList } from '../../scheduling/size-list.js';
import type { Database } from '../database.js';
import { jobFrom } from '../rows.js';
import { DELETED_OWNER } from './deletions.js';

/** Up to `count` jobs that follow the job `after`. With a machine or a name, only the jobs that have it count. */
export interface JobRange {
  after: number;
  count: number;
  machine?: number;
  name?: string;
}

/** How far a range may reach in a session. The jobs that pass a filter may lie anywhere in the rest of it. */
export function lastSeqOf({ after, count, machine, name }: JobRange, { tally }: Session): number {
  const isFiltered = machine !== undefined || name !== undefined;
  return isFiltered ? tally.jobCount : Math.min(tally.jobCount, after + count);
}

/** Returns only the jobs that `session` had when it was read, and none once its deletion has begun. */
export async function readJobs(db: Database, session: Session, range: JobRange): Promise<Job[]> {
  const { after, count, machine, name } = range;
  const rows = await db.withPrisma(({ job }) =>
    job.findMany({
      where: {
        sessionId: session.id,
        seq: { gt: after, lte: lastSeqOf(range, session) },
        machine,
        name,
        session: { owner: { not: DELETED_OWNER } },
      },
      orderBy: { seq: 'asc' },
      take: count,
      omit: { sessionId: true },
    }),
  );
  return rows.map(jobFrom);
}

/** All of a session's sizes and machines, in order. A job has its actual size here, if one was reported. */
export interface Stream {
  sizes: SizeList;
  /** One byte for each job: the index of its machine. */
  assignment: Uint8Array;
}

/** The jobs in one read of a stream. Raising this makes fewer but longer statements. */
const STREAM_PAGE = 50_000;

/**
 * Reads all of a session's jobs. Postgres packs them, so that a million rows never become objects here. Null if the
 * session has been deleted.
 */
export async function readStream(
  db: Database,
  session: Session,
  reserve: Reserve,
  signal?: AbortSignal,
): Promise<Stream | null> {
  const sizes: string[] = [];
  const assignment = new Uint8Array(session.tally.jobCount);
  for (let done = 0; done < assignment.length; done += STREAM_PAGE) {
    signal?.throwIfAborted();
    const [page] = await db.query<{ sizes: string | null; machines: Uint8Array }>(
      `SELECT string_agg(coalesce(actual_size, size)::text, ' ' ORDER BY seq) AS sizes,
              string_agg(substring(int2send(machine) FROM 2), '' ORDER BY seq) AS machines
       FROM ${db.schema}.jobs WHERE session_id = $1 AND seq > $2 AND seq <= $3
         AND EXISTS (SELECT FROM ${db.schema}.sessions WHERE id = $1 AND owner <> $4)`,
      [session.id, done, Math.min(done + STREAM_PAGE, assignment.length), DELETED_OWNER],
    );
    if (!page?.sizes) return null;
    // Joining the pages makes a second copy.
    reserve(2 * page.sizes.length);
    sizes.push(page.sizes);
    assignment.set(page.machines, done);
  }
  return { sizes: sizes.join(' '), assignment };
}

/**
 * The machines of `count` jobs from `first` in the best schedule. They are null if the online schedule is the best.
 * The whole is null if the session has been deleted.
 */
export async function readBestAssignment(
  db: Database,
  id: string,
  first: number,
  count: number,
): Promise<{ machines: Uint8Array | null } | null> {
  const [row] = await db.query<{ machines: Uint8Array | null }>(
    `SELECT substring(assignment FROM $2::int FOR $3::int) AS machines FROM ${db.schema}.results WHERE session_id = $1`,
    [id, first, count],
  );
  return row ?? null;
}

/** Whether a closed session's sizes have changed since it was read, which made its best schedule obsolete. */
export async function isOptimumObsolete(db: Database, { id, revision }: Session): Promise<boolean> {
  const where = { sessionId: id, sessionRevision: { gt: revision } };
  return (await db.withPrisma(({ result }) => result.count({ where }))) > 0;
}

/** The names of a few jobs of a session, by their index from 0. A job with no name is left out. */
export async function readJobNames(
  db: Database,
  id: string,
  jobs: number[],
): Promise<Record<number, string>> {
  const where = { sessionId: id, seq: { in: jobs.map((job) => job + 1) }, name: { not: null } };
  const rows = await db.withPrisma(({ job }) => job.findMany({ where, select: { seq: true, name: true } }));
  return Object.fromEntries(rows.map(({ seq, name }) => [seq - 1, name!]));
}
