// The reply that each route gives to its own example request, when the routes are tried as the introduction says.
// test/http/openapi.test.ts tries them in that order, and fails if a reply differs in anything but ids and clock times.
import { POLICIES } from '../../scheduling/policies/index.js';
import type { Queue, QueueResult } from '../schemas/queues.js';
import type { Job, Result, Session } from '../schemas/replies.js';

const CREATED_AT = '2026-12-24T09:00:00.000Z';
const ENDED_AT = '2026-12-24T09:00:05.531Z';
const PAPER_ALPHA = 0.4683749459844424;
const PAPER_RATIO = 1.4683749459844424;
const RESERVE_RATIO = 1.4615384615384615;

const newSession: Session = {
  id: '019b3a52-7c1e-7d40-9f6b-2a8c5e1d4b73',
  name: null,
  status: 'open',
  objective: 'min-max',
  policy: 'alpha',
  strict: false,
  speedRatio: 1.5,
  alpha: PAPER_ALPHA,
  share: null,
  guarantee: PAPER_RATIO,
  adjusted: false,
  version: 0,
  jobCount: 0,
  machines: [
    { name: 'slow', speed: 2 / 3, load: 0, jobCount: 0, available: true },
    { name: 'fast', speed: 1, load: 0, jobCount: 0, available: true },
  ],
  createdAt: CREATED_AT,
  closedAt: null,
  result: null,
  notes: [],
};

const asPosted = (job: Omit<Job, 'actualSize' | 'pinned'>): Job => ({
  ...job,
  actualSize: null,
  pinned: false,
});

const jobs = [
  { seq: 1, name: null, size: 2, last: false, machine: 'slow', start: 0, finish: 3, loads: [3, 0] },
  { seq: 2, name: null, size: 1, last: false, machine: 'fast', start: 0, finish: 1, loads: [3, 1] },
  { seq: 3, name: null, size: 3, last: false, machine: 'slow', start: 3, finish: 7.5, loads: [7.5, 1] },
  { seq: 4, name: null, size: 10, last: true, machine: 'fast', start: 1, finish: 11, loads: [7.5, 11] },
].map(asPosted);
const listedJobs = jobs.map((job) => ({ ...job, optimalMachine: job.last ? 'fast' : 'slow' }));

const result: Result = {
  objective: 'min-max',
  policy: 'alpha',
  achieved: 11,
  optimum: { status: 'optimal', value: 10, bound: 10, gap: 0 },
  ratio: 1.1,
  guarantee: PAPER_RATIO,
  promiseKept: true,
  adjusted: false,
  policies: [
    { policy: 'alpha', achieved: 11, ratio: 1.1 },
    { policy: 'guarded', achieved: 14, ratio: 1.4 },
    { policy: 'greedy', achieved: 15, ratio: 1.5 },
    { policy: 'fast-only', achieved: 16, ratio: 1.6 },
    { policy: 'reserve', achieved: 14, ratio: 1.4 },
  ],
  searching: false,
};

const closedSession: Session = {
  ...newSession,
  status: 'closed',
  version: 6,
  jobCount: 4,
  machines: [
    { name: 'slow', speed: 2 / 3, load: 7.5, jobCount: 2, available: true },
    { name: 'fast', speed: 1, load: 11, jobCount: 2, available: true },
  ],
  closedAt: ENDED_AT,
  result,
};

const FIRST_REASON =
  'Step 2 of A_α: a job goes to the slow machine if M₂ + p > α(M₁ + sp), and otherwise to the fast one. ' +
  'M₁ and M₂ are the loads of the slow and the fast machine before the job, which takes sp on the slow one and p on the fast one. ' +
  'Here M₂ + p = 0 + 2 = 2 > α(M₁ + sp) = 0.468375 × (0 + 3) = 1.40512. So the job went to the slow machine.';

/** A session whose only job has been cancelled. */
const correctedSession: Session = {
  ...newSession,
  guarantee: null,
  adjusted: true,
  version: 3,
  jobCount: 1,
  machines: newSession.machines.with(0, { ...newSession.machines[0]!, jobCount: 1 }),
};

const SESSIONS = {
  createSession: newSession,
  postJob: { ...jobs[0], result: null },
  getJob: { ...listedJobs[0], reason: FIRST_REASON },
  reportSize: { ...jobs[0], actualSize: 4, optimalMachine: null, reason: FIRST_REASON },
  reportSizes: correctedSession,
  setAvailable: {
    ...correctedSession,
    version: 4,
    machines: correctedSession.machines.with(0, { ...correctedSession.machines[0]!, available: false }),
  },
  listJobs: { jobs: listedJobs, nextCursor: null },
  getSession: closedSession,
  listSessions: { sessions: [closedSession], nextCursor: null },
  closeSession: closedSession,
  getResult: result,
  searchOn: result,
  postBatch: {
    jobs: [
      { seq: 1, name: 'lint', size: 1, last: false, machine: 'slow', start: 0, finish: 1.5, loads: [1.5, 0] },
      {
        seq: 2,
        name: null,
        size: 2.5,
        last: false,
        machine: 'slow',
        start: 1.5,
        finish: 5.25,
        loads: [5.25, 0],
      },
    ].map(asPosted),
    result: null,
    notes: [],
  },
};

