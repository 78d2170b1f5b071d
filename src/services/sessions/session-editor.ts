// Works out what some posts to one session come to, without touching the database. A post is called a *submission*, and
// has one job or a batch. Each is either a replay of an earlier request, or refused, or has its jobs placed by the
// session's policy. `SessionWriter` commits the resulting changes, and only then gives the outcomes to the clients.
import type { Snapshot } from '../../db/queries/session-snapshots.js';
import type { SessionChange } from '../../db/queries/store-changes.js';
import type { Idempotency } from '../../fingerprint.js';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { max } from '../../scheduling/integers.js';
import type { Job, NewJob } from '../../scheduling/job.js';
import type { JobKey, Session } from '../../scheduling/session.js';
import { OnlineScheduler } from '../../scheduling/online-scheduler.js';
import { earlierUse, otherSpelling, spellingsOf } from '../shared/idempotency-keys.js';
import { promiseBroken, sessionClosed, sessionFull } from './refusals.js';

/** One request's jobs, to be stored all or none. Only the final job may be marked last. */
export interface Submission {
  jobs: readonly NewJob[];
  idempotency: Idempotency | null;
}

/** The jobs that were placed, or the earlier request with the same idempotency key. */
export type Acceptance = { session: Session; jobs: Job[] } | { session: Session; replayOf: JobKey };
export type Outcome = Acceptance | Refusal;

/** Raising this makes fewer statements, but holds up other requests for longer while the jobs are placed. */
export const JOBS_PER_STATEMENT = 1000;

export class SessionEditor {
  /** One for each submission, in order. It is complete once `changes` has run to its end. */
  readonly outcomes: Outcome[] = [];
  /** The session as the submissions so far leave it. */
  session: Session;
  readonly #keys: Map<string, JobKey>;
  readonly #scheduler: OnlineScheduler;

  constructor(
    { session, keys }: Snapshot,
    private readonly submissions: readonly Submission[],
  ) {
    this.session = session;
    this.#keys = new Map(keys.map((key) => [key.key, key]));
    this.#scheduler = new OnlineScheduler(session.policy, session.machines.model, session.tally);
  }

  /** Places the jobs, and yields what to store in pieces of at most `JOBS_PER_STATEMENT` jobs. */
  *changes(): Generator<SessionChange> {
    let jobs: Job[] = [];
    let keys: JobKey[] = [];
    for (const submission of this.submissions) {
      const earlyOutcome = this.#replayOrReject(submission);
      if (earlyOutcome) {
        this.outcomes.push(earlyOutcome);
        continue;
      }
      const assigned: Job[] = [];
      for (const newJob of submission.jobs) {
        if (jobs.length === JOBS_PER_STATEMENT) {
          this.#updateSession(jobs.at(-1)!);
          yield { session: this.session, jobs, keys };
          [jobs, keys] = [[], []];
        }
        const job = this.#scheduler.assign(newJob);
        jobs.push(job);
        assigned.push(job);
      }
      this.#updateSession(assigned.at(-1)!);
      if (submission.idempotency) {
        const key = { ...submission.idempotency, firstSeq: assigned[0]!.seq, jobCount: assigned.length };
        keys.push({ ...key, otherSpelling: otherSpelling(key.key) });
        this.#keys.set(key.key, key);
      }
      this.outcomes.push({ session: this.session, jobs: assigned });
    }
    if (jobs.length > 0) yield { session: this.session, jobs, keys };
  }

  /** The outcome of a submission that stores nothing, or null if its jobs are to be placed. */
  #replayOrReject({ jobs, idempotency }: Submission): Outcome | null {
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

  /** Brings `session` up to date with the job that was placed last. */
  #updateSession(latest: Job): void {
    const tally = this.#scheduler.tally();
    this.session = latest.last
      ? { ...this.session, tally, closedAt: new Date(), promiseKept: latest.size === tally.largest }
      : { ...this.session, tally };
  }
}
