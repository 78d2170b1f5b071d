import type { Database } from '../db/database.js';
import { readBestAssignment, readJobs, readStream, type Stream } from '../db/queries/jobs.js';
import type { SessionRef } from '../scheduling/session.js';
import { type Job, reportedBest, type Session, type SessionWithOptimum } from '../scheduling/session.js';
import type { Side } from '../scheduling/rules.js';
import { sessionNotFound } from './refusals.js';
import type { Results } from './results.js';
import type { Submission } from './writing/decisions.js';
import type { Writer } from './writing/writer.js';

export interface Posted {
  session: Session;
  jobs: Job[];
  replayed: boolean;
  /** Set if these jobs closed the session. */
  closed: SessionWithOptimum | null;
}

export interface ListedJob extends Job {
  optimalSide: Side | null;
}

/** The whole online schedule, and the best one once it is known. */
export interface Schedules extends Stream {
  best: Uint8Array | null;
  endsWithLastJob: boolean;
}

/** Few enough to turn into objects without holding up other requests. */
const JOBS_PER_READ = 1000;

export class Jobs {
  constructor(
    private readonly db: Database,
    private readonly writer: Writer,
    private readonly results: Results,
  ) {}

  async post(ref: SessionRef, submission: Submission, wait: number): Promise<Posted> {
    const accepted = await this.writer.submit(ref, submission);
    const { session } = accepted;
    const replayed = 'replayOf' in accepted;
    const jobs = replayed ? [] : accepted.jobs;
    if (replayed) {
      const { firstSeq, jobCount } = accepted.replayOf;
      for await (const page of this.#pages(session, firstSeq, jobCount)) jobs.push(...page);
    }
    const closed = jobs.at(-1)!.last ? await this.results.afterLastJob(session, wait) : null;
    return { session, jobs, replayed, closed };
  }

  /** `count` jobs from `first`, a page at a time, all against the same best schedule. */
  async *list(session: SessionWithOptimum, first: number, count: number): AsyncGenerator<ListedJob[]> {
    if (count <= 0) return;
    const known = reportedBest(session) !== null;
    const best = known ? await readBestAssignment(this.db, session.id, first, count) : null;
    const optimalSide = ({ seq, side }: Job): Side =>
      best ? session.machines.sides[best[seq - first]!]! : side;
    for await (const page of this.#pages(session, first, count)) {
      yield page.map((job) => ({ ...job, optimalSide: known ? optimalSide(job) : null }));
    }
  }

  async schedules(session: SessionWithOptimum): Promise<Schedules> {
    const stream = await readStream(this.db, session);
    if (!stream) throw sessionNotFound(session.id);
    const count = stream.assignment.length;
    const [final] = await readJobs(this.db, session, count, count);
    const best = reportedBest(session)
      ? ((await readBestAssignment(this.db, session.id, 1, count)) ?? stream.assignment)
      : null;
    return { ...stream, best, endsWithLastJob: final?.last ?? false };
  }

  async *#pages(session: Session, first: number, count: number): AsyncGenerator<Job[]> {
    for (let done = 0; done < count; done += JOBS_PER_READ) {
      const size = Math.min(JOBS_PER_READ, count - done);
      const page = await readJobs(this.db, session, first + done, first + done + size - 1);
      if (page.length < size) throw sessionNotFound(session.id);
      yield page;
    }
  }
}
