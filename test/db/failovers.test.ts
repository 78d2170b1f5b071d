// The service on a real primary with a streaming standby. bench/faults.ts measures how soon writes resume.
import { expect, onTestFinished, test, vi } from 'vitest';
import { readAddress } from '../../src/db/connection/address.js';
import { Probe } from '../../src/db/probe.js';
import { Address, ReplicatedPostgres } from '../support/faults/standby.js';
import { FAILOVERS, failOverUnderLoad } from '../support/faults/failover.js';
import { newDatabaseUrl, sql } from '../support/database.js';
import { startProcess, temporaryFolder } from '../support/processes.js';
import { jobsNamed, openQueue } from '../support/queues.js';
import { eventually, expectProblem, startService } from '../support/service.js';

/** The driver's message for a call that has hung for 30 s. */
const HUNG = 'Query read timeout';

async function startPair(isSynchronous) {
  const postgres = await ReplicatedPostgres.start(temporaryFolder(), isSynchronous);
  onTestFinished(() => postgres.stop());
  return postgres;
}

test.each(FAILOVERS)(
  'a failover under load, synchronous: $isSynchronous, with connections $ending',
  async (failover) => {
    const postgres = await startPair(failover.isSynchronous);
    const replicas = await Promise.all([1, 2].map(() => startProcess({ DATABASE_URL: postgres.url })));
    const { sessions, queue } = await failOverUnderLoad(
      postgres,
      replicas,
      failover,
      AbortSignal.timeout(110_000),
    );

    expect(sessions).toMatchObject({ doubled: 0, changed: 0 });
    expect(queue).toMatchObject({ wrongResults: 0, wrongVerdicts: 0 });
    if (failover.isSynchronous) expect([sessions.lost, queue.lostLeases, queue.repeats]).toEqual([0, 0, 0]);
    else expect(Math.min(sessions.lost, queue.repeats)).toBeGreaterThan(0);
    for (const { output } of replicas) expect(output.stdout).not.toContain(HUNG);
  },
);

test('connections that fall silent are dropped, although new ones are answered all along', async () => {
  const url = new URL(newDatabaseUrl());
  const address = await Address.leadingTo(Number(url.port));
  onTestFinished(() => address.close());
  const { api, stop, logs } = await startService({
    DATABASE_URL: Object.assign(url, { port: address.port }).href,
  });
  onTestFinished(stop);
  const session = await api.open();

  address.silenceOpenConnections();
  const stuck = Promise.resolve(api.post(`${session}/jobs`).set('Idempotency-Key', 'k').send({ size: 1 }));
  // These reads use up the silent connections, and then keep new ones busy.
  const reading = setInterval(() => void Promise.allSettled([api.get(session)]), 20);
  onTestFinished(() => clearInterval(reading));
  await eventually(() => JSON.stringify(logs)).toContain('A connection to the database was lost');
  clearInterval(reading);
  await stuck;

  await api.post(`${session}/jobs`).set('Idempotency-Key', 'k').send({ size: 1 }).expect(201);
  expect(await api.jobsOf(session)).toHaveLength(1);
  expect(JSON.stringify(logs)).not.toContain(HUNG);
});

test('a connection that a proxy closes in an orderly way is no sign of a failover', async () => {
  const url = new URL(newDatabaseUrl());
  const address = await Address.leadingTo(Number(url.port));
  const onLost = vi.fn();
  const probe = new Probe(readAddress(Object.assign(url, { port: address.port }).href), 2000, onLost);
  onTestFinished(() => probe.close().then(() => address.close()));
  await probe.ask();
  address.endOpenConnections();
  await probe.ask();
  expect(onLost).not.toHaveBeenCalled();
  address.silenceOpenConnections();
  await probe.ask();
  expect(onLost).toHaveBeenCalledOnce();
});

test("an operator who ends the service's idle connections disturbs no other", async () => {
  const url = new URL(newDatabaseUrl());
  url.searchParams.set('application_name', 'dismissed');
  const { api, stop, logs } = await startService({ DATABASE_URL: url.href });
  onTestFinished(stop);
  await api.get('/readyz').expect(200);
  await eventually(() =>
    sql(
      newDatabaseUrl(),
      `SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity
       WHERE application_name = 'dismissed' AND query LIKE '%canWatchCommits%'`,
    ),
  ).toHaveLength(1);
  await api.get('/readyz').expect(200);
  expect(logs.filter(({ level }) => level > 30)).toEqual([]);
});

test('while the synchronous standby is away, the service has an outage, and few commits wait', async () => {
  const postgres = await startPair(true);
  const { api, stop } = await startService({ DATABASE_URL: postgres.url, DATABASE_POOL_SIZE: '4' });
  onTestFinished(stop);
  const session = await api.open();
  const queue = await openQueue(api, { speeds: [1], jobs: jobsNamed('a'), leaseSeconds: 4 });
  const worker = await queue.join('1');
  const lease = await worker.next();
  const heartbeats = setInterval(
    () => void Promise.allSettled([api.post(`${worker.path}/heartbeat?wait=0`).send({ lease: 1 })]),
    200,
  );
  onTestFinished(() => clearInterval(heartbeats));
  await postgres.stopStandby();

  const post = () => api.post(`${session}/jobs`).set('Idempotency-Key', 'k').send({ size: 1 });
  const create = () => api.post('/v1/sessions').send({ speedRatio: 2 });
  for (const reply of await Promise.all([post(), ...Array.from({ length: 30 }, create)]))
    expectProblem(reply, 503, 'database_unavailable');
  // The outage lasts longer than the lease, and writes keep arriving throughout.
  for (const end = Date.now() + 5000; Date.now() < end;)
    for (const reply of await Promise.all([post(), create(), api.get('/readyz')]))
      expectProblem(reply, 503, 'database_unavailable', 'synchronous standby');
  const waiting = await sql(postgres.primaryUrl, `SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep'`);
  expect(waiting.length).toBeLessThanOrEqual(4);

  await postgres.startStandby();
  await eventually(async () => (await post()).status).toBe(201);
  expect(await api.jobsOf(session)).toHaveLength(1);
  expect(await worker.pass(lease)).toMatchObject({ state: 'finished', passed: true });
  expect(await queue.jobs()).toMatchObject([{ losses: 0 }]);
});
