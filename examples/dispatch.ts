// An example dispatcher. Jobs arrive one by one, and a session says which of three local workers should run each. The
// dispatcher keeps the session's loads true: it reports how large each job really was, takes a dead worker out, and
// posts that worker's jobs again.
//
//   npx tsx examples/dispatch.ts
//
// To use it for real work, replace `incomingJobs` and `LocalWorker`.
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { client, dataOf, LASTCALL_URL } from './client.js';

interface Job {
  id: string;
  /** How many seconds it is expected to take at speed 1. */
  estimate: number;
  /** Does the work, or rejects once the signal aborts. */
  run: (speed: number, signal: AbortSignal) => Promise<void>;
}

/** Thirty jobs that only sleep. Every fifth takes three times as long as its estimate. */
async function* incomingJobs(): AsyncGenerator<Job> {
  for (let number = 1; number <= 30; number++) {
    const estimate = (1 + ((number * 7) % 5)) / 10;
    const seconds = number % 5 === 0 ? 3 * estimate : estimate;
    yield {
      id: `job-${number}`,
      estimate,
      run: (speed, signal) => sleep((1000 * seconds) / speed, undefined, { signal }),
    };
    await sleep(40);
  }
}

/** Runs one job at a time, in the order in which they are given. */
class LocalWorker {
  readonly #oneAtATime = pLimit(1);
  readonly #life = new AbortController();
  #started = 0;

  constructor(
    readonly name: string,
    readonly speed: number,
    /** For the demonstration: the worker dies during the job with this number, counted among its own. */
    private readonly diesInJob = Infinity,
  ) {}

  /** Resolves with the seconds spent on the job, and whether the worker lived to finish it. */
  run(job: Job): Promise<{ seconds: number; isFinished: boolean }> {
    const { signal } = this.#life;
    return this.#oneAtATime(async () => {
      if (signal.aborted) return { seconds: 0, isFinished: false };
      if (++this.#started === this.diesInJob) setTimeout(() => this.#life.abort(), 20);
      const start = performance.now();
      await job.run(this.speed, signal).catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
      return { seconds: Math.round(performance.now() - start) / 1000, isFinished: !signal.aborted };
    });
  }
}

const workers = [new LocalWorker('large', 3), new LocalWorker('small', 1), new LocalWorker('spot', 2, 3)];

const machines = workers.map(({ name, speed }) => ({ name, speed }));
const { id } = await dataOf(client.POST('/v1/sessions', { body: { machines, policy: 'greedy' } }));
console.log(`watch it at ${LASTCALL_URL}/ui#/sessions/${id}`);

/** Sees one job through to its end, on as many workers as that takes. It throws if all of them have died. */
async function dispatch(job: Job): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    // A request that is repeated has the same key, and gets the same machine. A new attempt is a new job to the session.
    const { seq, machine } = await dataOf(
      client.POST('/v1/sessions/{id}/jobs', {
        params: { path: { id }, header: { 'idempotency-key': `${job.id}/${attempt}` } },
        body: { name: job.id, size: job.estimate },
      }),
    );
    const worker = workers.find(({ name }) => name === machine)!;
    const { seconds, isFinished } = await worker.run(job);
    console.log(`${job.id} ${isFinished ? 'finished' : 'was lost'} on ${machine}`);

    // The worker goes out first. Cancelling its job lowers its load, which would otherwise attract the next one.
    if (!isFinished) {
      const params = { path: { id, name: machine } };
      await dataOf(client.PATCH('/v1/sessions/{id}/machines/{name}', { params, body: { available: false } }));
    }
    const body = { actualSize: (seconds * worker.speed).toFixed(3) };
    await dataOf(client.PATCH('/v1/sessions/{id}/jobs/{seq}', { params: { path: { id, seq } }, body }));
    if (isFinished) return;
  }
}

// A job is posted only when it will soon be needed, so that it is placed by loads that are nearly up to date.
const aFewAtATime = pLimit(2 * workers.length);
const dispatched: Promise<void>[] = [];
for await (const job of incomingJobs()) dispatched.push(aFewAtATime(() => dispatch(job)));
await Promise.all(dispatched);

// No job was marked last, because a closed session could not have placed a lost job again.
const { result } = await dataOf(client.POST('/v1/sessions/{id}/close', { params: { path: { id } } }));
const { achieved, optimum } = result!;
console.log(`the busiest worker ran for ${achieved.toFixed(2)} s`);
console.log(`with hindsight and no death: ${optimum.value?.toFixed(2)} s (${optimum.status})`);
