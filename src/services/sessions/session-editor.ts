// Works out what some submissions to one session come to, without touching the database. Each is either refused, or
// applied to the session by its scheduler. `SessionWriter` commits the resulting changes, and only then gives the
// outcomes to the clients.
import { randomUUID } from 'node:crypto';
import type { Snapshot } from '../../db/queries/session-snapshots.js';
import type { SessionChange } from '../../db/queries/store-changes.js';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { max } from '../../scheduling/integers.js';
import { countedSize, type Job, type NewJob } from '../../scheduling/job.js';
import { OnlineScheduler } from '../../scheduling/online-scheduler.js';
import type { JobKey, Session } from '../../scheduling/session.js';
import { earlierUse, otherSpelling, spellingsOf } from '../shared/idempotency-keys.js';
import * as refusals from './refusals.js';
import type { AvailabilityReport, Outcome, Post, SizeReport, Submission } from './submission.js';

/** Raising this makes fewer statements, but holds up other requests for longer while the jobs are placed. */
export const ROWS_PER_STATEMENT = 1000;

/** A change that changes nothing yet. */
function emptyChange(session: Session): SessionChange {
  return { before: session, after: session, newJobs: [], newKeys: [], resizedJobs: [], changesWork: false };
}

export class SessionEditor {
  /** One for each submission, in order. It is complete once `changes` has run to its end. */
  readonly outcomes: Outcome[] = [];
  /** What has changed since the latest change was yielded. */
  #draft: SessionChange;
  readonly #keys: Map<string, JobKey>;
  readonly #jobs: Map<number, Job>;
  readonly #scheduler: OnlineScheduler;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly submissions: readonly Submission[],
  ) {
    const { session, keys, jobs } = snapshot;
    this.#draft = emptyChange(session);
    this.#keys = new Map(keys.map((key) => [key.key, key]));
    this.#jobs = new Map(jobs.map((job) => [job.seq, job]));
    this.#scheduler = new OnlineScheduler(session.policy, session.machines, session.tally);
  }

  /** The session as the submissions so far leave it. */
  get session(): Session {
    return this.#draft.after;
  }

  /** Applies the submissions, and yields what to store in pieces of at most `ROWS_PER_STATEMENT` new jobs. */
  *changes(): Generator<SessionChange> {
    for (const submission of this.submissions) {
      if (submission.kind === 'post') this.outcomes.push(yield* this.#post(submission));
      else if (submission.kind === 'sizes') this.outcomes.push(this.#reportSizes(submission));
      else this.outcomes.push(this.#reportAvailability(submission));
    }
    if (this.session !== this.#draft.before) yield this.#finishDraft();
  }

  *#post({ jobs, idempotency }: Post): Generator<SessionChange, Outcome> {
    const usedKeys = idempotency ? spellingsOf(idempotency.key).map((key) => this.#keys.get(key)) : [];
    const earlier = idempotency && earlierUse(idempotency, usedKeys);
    if (earlier)
      return earlier instanceof Refusal ? earlier : { session: this.session, jobs: [], replayOf: earlier };
    const refusal = refusalOfJobs(this.session, jobs);
    if (refusal) return refusal;

    const placed: Job[] = [];
    for (const newJob of jobs) {
      if (this.#draft.newJobs.length === ROWS_PER_STATEMENT) {
        this.#updateSession();
        yield this.#finishDraft();
      }
      const job = this.#scheduler.assign(newJob);
      this.#draft.newJobs.push(job);
      placed.push(job);
    }
    this.#updateSession();
    const final = placed.at(-1)!;
    if (final.last) {
      const promiseKept = final.size === this.session.tally.largest;
      this.#updateSession({ closedAt: new Date(), promiseKept });
    }
    if (idempotency) {
      const key = { ...idempotency, firstSeq: placed[0]!.seq, jobCount: placed.length };
      this.#draft.newKeys.push({ ...key, otherSpelling: otherSpelling(key.key) });
      this.#keys.set(key.key, key);
    }
    return { session: this.session, jobs: placed };
  }

  /** A job whose post is still uncommitted does not exist yet, since no client can have been told its `seq`. */
  #reportSizes({ sizes }: SizeReport): Outcome {
    const seqs = [...sizes.keys()];
    const unknown = seqs.find((seq) => !this.#jobs.has(seq));
    if (unknown !== undefined) return refusals.jobNotFound(unknown, this.snapshot.session.tally.jobCount);

    const news = [...sizes].filter(([seq, size]) => size !== this.#jobs.get(seq)!.actualSize);
    for (const [seq, size] of news) {
      const job = this.#jobs.get(seq)!;
      const resized = this.#scheduler.resize(job, size);
      this.#jobs.set(seq, resized);
      this.#draft.resizedJobs.push(resized);
      this.#draft.changesWork ||= size !== countedSize(job);
    }
    if (news.length > 0) this.#updateSession({ revision: this.session.revision + 1, hasActualSizes: true });
    return { session: this.session, jobs: seqs.map((seq) => this.#jobs.get(seq)!) };
  }

  #reportAvailability({ machine: name, available }: AvailabilityReport): Outcome {
    const { machines, tally, closedAt, revision } = this.session;
    const machine = machines.names.indexOf(name);
    if (machine < 0) return refusals.machineNotFound(name, machines.names);
    if (closedAt) return refusals.machinesAreFinal();

    const wasAvailable = !tally.unavailable.includes(machine);
    if (available !== wasAvailable) {
      this.#scheduler.setAvailable(machine, available);
      this.#updateSession({ revision: revision + 1 });
    }
    return { session: this.session, jobs: [] };
  }

  /** Brings `session` up to date with the scheduler. A session object is never changed, since outcomes hold it. */
  #updateSession(fields?: Partial<Session>): void {
    const draft = this.#draft;
    const writeId = draft.after === draft.before ? randomUUID() : draft.after.writeId;
    // This runs for every post, and in Node 20 it is three times as fast as a spread.
    draft.after = Object.assign({}, draft.after, { tally: this.#scheduler.tally(), writeId }, fields);
  }

  #finishDraft(): SessionChange {
    const change = this.#draft;
    this.#draft = emptyChange(change.after);
    return change;
  }
}

/** Why a session cannot take these jobs, or null if it can. */
function refusalOfJobs(session: Session, jobs: readonly NewJob[]): Refusal | null {
  const { closedAt, strict, tally } = session;
  const { names } = session.machines;
  if (closedAt) return refusals.sessionClosed();

  const room = LIMITS.sessionJobs - tally.jobCount;
  if (jobs.length > room) return refusals.sessionFull(room);

  const mispinned = jobs.findIndex(({ pin }) => pin !== undefined && !names.includes(pin));
  if (mispinned >= 0) return refusals.unknownPin(jobs, mispinned, names);
  const areAllOut = tally.unavailable.length === names.length;
  if (areAllOut && jobs.some(({ pin }) => pin === undefined)) return refusals.noMachine();

  const final = jobs.at(-1)!;
  if (!strict || !final.last) return null;
  const largest = jobs.reduce((soFar, { size }) => max(soFar, size), tally.largest);
  return final.size < largest ? refusals.promiseBroken(final.size, largest) : null;
}
