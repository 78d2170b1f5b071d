// A real queue, which this tab works as three machines. Their jobs only take time.
import { api, dataOf } from '../api.js';
import { tabStorage } from '../tab-storage.js';

export const SLOWDOWN = 5;

/** How many times its size a job takes on each. The queue is told that they are equal. */
const SLOWDOWNS = { 'quick-1': 1, 'quick-2': 1, slow: SLOWDOWN };

/** In seconds. They are alike, so that no tiny one is left at the end for the slow machine to fit in. */
const SIZES = new Map(Array.from({ length: 28 }, (_, i) => [`t${i + 1}`, (60 + ((5 * i) % 21)) / 100]));

export const JOB_COUNT = SIZES.size;

/** Up to so many seconds of talking to the service count towards a job, so that a distant one shows the same. */
const MAX_LATENCY_CREDIT = 0.3;

const [latestDemonstration, setLatestDemonstration] = tabStorage('lastcall-demonstration');
export { latestDemonstration };

/** Returns the id of its queue. */
export async function startDemonstration(): Promise<string> {
  const body = {
    machines: Object.keys(SLOWDOWNS).map((name) => ({ name, speed: 1 })),
    jobs: [...SIZES].map(([name, size]) => ({ name, size })),
    leaseSeconds: 20,
  };
  const { id } = await dataOf(api.POST('/v1/queues', { body }));
  setLatestDemonstration(id);
  // The queue's view calls again, and reports what stops them.
  runWorkers(id).catch(() => {});
  return id;
}

/** By queue and machine. They are no part of a view, and so outlast it. */
const runningWorkers = new Map<string, Promise<void>>();

/** Starts each machine that is not at work. After an error or a reload, it goes on with the lease that it held. */
export async function runWorkers(id: string): Promise<void> {
  await Promise.all(
    Object.entries(SLOWDOWNS).map(([machine, slowdown]) => {
      const key = `${id}-${machine}`;
      if (!runningWorkers.has(key))
        runningWorkers.set(
          key,
          runWorker(id, machine, slowdown, key).finally(() => runningWorkers.delete(key)),
        );
      return runningWorkers.get(key)!;
    }),
  );
}

const now = (): number => performance.now() / 1000;

async function runWorker(id: string, machine: string, slowdown: number, key: string): Promise<void> {
  const joining = { params: { path: { id }, header: { 'idempotency-key': key } }, body: { machine } };
  const { id: worker } = await dataOf(api.POST('/v1/queues/{id}/workers', joining));
  const paramsWithWait = (wait: number) => ({ path: { id, worker }, query: { wait } });

  let [body, due] = [{}, now()];
  for (;;) {
    const reply = await dataOf(
      api.POST('/v1/queues/{id}/workers/{worker}/next', { params: paramsWithWait(10), body }),
    );
    if (reply.state === 'finished') return;
    body = {};
    if (reply.state === 'wait') continue;

    const { lease, jobs } = reply;
    due =
      Math.max(due, now() - MAX_LATENCY_CREDIT) +
      slowdown * jobs.reduce((sum, { name }) => sum + SIZES.get(name)!, 0);
    // The heartbeat's wait is the job. A timer would be slowed in a hidden tab.
    const params = paramsWithWait(Number((due - now()).toFixed(3)));
    await dataOf(api.POST('/v1/queues/{id}/workers/{worker}/heartbeat', { params, body: { lease } }));
    body = { lease, results: jobs.map(({ name }) => ({ name, passed: true })) };
  }
}
