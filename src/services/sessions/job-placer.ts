import type { Snapshot } from '../../db/queries/session-snapshots.js';
import type { Change } from '../../db/queries/store-jobs.js';
import type { Idempotency } from '../../fingerprint.js';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { max } from '../../scheduling/integers.js';
import type { Job, NewJob } from '../../scheduling/job.js';
import type { JobKey, Session } from '../../scheduling/session.js';
import { OnlineScheduler } from '../../scheduling/tally.js';
import { earlierUse, otherSpelling, spellingsOf } from '../shared/idempotency-keys.js';
import { promiseBroken, sessionClosed, sessionFull } from './refusals.js';

/** One request's jobs, to be stored all or none. Only the final one may be last. */
export interface Submission {
  jobs: readonly NewJob[];
  idempotency: Idempotency | null;
}

export type Acceptance = { session: Session; jobs: Job[] } | { session: Session; replayOf: JobKey };
export type Verdict = Acceptance | Refusal;

/** The most jobs in one statement, and so the most decided without a turn of the event loop. */
export const JOBS_PER_STATEMENT = 1000;

/** Decides some submissions to one session, in order. Nothing here is true until its changes are committed. */
export class Decisions {
  /** One for each submission, once `changes` has run to its end. */
  readonly verdicts: Verdict[] = [];
  session: Session;
  readonly #keys: Map<string, JobKey>;
  readonly #running: OnlineScheduler;

  constructor(
    { session, keys }: Snapshot,
    private readonly submissions: readonly Submission[],
  ) {
    this.session = session;
    this.#keys = new Map(keys.map((key) => [key.key, key]));
    this.#running = new OnlineScheduler(session.policy, session.machines.model, session.tally);
  }

  *changes(): Generator<Change> {
    let jobs: Job[] = [];
    let keys: JobKey[] = [];
    for (const submission of this.submissions) {
      const objection = this.#objectionTo(submission);
      if (objection) {
        this.verdicts.push(objection);
        continue;
      }
      const assigned: Job[] = [];
      for (const newJob of submission.jobs) {
        if (jobs.length === JOBS_PER_STATEMENT) {
          this.#catchUp(jobs.at(-1)!);
          yield { session: this.session, jobs, keys };
          [jobs, keys] = [[], []];
        }
        const job = this.#running.assign(newJob);
        jobs.push(job);
        assigned.push(job);
      }
      this.#catchUp(assigned.at(-1)!);
      if (submission.idempotency) {
        const key = { ...submission.idempotency, firstSeq: assigned[0]!.seq, jobCount: assigned.length };
        keys.push({ ...key, otherSpelling: otherSpelling(key.key) });
        this.#keys.set(key.key, key);
      }
      this.verdicts.push({ session: this.session, jobs: assigned });
    }
    if (jobs.length > 0) yield { session: this.session, jobs, keys };
  }

  /** Why a submission stores nothing: it is a repeat, or it is refused. */
  #objectionTo({ jobs, idempotency }: Submission): Verdict | null {
    const { session } = this;
    const first =
      idempotency &&
      earlierUse(
        idempotency,
        spellingsOf(idempotency.key).map((key) => this.#keys.get(key)),
      );
    if (first) return first instanceof Refusal ? first : { session, replayOf: first };
    if (session.closedAt) return sessionClosed();

    const room = LIMITS.sessionJobs - session.tally.jobCount;
    if (jobs.length > room) return sessionFull(room);

    const final = jobs.at(-1)!;
    if (!session.strict || !final.last) return null;
    const largest = jobs.reduce((soFar, { size }) => max(soFar, size), session.tally.largest);
    return final.size < largest ? promiseBroken(final.size, largest) : null;
  }

  /** Brings the session up to the job that was assigned last. */
  #catchUp(latest: Job): void {
    const tally = this.#running.tally();
    this.session = latest.last
      ? { ...this.session, tally, closedAt: new Date(), promiseKept: latest.size === tally.largest }
      : { ...this.session, tally };
  }
}
