import pino from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { Database } from '../../src/db/database.js';
import { readMachines } from '../../src/scheduling/setup.js';
import { Services } from '../../src/services/services.js';
import { newDatabaseUrl } from '../support/database.js';

// These tests call the services directly, because filling the queues over HTTP would take ten thousand sockets.
async function startServices() {
  const log = pino({ level: 'silent' });
  const services = new Services(new Database(newDatabaseUrl(), 4, log), 100, log);
  await services.start();
  onTestFinished(() => services.stop());
  return services;
}

const machines = readMachines({ speedRatio: 2 });
const outcomes = async (promises) =>
  (await Promise.allSettled(promises)).map(({ reason }) => reason?.code ?? 'done');

test('the queue of jobs refuses its 10,001st, and stores all the others', async () => {
  const { sessions, jobs } = await startServices();
  const { session } = await sessions.create(
    { owner: '', name: null, policy: 'alpha', strict: false, machines },
    null,
  );
  const post = () =>
    jobs.post(session, { jobs: [{ size: 1n, name: null, last: false }], idempotency: null }, 0);
  const results = await outcomes(Array.from({ length: 10_001 }, post));
  expect(results.indexOf('overloaded')).toBe(10_000);
  expect((await post()).jobs[0].seq).toBe(10_001);
});

test('the queue of searches refuses what does not fit, and finishes the rest', async () => {
  const { solver } = await startServices();
  const solve = () => solver.solve({ model: machines.model, sizes: '1 2', timeLimitMs: 100 });
  expect(new Set(await outcomes(Array.from({ length: 100 }, solve)))).toEqual(
    new Set(['done', 'overloaded']),
  );
  expect(await outcomes([solve()])).toEqual(['done']);
});

test('followers are refused while there is still room to wait for a result', async () => {
  const services = await startServices();
  const { sessions, results } = services;
  const create = async () =>
    (await sessions.create({ owner: '', name: null, policy: 'alpha', strict: false, machines }, null))
      .session;
  const [followed, other] = [await create(), await create()];
  const followers = outcomes(Array.from({ length: 4001 }, () => sessions.follow(followed, 0, 60)));
  expect((await results.close(other, 60, undefined)).optimum.status).toBe('optimal');
  services.endWaits();
  expect((await followers).indexOf('overloaded')).toBe(4000);
});
