// Reading a session's jobs. store-changes.ts writes them.
import type { Reserve } from '../../heap.js';
import type { Job } from '../../scheduling/job.js';
import { noWork, type Work } from '../../scheduling/model.js';
import type { Session } from '../../scheduling/session.js';
import type { SizeList } from '../../scheduling/size-list.js';
import type { Database } from '../database.js';
import type { Prisma } from '../generated/client.js';
import { jobFrom, workFrom } from '../rows.js';
import { DELETED_OWNER } from './deletions.js';
import { containing } from './like.js';

/** Up to `count` of the jobs that lie between the jobs `after` and `before`, and that pass the filters. */
export interface JobRange {
  after: number;
  before?: number;
  count: number;
  /** Whether to take the jobs from the end of the range, in reverse order. */
  newestFirst?: boolean;
  machine?: number;
  name?: string;
  /** A part of the name, or the job's number. */
  search?: string;
}

/** The first and the last `seq` that a range may reach. The jobs that pass a filter may lie anywhere in it. */
export function spanOf(range: JobRange, { tally }: Session): { first: number; last: number } {
  const { after, before = Infinity, count, newestFirst, machine, name, search } = range;
  const [first, last] = [after + 1, Math.min(tally.jobCount, before - 1)];
  if (machine !== undefined || name !== undefined || search !== undefined) return { first, last };
  return newestFirst
    ? { first: Math.max(first, last - count + 1), last }
    : { first, last: Math.min(last, after + count) };
}

function matching(search: string): Prisma.JobWhereInput[] {
  const seq = /^#?(\d{1,7})$/.exec(search)?.[1];
  return [{ name: containing(search) }, ...(seq ? [{ seq: Number(seq) }] : [])];
}

/** Returns only the jobs that `session` had when it was read, and none once its deletion has begun. */
export async function readJobs(db: Database, session: Session, range: JobRange): Promise<Job[]> {
  const { count, newestFirst, machine, name, search } = range;
  const { first, last } = spanOf(range, session);
  const rows = await db.withPrisma(({ job }) =>
    job.findMany({
      where: {
        sessionId: session.id,
        seq: { gte: first, lte: last },
        machine,
        name,
        OR: search === undefined ? undefined : matching(search),
        session: { owner: { not: DELETED_OWNER } },
      },
      orderBy: { seq: newestFirst ? 'desc' : 'asc' },
      take: count,
      omit: { sessionId: true },
    }),
  );
  return rows.map(jobFrom);
}

/** A job's `allWork`, for a job that does not keep it: the latest that was kept, plus the sizes that were posted since. */
export async function readAllWork(db: Database, session: Session, seq: number): Promise<Work> {
  const kept = await readLatestKeptWork(db, session, seq);
  const sums = await db.withPrisma(({ job }) =>
    job.groupBy({
      by: ['machine'],
      where: { sessionId: session.id, seq: { gt: kept.seq, lte: seq } },
      _sum: { size: true },
    }),
  );
  const postedSince = workFrom(
    kept.work.map((_, machine) => sums.find((sum) => sum.machine === machine)?._sum.size ?? '0'),
  );
  return kept.work.map((work, machine) => work + postedSince[machine]!);
}

/** The latest job up to `seq` that has the work of every machine. The start of the session counts as job 0. */
async function readLatestKeptWork(
  db: Database,
  session: Session,
  seq: number,
): Promise<{ seq: number; work: Work }> {
  const start = { seq: 0, work: noWork(session.machines.model) };
  // Only an adjusted session has such jobs, and a search that finds none reads all the others.
  if (!session.tally.adjusted) return start;
  const [row] = await db.query<{ seq: number; work: string[] }>(
    `SELECT seq, work::text[] FROM ${db.schema}.jobs
     WHERE session_id = $1 AND seq <= $2 AND cardinality(work) > 1 ORDER BY seq DESC LIMIT 1`,
    [session.id, seq],
  );
  return row ? { seq: row.seq, work: workFrom(row.work) } : start;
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