const THEORY = {
  listPolicies: {
    policies: (
      [
        ['alpha', PAPER_RATIO, true, PAPER_RATIO],
        ['guarded', PAPER_RATIO, true, 1],
        ['greedy', 1.6, false, 1],
        ['fast-only', 5 / 3, false, 5 / 3],
        ['reserve', RESERVE_RATIO, true, 1],
      ] as const
    ).map(([policy, guarantee, needsPromise, typical]) => {
      return { policy, description: POLICIES[policy].description, guarantee, needsPromise, typical };
    }),
    leastMaxRatio: RESERVE_RATIO,
  },
  getBounds: {
    alpha: PAPER_ALPHA,
    beta: 1.574699956787554,
    lower: RESERVE_RATIO,
    upper: PAPER_RATIO,
    tight: false,
    best: RESERVE_RATIO,
    online: 1.6,
  },
  playAdversary: {
    jobs: [
      { size: 1, last: false, machine: 'slow' },
      { size: 4.737034183643, last: false, machine: 'slow' },
      { size: 6.605551275464, last: false, machine: 'fast' },
      { size: 37.02775637732, last: true, machine: 'fast' },
    ],
    done: true,
    source: 'Epstein and Ye, Lemma 3, case c',
    lower: 2.1513878188659974,
    achieved: 17.211102550929,
    ratio: 2.1513878188658726,
    optimum: 37.02775637732,
    optimumStatus: 'optimal',
    optimalAssignment: ['slow', 'slow', 'slow', 'fast'],
  },
};

const WHOLE_LISTS = {
  simulate: {
    optimum: { status: 'optimal', value: 7, bound: 7, gap: 0 },
    promiseKept: true,
    optimalAssignment: ['2', '1', '3', '3', '2', '1'],
    policies: [
      {
        policy: 'greedy',
        achieved: 10,
        ratio: 10 / 7,
        guarantee: 2,
        assignment: ['1', '3', '3', '1', '2', '1'],
      },
      {
        policy: 'fast-only',
        achieved: 14,
        ratio: 2,
        guarantee: 2,
        assignment: ['1', '1', '1', '1', '1', '1'],
      },
      {
        policy: 'reserve',
        achieved: 10,
        ratio: 10 / 7,
        guarantee: 1.6,
        assignment: ['3', '1', '1', '2', '1', '1'],
      },
    ],
    jobs: [3, 8, 2, 5, 4, 6].map((size) => ({ name: null, size })),
    notes: [],
  },
  plan: {
    optimum: { status: 'optimal', value: 4, bound: 4, gap: 0 },
    machines: [
      { name: '1', speed: 2, load: 4, jobs: [{ name: 'e2e', size: 8 }] },
      {
        name: '2',
        speed: 1,
        load: 4,
        jobs: [
          { name: 'unit', size: 3 },
          { name: 'lint', size: 1 },
        ],
      },
      { name: '3', speed: 1, load: 4, jobs: [{ name: 'new', size: 4 }] },
    ],
    notes: ['Gave the mean, 4, to 1 job with no usable time ("new").'],
  },
};

const newQueue: Queue = {
  id: '019b3a53-0e2d-7b15-8c47-6f1a9d3e2c80',
  suite: 'demo',
  build: null,
  round: 1,
  state: 'running',
  passed: null,
  jobCount: 2,
  counts: { waiting: 2, running: 0, passed: 0, failed: 0 },
  machines: [2, 1, 1].map((speed, i) => ({
    name: `${i + 1}`,
    speed,
    state: 'expected',
    measuredSpeed: null,
  })),
  backups: false,
  leaseSeconds: 600,
  retries: 0,
  maxFailures: null,
  createdAt: CREATED_AT,
  finishedAt: null,
};

const queueResult: QueueResult = {
  round: 1,
  passed: true,
  failedCount: 0,
  failures: [],
  achieved: 5.531034,
  optimum: { status: 'optimal', value: 5.53, bound: 5.53, gap: 0 },
  ratio: 1.000186980108499,
  fixedPlan: 5.531034,
  searching: false,
  leaseCount: 2,
  leaseCost: 0,
  longestJob: { name: 'e2e', seconds: 4.01662 },
  machines: [{ name: '1', speed: 2, measuredSpeed: 2, jobCount: 2, busy: 5.531034 }],
};

const passedJob = {
  state: 'passed',
  machine: '1',
  round: 1,
  losses: 0,
  message: null,
  attempts: 1,
  flaky: false,
};

const QUEUES = {
  createQueue: { ...newQueue, notes: [] },
  getQueue: newQueue,
  listQueues: { queues: [newQueue], nextCursor: null },
  joinQueue: { id: '01b99566-6abc-483a-891c-d4790e6e2608', machine: '1', round: 1 },
  nextLease: { state: 'work', lease: 1, jobs: [{ name: 'e2e' }] },
  keepLease: { stop: true },
  listQueueJobs: {
    jobs: [
      { name: 'e2e', ...passedJob, size: 8, lease: 1, start: 0, finish: 4.01662 },
      { name: 'unit', ...passedJob, size: 3, lease: 2, start: 4.01662, finish: 5.531034 },
    ],
    nextCursor: null,
  },
  getQueueResult: queueResult,
  listSuites: { suites: [{ name: 'demo', jobCount: 2, rounds: 1, updatedAt: ENDED_AT }], nextCursor: null },
  getTimings: { e2e: 8.03324, unit: 3.02883 },
};

/** The example reply of each route, by its `operationId`. */
export const REPLY_EXAMPLES: Record<string, object> = {
  ...SESSIONS,
  ...THEORY,
  ...WHOLE_LISTS,
  ...QUEUES,
  checkHealth: { status: 'ok' },
  checkReadiness: { status: 'ok' },
};
