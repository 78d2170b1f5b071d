import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Database } from '../../src/db/database.js';
import { hold, newDatabaseUrl, waitersFor } from '../support/database.js';
import { Address } from '../support/faults/standby.js';
import { pgbouncer, startPgBouncer } from '../support/pgbouncer.js';
import { eventually, startService } from '../support/service.js';
import { expectStoredStreamHolds } from '../support/stored-stream.js';

test.skipIf(!pgbouncer)('replicas start, write and solve through PgBouncer in transaction mode', async () => {
  const DATABASE_URL = newDatabaseUrl(await startPgBouncer());
  const replicas = await Promise.all([1, 2, 3].map(() => startService({ DATABASE_URL })));
  for (const { stop } of replicas) onTestFinished(stop);
  const { api } = replicas[0];
  const session = await api.open();

  const post = (_, i) =>
    replicas[i % 3].api
      .post(`${session}/jobs`)
      .set('Idempotency-Key', `${i % 60}`)
      .send({ size: i % 60 })
      .expect(201);
  const singles = await Promise.all(Array.from({ length: 120 }, post));
  const jobs = Array.from({ length: 1500 }, (_, i) => i);
  const { body } = await api.post(`${session}/jobs/batch?last=true&wait=60`).send({ jobs }).expect(201);

  expect(body.result.optimum.status).toBe('optimal');
  expect(
    await expectStoredStreamHolds(api, session, [...singles.map((reply) => reply.body), ...body.jobs]),
  ).toHaveLength(1560);
});

test.skipIf(!pgbouncer)('a pooler with no free connection delays requests, and fails none', async () => {
  const { api, stop, databaseUrl, logs } = await startService({
    DATABASE_URL: newDatabaseUrl(await startPgBouncer({ poolSize: 2 })),
  });
  onTestFinished(stop);
  const session = await api.open();
  const holders = [await hold(databaseUrl, 'SELECT'), await hold(databaseUrl, 'SELECT')];

  const posted = Promise.resolve(api.post(`${session}/jobs`).send({ size: 1 }));
  // The passing of time is what is tested: on a direct connection, the watchdog gives up after 2 s of silence.
  await sleep(3000);
  for (const holder of holders) await holder.release();
  expect((await posted).status).toBe(201);
  expect(logs.filter(({ level }) => level > 30)).toEqual([]);
});

test.skipIf(!pgbouncer)(
  'closes that wait for a batch do not use up the connections of the pooler',
  async () => {
    const DATABASE_URL = newDatabaseUrl(await startPgBouncer({ poolSize: 6 }));
    const { api, stop } = await startService({ DATABASE_URL });
    onTestFinished(stop);
    const direct = newDatabaseUrl().replace(/schema=.*/, new URL(DATABASE_URL).search.slice(1));
    const [session, other] = [await api.open(), await api.open()];

    const holder = await hold(direct, 'LOCK jobs');
    const batch = Promise.resolve(api.post(`${session}/jobs/batch`).send({ jobs: Array(2000).fill(1) }));
    await eventually(() => waitersFor(holder)).toBe(1);
    const inTurn = vi.spyOn(Database.prototype, 'inTurn');
    onTestFinished(() => inTurn.mockRestore());
    const closes = Promise.all(Array.from({ length: 20 }, () => api.post(`${session}/close`)));
    await eventually(() => inTurn.mock.calls.length).toBeGreaterThanOrEqual(20);
    await api.get(other).expect(200);
    await api.get('/readyz').expect(200);
    await holder.release();

    expect((await batch).status).toBe(201);
    for (const { body } of await closes) expect(body).toMatchObject({ status: 'closed', jobCount: 2000 });
  },
);

test.skipIf(!pgbouncer)(
  'a pooler that stays silent is an outage, from which the service recovers',
  async () => {
    const url = new URL(newDatabaseUrl(await startPgBouncer()));
    const port = Number(url.port);
    const address = await Address.leadingTo(port);
    onTestFinished(() => address.close());
    const { api, stop, logs } = await startService({
      DATABASE_URL: Object.assign(url, { port: address.port }).href,
    });
    onTestFinished(stop);
    const session = await api.open();

    address.target = null;
    address.silenceOpenConnections();
    await eventually(() => JSON.stringify(logs)).toContain('Silent for 15000 ms');
    await api.get('/readyz').expect(503);
    address.target = port;
    await eventually(async () => (await api.post(`${session}/jobs`).send({ size: 1 })).status).toBe(201);
  },
);
