// The demonstration in the Queues view. It creates a real queue, and this tab then acts as the workers of three
// machines, one of them slow. The user watches the queue measure the slow machine and stop giving it jobs near the end.
//
// Each worker follows the ordinary protocol: it joins, asks `next` for a lease (a set of jobs to run), and reports the
// results with its following `next`. It runs a job by merely waiting for as long as the job should take.
import { api, dataOf } from '../api.js';
import { persistently } from '../outage.js';
import { recall, remember } from '../tab-storage.js';

/** How many times as long the slow machine takes. Raising it leaves that machine with fewer jobs. */
export const SLOWDOWN = 5;

/** A job takes its size times this factor on each machine. The queue is told that the machines are equally fast. */
const SLOWDOWNS = { 'quick-1': 1, 'quick-2': 1, slow: SLOWDOWN };

/**
 * Job sizes, from 0.6 to 0.8 seconds. They are similar, so that no tiny job is left at the end for the slow machine.
 */
const SIZES = new Map(Array.from({ length: 28 }, (_, i) => [`t${i + 1}`, (60 + ((5 * i) % 21)) / 100]));

export const JOB_COUNT = SIZES.size;

/**
 * Up to this many seconds of network delay count as part of a job's time, so that the demonstration looks the same
 * against a distant service. Raising it hides longer delays, but a job could then be over before its wait begins.
 */
const MAX_LATENCY_CREDIT = 0.3;

/** How long a worker's request for work may be held. Raising it delays that worker after an outage. */
const WAIT_SECONDS = 4;

/** The id of the queue of this tab's latest demonstration. */
export const latestDemonstration = (): string | undefined => recall('demonstration');

/** Creates the queue, starts its workers, and returns the queue's id. */
export async function startDemonstration(): Promise<string> {
  const body = {
    machines: Object.keys(SLOWDOWNS).map((name) => ({ name, speed: 1 })),
    jobs: [...SIZES].map(([name, size]) => ({ name, size })),
    leaseSeconds: 20,
  };
  const { id } = await dataOf(api.POST('/v1/queues', { body }));
  remember('demonstration', id);
  // Errors can be ignored here: DemonstrationCard calls `runWorkers` too, and shows them.
  runWorkers(id).catch(() => {});
  return id;
}

/** The workers, by queue and machine. They are kept outside any component, so that they go on when the view changes. */
const runningWorkers = new Map<string, Promise<void>>();

/** Starts a worker for each machine that has none running, and resolves when the queue has finished. */
export async function runWorkers(id: string): Promise<void> {
  const workers = Object.entries(SLOWDOWNS).map(([machine, slowdown]) => {
    const key = `${id}-${machine}`;
    if (!runningWorkers.has(key)) {
      const worker = runWorker(id, machine, slowdown, key).finally(() => runningWorkers.delete(key));
      runningWorkers.set(key, worker);
    }
    return runningWorkers.get(key)!;
  });
  await Promise.all(workers);
}

const now = (): number => performance.now() / 1000;

async function runWorker(id: string, machine: string, slowdown: number, key: string): Promise<void> {
  // The idempotency key is the same after a reload, so the worker rejoins as itself and keeps its lease.
  const joining = { params: { path: { id }, header: { 'idempotency-key': key } }, body: { machine } };
  const { id: worker } = await persistently(() => dataOf(api.POST('/v1/queues/{id}/workers', joining)));
  const paramsWithWait = (wait: number) => ({ path: { id, worker }, query: { wait } });

  // `due` is the time, in seconds, at which the current lease's jobs should finish.
  let [body, due] = [{}, now()];
  for (;;) {
    const reply = await persistently(() =>
      dataOf(
        api.POST('/v1/queues/{id}/workers/{worker}/next', { params: paramsWithWait(WAIT_SECONDS), body }),
      ),
    );
    if (reply.state === 'finished') return;
    body = {};
    if (reply.state === 'wait') continue;

    const { lease, jobs } = reply;
    const size = jobs.reduce((sum, { name }) => sum + SIZES.get(name)!, 0);
    due = Math.max(due, now() - MAX_LATENCY_CREDIT) + slowdown * size;
    // Pass the jobs' time in a heartbeat's long poll, because browsers slow down timers in a hidden tab.
    await persistently(() => {
      const params = paramsWithWait(Number(Math.max(0, due - now()).toFixed(3)));
      return dataOf(api.POST('/v1/queues/{id}/workers/{worker}/heartbeat', { params, body: { lease } }));
    });
    body = { lease, results: jobs.map(({ name }) => ({ name, passed: true })) };
  }
}
