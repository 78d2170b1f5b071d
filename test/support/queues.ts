// A small client of the queue routes, for tests that act as a queue's workers.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';

export const jobsNamed = (...names) => names.map((name) => ({ name, size: 1 }));
export const numberedJobs = (count) => jobsNamed(...Array.from({ length: count }, (_, i) => `job ${i}`));
export const namesIn = (lease) => lease.jobs.map(({ name }) => name);

export function expectEachRanOnce(jobs, ends) {
  const ran = ends.flatMap((end) => end.ran);
  expect(ran).toHaveLength(jobs.length);
  expect(new Set(ran)).toEqual(new Set(jobs.map(({ name }) => name)));
}

/** Creates or finds a queue. `leaseSeconds` defaults to an hour, so that no lease expires on a busy test machine. */
export async function openQueue(api, request) {
  const { headers, ok, text } = await api.post('/v1/queues').send({ leaseSeconds: 3600, ...request });
  if (!ok) throw new Error(text);
  return queueAt(api, headers.location);
}

export function queueAt(api, path) {
  return {
    path,
    read: () => api.read(path),
    jobs: async () => (await api.read(`${path}/jobs?limit=10000`)).jobs,
    result: () => api.read(`${path}/result?wait=60`),
    async join(machine, more = {}) {
      const { headers, body } = await api
        .post(`${path}/workers`)
        .send({ machine, ...more })
        .expect(201);
      return { ...body, ...workerAt(api, headers.location) };
    },
  };
}

export function workerAt(api, path) {
  const post = async (route, body, wait) =>
    (await api.post(`${path}/${route}?wait=${wait}`).send(body).expect(200)).body;
  const report = (lease, passes, wait, messageOf = (_name) => undefined) =>
    post(
      'next',
      {
        lease: lease.lease,
        results: namesIn(lease).map((name) => ({ name, passed: passes(name), message: messageOf(name) })),
      },
      wait,
    );
  return {
    path,
    next: (body = {}, wait = 0) => post('next', body, wait),
    pass: (lease, wait = 0) => report(lease, () => true, wait),
    fail: (lease, wait = 0) => report(lease, () => false, wait),
    leave: () => api.delete(path).expect(204),
    heartbeat: async ({ lease }, wait = 0) => (await post('heartbeat', { lease }, wait)).stop,
    /**
     * Takes and reports leases until the round finishes. Returns the verdict, and the names of the jobs that it ran.
     */
    async work({ passes = (_name) => true, msOf = (_name) => 0, messageOf = (_name) => undefined } = {}) {
      const ran = [];
      let reply = await post('next', {}, 60);
      while (reply.state !== 'finished') {
        if (reply.state === 'wait') reply = await post('next', {}, 60);
        else {
          ran.push(...namesIn(reply));
          await sleep(namesIn(reply).reduce((sum, name) => sum + msOf(name), 0));
          reply = await report(reply, passes, 60, messageOf);
        }
      }
      return { ...reply, ran };
    },
  };
}
