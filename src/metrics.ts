import { collectDefaultMetrics, Counter, exponentialBuckets, Gauge, Histogram, Registry } from 'prom-client';
import { LANES } from './db/queries/searches.js';
import { OBJECTIVES } from './scheduling/model.js';

/** The Prometheus metrics that GET /metrics serves, beside Node's default ones. docs/operations.md lists them. */
export class Metrics {
  readonly registry = new Registry();

  readonly requestSeconds = new Histogram({
    name: 'lastcall_http_request_duration_seconds',
    help: 'Requests and their duration',
    labelNames: ['method', 'route', 'status'] as const,
    buckets: exponentialBuckets(0.001, 3, 11),
    registers: [this.registry],
  });

  readonly jobs = new Counter({
    name: 'lastcall_jobs_total',
    help: 'Jobs committed',
    registers: [this.registry],
  });

  readonly openSessions = new Gauge({
    name: 'lastcall_open_sessions',
    help: 'Sessions that are open, of all owners; NaN while the database is away',
    registers: [this.registry],
  });

  readonly sessionRatios = new Histogram({
    name: 'lastcall_session_ratio',
    help: "A closed session's ratio to the best schedule found, each time that a search for it ends, by objective",
    labelNames: ['objective'] as const,
    buckets: [1, 1.01, 1.02, 1.05, 1.1, 1.2, 1.3, 1.5, 2, 3, 5, 10],
    registers: [this.registry],
  });

  readonly commitGroupSize = new Histogram({
    name: 'lastcall_commit_group_size',
    help: 'Jobs stored by one commit',
    buckets: exponentialBuckets(1, 2, 11),
    registers: [this.registry],
  });

  readonly solverSeconds = new Histogram({
    name: 'lastcall_solver_duration_seconds',
    help: 'Solver runs and their duration, by lane and outcome (optimal, bounded or failed)',
    labelNames: ['lane', 'outcome'] as const,
    buckets: exponentialBuckets(0.001, 3, 12),
    registers: [this.registry],
  });

  readonly pendingResults = new Gauge({
    name: 'lastcall_pending_results',
    help: 'Searches queued or running on all replicas; NaN while the database is away',
    registers: [this.registry],
  });

  readonly waitingRequests = new Gauge({
    name: 'lastcall_waiting_requests',
    help: 'Requests that wait on this replica for a change to a session, or for an optimum',
    registers: [this.registry],
  });

  readonly leases = new Counter({
    name: 'lastcall_queue_leases_total',
    help: 'Leases that ended, by outcome (reported, lost, returned or overtaken)',
    labelNames: ['outcome'] as const,
    registers: [this.registry],
  });

  readonly queueJobs = new Counter({
    name: 'lastcall_queue_jobs_total',
    help: 'Jobs of queues that got their result, by outcome (passed or failed)',
    labelNames: ['outcome'] as const,
    registers: [this.registry],
  });

  readonly rounds = new Counter({
    name: 'lastcall_queue_rounds_total',
    help: 'Rounds that finished, by outcome (passed or failed)',
    labelNames: ['outcome'] as const,
    registers: [this.registry],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
    // Prometheus misses the first increase of a series that did not exist before it.
    for (const outcome of ['reported', 'lost', 'returned', 'overtaken']) this.leases.inc({ outcome }, 0);
    for (const counter of [this.queueJobs, this.rounds])
      for (const outcome of ['passed', 'failed']) counter.inc({ outcome }, 0);
    for (const objective of OBJECTIVES) this.sessionRatios.zero({ objective });
    for (const lane of LANES)
      for (const outcome of ['optimal', 'bounded', 'failed']) this.solverSeconds.zero({ lane, outcome });
  }
}
