// What the routes can do with a session's jobs: post them, and read them back. `wait` is always the most seconds to
// wait for the optimum.
import type { Database } from '../../db/database.js';
import {
  isOptimumObsolete,
  type JobRange,
  readBestAssignment,
  readJobs,
  readStream,
  readAllWork,
  spanOf,
  type Stream,
} from '../../db/queries/jobs.js';
import { readSnapshots } from '../../db/queries/session-snapshots.js';
import { findSession } from '../../db/queries/sessions.js';
import type { Idempotency } from '../../fingerprint.js';
import type { Reserve } from '../../heap.js';
import { Refusal } from '../../refusal.js';
import type { Job } from '../../scheduling/job.js';
import { reasonAmongMany } from '../../scheduling/reason.js';
import {
  type JobKey,
  reportedBest,
  type Session,
  type SessionRef,
  type SessionWithOptimum,
} from '../../scheduling/session.js';
import { earlierUse, spellingsOf } from '../shared/idempotency-keys.js';
import { readInPages } from '../shared/paging.js';
import { jobNotFound, sessionNotFound } from './refusals.js';
import type { Results } from './results.js';
import type { SessionWriter } from './session-writer.js';
import type { Sessions } from './sessions.js';
import type { Acceptance, Post } from './submission.js';

export interface Posted {
  session: Session;
  jobs: Job[];
  replayed: boolean;
  /** Set if these jobs closed the session. */
  closed: SessionWithOptimum | null;
}

export interface ListedJob extends Job {
  optimalMachine: number | null;
}

/**
 * What a chart of a session needs: all sizes with their machines, and each job's machine in the best schedule if known.
 */
export interface Schedules extends Stream {
  session: SessionWithOptimum;
  best: Uint8Array | null;
  endsWithLastJob: boolean;
}

/** Raising this makes fewer reads, but turning a larger page into objects holds up other requests for longer. */
const JOBS_PER_READ = 1000;

export class Jobs {
  constructor(
    private readonly db: Database,
    private readonly sessions: Sessions,
    private readonly writer: SessionWriter,
    private readonly results: Results,
  ) {}

  /** Resolves once the jobs are placed and committed. */
  async post(
    ref: SessionRef,
    { jobs, idempotency }: Omit<Post, 'kind'>,
    wait: number,
    signal?: AbortSignal,
  ): Promise<Posted> {
    return this.#answer(await this.writer.submit(ref, { kind: 'post', jobs, idempotency }), wait, signal);
  }

  /** Repeats the answer to a request that is already stored. It returns null if the key is new, and stores nothing. */
  async replay(
    ref: SessionRef,
    idempotency: Idempotency,
    wait: number,
    signal?: AbortSignal,
  ): Promise<Posted | null> {
    const [snapshot] = await readSnapshots(this.db, [
      { ...ref, keys: spellingsOf(idempotency.key), seqs: [] },
    ]);
    const first = snapshot && earlierUse(idempotency, snapshot.keys);
    if (first instanceof Refusal) throw first;
    return first
      ? this.#answer({ session: snapshot.session, jobs: [], replayOf: first }, wait, signal)
      : null;
  }

  async #answer(
    { session, jobs: placed, replayOf }: Acceptance,
    wait: number,
    signal?: AbortSignal,
  ): Promise<Posted> {
    const jobs = replayOf ? await this.#jobsStoredWith(session, replayOf) : placed;
    const closed = jobs.at(-1)!.last ? await this.results.afterLastJob(session, wait, signal) : null;
    return { session, jobs, replayed: replayOf !== undefined, closed };
  }

  async #jobsStoredWith(session: Session, { firstSeq, jobCount }: JobKey): Promise<Job[]> {
    const jobs: Job[] = [];
    for await (const page of this.#pages(session, { after: firstSeq - 1, count: jobCount }))
      jobs.push(...page);
    return jobs;
  }

  async get(session: SessionWithOptimum, seq: number): Promise<ListedJob> {
    const { jobCount } = session.tally;
    if (seq < 1 || seq > jobCount) throw jobNotFound(seq, jobCount);
    const page = await this.list(session, { after: seq - 1, count: 1 }).next();
    return (page.value as ListedJob[])[0]!;
  }

  /** Says why a job went to its machine, on three or more machines. This may read all the jobs before it. */
  async explainAmongMany(session: Session, job: Job): Promise<string> {
    const allWork = job.allWork ?? (await readAllWork(this.db, session, job.seq));
    // A session that is being deleted may already have lost some of those jobs.
    if (!(await findSession(this.db, session))) throw sessionNotFound(session.id);
    return reasonAmongMany(session.policy, session.machines, job, allWork);
  }

  /** The jobs of a range, a page at a time. The best schedule is read once, so all pages agree on it. */
  async *list(session: SessionWithOptimum, range: JobRange): AsyncGenerator<ListedJob[]> {
    const { first, last } = spanOf(range, session);
    if (last < first) return;
    const best = reportedBest(session) && (await this.#bestAssignment(session, first, last - first + 1));
    const optimalMachine = (job: Job): number => best?.[job.seq - first] ?? job.machine;
    for await (const page of this.#pages(session, range)) {
      // This is checked after the page is read, since a size may be reported between any two reads.
      const isKnown = reportedBest(session) !== null && !(await isOptimumObsolete(this.db, session));
      yield page.map((job) => ({ ...job, optimalMachine: isKnown ? optimalMachine(job) : null }));
    }
  }

  /**
   * Reads a session with all that its chart needs. If sizes change during that, it is read once more. If they still do,
   * the chart is of the latest loads, and claims no optimum.
   */
  async schedules(
    ref: SessionRef,
    reserve: Reserve,
    signal: AbortSignal,
    mayRetry = true,
  ): Promise<Schedules> {
    const session = await this.sessions.get(ref);
    const stream = await readStream(this.db, session, reserve, signal);
    if (!stream) throw sessionNotFound(session.id);
    const count = stream.assignment.length;
    const [final] = await readJobs(this.db, session, { after: count - 1, count: 1 });
    const best =
      reportedBest(session) && ((await this.#bestAssignment(session, 1, count)) ?? stream.assignment);
    const schedules = { session, ...stream, best, endsWithLastJob: final?.last ?? false };

    const latest = await this.sessions.get(ref);
    if (latest.revision === session.revision) return schedules;
    return mayRetry
      ? this.schedules(ref, reserve, signal, false)
      : { ...schedules, session: latest, best: null };
  }

  /** Null if the online schedule is the best. */
  async #bestAssignment({ id }: Session, first: number, count: number): Promise<Uint8Array | null> {
    const best = await readBestAssignment(this.db, id, first, count);
    if (!best) throw sessionNotFound(id);
    return best.machines;
  }

  #pages(session: Session, range: JobRange): AsyncGenerator<Job[]> {
    const { first, last } = spanOf(range, session);
    return readInPages<Job>(
      Math.min(range.count, last - first + 1),
      JOBS_PER_READ,
      async (take, previous) => {
        const rest = previous && (range.newestFirst ? { before: previous.seq } : { after: previous.seq });
        const page = await readJobs(this.db, session, { ...range, ...rest, count: take });
        // A short page may mean that no more jobs pass the filter. It may also mean that the session is being deleted,
        // and then the client must not take what it got for a whole export.
        if (page.length < take && !(await findSession(this.db, session))) throw sessionNotFound(session.id);
        return page;
      },
    );
  }
}
