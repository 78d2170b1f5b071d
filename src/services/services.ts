import type { Logger } from 'pino';
import type { Database } from '../db/database.js';
import { continueDeletion } from '../db/queries/deletions.js';
import { HeapBudget } from '../heap.js';
import { Metrics } from '../metrics.js';
import { ThreadPool } from '../threads/thread-pool.js';
import { QueueCreator } from './queues/creation.js';
import { Queues } from './queues/queues.js';
import { Rounds } from './queues/rounds.js';
import { Workers } from './queues/workers.js';
import { QueueCache } from './queues/batching/queue-cache.js';
import { RequestBatcher } from './queues/batching/request-batcher.js';
import { Solver } from './searching/solver.js';
import { Corrections } from './sessions/corrections.js';
import { Jobs } from './sessions/jobs.js';
import { Results } from './sessions/results.js';
import { Sessions } from './sessions/sessions.js';
import { SessionWriter } from './sessions/session-writer.js';
import { deleteExpiredData, MaintenanceLoop } from './shared/maintenance-loop.js';
import { LongPolls } from './shared/long-polls.js';
import { Simulations } from './simulations/simulations.js';
import { Suites } from './suites/suites.js';

/** The Unix nice value of the threads for long lists. Raising it favours short requests more over long uploads. */
const LIST_THREAD_NICENESS = 5;

/** Creates and connects all the services that the routes use. Nothing runs until it is used or `start` is called. */
export class Services {
  readonly metrics = new Metrics();
  readonly heap = new HeapBudget();
  readonly solver = new Solver(this.metrics);
  /** The threads that parse long lists of jobs, simulate them and render their charts. */
  readonly threads = new ThreadPool('long lists', LIST_THREAD_NICENESS);
  readonly simulations = new Simulations(this.solver, this.threads);
  readonly sessions: Sessions;
  readonly results: Results;
  readonly jobs: Jobs;
  readonly corrections: Corrections;
  readonly suites: Suites;
  readonly queues: Queues;
  readonly queueCreation: QueueCreator;
  readonly workers: Workers;
  readonly rounds: Rounds;
  readonly #longPolls = new LongPolls(this.metrics);
  readonly #batcher: RequestBatcher;
  readonly #maintenance: MaintenanceLoop;

  constructor(
    readonly db: Database,
    /** The default time limit of the search for a session's optimum. */
    readonly searchMs: number,
    log: Logger,
    retentionDays: number | null = null,
  ) {
    this.sessions = new Sessions(db, this.#longPolls);
    this.results = new Results(
      db,
      this.sessions,
      searchMs,
      this.#longPolls,
      this.solver,
      this.heap,
      this.metrics,
      log,
    );
    const writer = new SessionWriter(db, searchMs, this.metrics);
    this.jobs = new Jobs(db, this.sessions, writer, this.results);
    this.corrections = new Corrections(writer, this.results);

    const queueCache = new QueueCache(db, this.heap, this.metrics);
    this.#batcher = new RequestBatcher(db, queueCache);
    this.suites = new Suites(db, this.threads, this.heap, log);
    this.queues = new Queues(db, this.#batcher, queueCache, this.suites);
    this.queueCreation = new QueueCreator(db, this.threads, this.suites);
    this.workers = new Workers(this.#batcher);
    this.rounds = new Rounds(db, this.solver, this.#longPolls, this.heap, log);

    // In the background, suites learn from finished rounds, and the rows of deleted sessions are removed in parts.
    const tasks = [() => this.suites.applyNextUpdate(), () => continueDeletion(db)];
    if (retentionDays !== null) tasks.push(() => deleteExpiredData(db, retentionDays, log));
    this.#maintenance = new MaintenanceLoop(tasks, log);
  }

  async start(signal?: AbortSignal): Promise<void> {
    await this.db.open(signal);
    this.results.runner.start();
    this.#maintenance.start();
  }

  /** Answers every open long poll with what is known now, and keeps later requests from waiting. */
  endWaits(): void {
    this.#longPolls.close();
    this.#batcher.close();
  }

  /** Call this after `endWaits`, once the last request has been answered. */
  async stop(): Promise<void> {
    await Promise.all([this.results.runner.stop(), this.#maintenance.stop()]);
    await Promise.all([this.solver.close(), this.threads.close(), this.db.close()]);
  }
}
