// An example client of a queue. Four workers of unknown speed share a batch of prompts: one is fast, one is slow, one
// joins late, and one dies.
//
//   npx tsx examples/batch.ts
//
// Each worker joins the queue and then calls `next` in a loop. That call reports the results of the previous lease and
// returns a new one. A lease is a set of jobs that the worker holds for as long as it sends heartbeats. In real use
// each worker would be a process of its own, and `embed` would do the real work.
import { setTimeout as sleep } from 'node:timers/promises';
import { dataOf, client, LASTCALL_URL } from './client.js';

const LEASE_SECONDS = 2;

/** Many short prompts and a few long ones. A size may be in any unit, and here it is tokens. */
const tokensOf = new Map(
  Array.from({ length: 60 }, (_, i) => [`prompt-${i + 1}`, Math.round(12_000 / (i + 3))]),
);

/** How the simulated workers behave. The queue is told only their names, and measures their speeds itself. */
const WORKERS = [
  { name: 'gpu', tokensPerSecond: 5000, joinsAfterSeconds: 0, diesAtLease: Infinity },
  { name: 'cpu', tokensPerSecond: 1000, joinsAfterSeconds: 0, diesAtLease: Infinity },
  { name: 'late', tokensPerSecond: 2500, joinsAfterSeconds: 1.5, diesAtLease: Infinity },
  { name: 'spot', tokensPerSecond: 2500, joinsAfterSeconds: 0, diesAtLease: 2 },
];
type Worker = (typeof WORKERS)[number];

const embed = ({ tokensPerSecond }: Worker, name: string): Promise<void> =>
  sleep((1000 * tokensOf.get(name)!) / tokensPerSecond);

const { id } = await dataOf(
  client.POST('/v1/queues', {
    body: {
      machines: WORKERS.map(({ name }) => ({ name, speed: 1 })),
      jobs: [...tokensOf].map(([name, size]) => ({ name, size })),
      leaseSeconds: LEASE_SECONDS,
    },
  }),
);
console.log(`Watch it at ${LASTCALL_URL}/ui#/queues/${id}`);

async function work(worker: Worker): Promise<void> {
  await sleep(1000 * worker.joinsAfterSeconds);
  const joining = client.POST('/v1/queues/{id}/workers', {
    params: { path: { id } },
    body: { machine: worker.name },
  });
  const params = { path: { id, worker: (await dataOf(joining)).id } };

  /**
   * Keeps a lease alive. Each heartbeat is a long poll, which the service answers early with `stop` once the lease has
   * ended. A real worker would then abandon the lease's jobs.
   */
  async function sendHeartbeats(lease: number): Promise<void> {
    const beat = { params, body: { lease } };
    while (!(await dataOf(client.POST('/v1/queues/{id}/workers/{worker}/heartbeat', beat))).stop);
  }

  let body = {};
  for (let leases = 0; ;) {
    const next = await dataOf(client.POST('/v1/queues/{id}/workers/{worker}/next', { params, body }));
    body = {};
    if (next.state === 'finished') return;
    if (next.state === 'wait') continue;
    if (++leases === worker.diesAtLease) return console.log(`${worker.name} dies with ${next.jobs[0]!.name}`);

    // If heartbeats fail, the lease expires. Its results still count, unless another worker reports those jobs first.
    sendHeartbeats(next.lease).catch(console.error);
    const results = [];
    for (const { name } of next.jobs) {
      const passed = await embed(worker, name).then(
        () => true,
        () => false,
      );
      results.push({ name, passed });
    }
    body = { lease: next.lease, results };
  }
}

await Promise.all(WORKERS.map(work));

const result = await dataOf(client.GET('/v1/queues/{id}/result', { params: { path: { id } } }));
for (const { name, jobCount, measuredSpeed } of result.machines)
  console.log(`${name} ran ${jobCount} jobs, at speed ${measuredSpeed?.toFixed(2) ?? 'unknown'}`);
console.log(
  `${result.passed ? 'All passed' : `${result.failedCount} failed`} in ${result.achieved.toFixed(1)} s. ` +
    `Had all four worked throughout, the optimum would be about ${result.optimum.value?.toFixed(1)} s, ` +
    `and a fixed split ${result.fixedPlan?.toFixed(1)} s.`,
);
process.exitCode = result.passed ? 0 : 1;
