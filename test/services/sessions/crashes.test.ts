import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Cluster } from '../../../src/db/embedded/cluster.js';
import { newDatabaseUrl, sql } from '../../support/database.js';
import { startOwnPostgres, startProcess } from '../../support/processes.js';
import { eventually, hardSizes } from '../../support/service.js';
import { expectStoredStreamHolds } from '../../support/stored-stream.js';

const [CLIENTS, MAX_JOBS, MAX_TRIES] = [16, 9000, 1000];

test('every job is stored exactly once while a replica is killed and Postgres crashes', async () => {
  const postgres = await startOwnPostgres();
  const env = { DATABASE_URL: postgres.url, LOG_LEVEL: 'silent' };
  const replicas = await Promise.all([startProcess(env), startProcess(env)]);
  const session = await replicas[0].api.open();
  const acknowledged = [];
  const failures = new Set();

  let faultsAreOver = false;

  async function injectFaults() {
    const afterMoreJobs = () =>
      eventually(() => acknowledged.length).toBeGreaterThan(acknowledged.length + 200);
    for (const signal of ['SIGKILL', 'SIGQUIT']) {
      await afterMoreJobs();
      process.kill(new Cluster(postgres.dataDir).serverInPidFile().pid, signal);
    }
    await afterMoreJobs();
    await replicas[1].kill('SIGKILL');
    replicas[1] = await startProcess(env);
    faultsAreOver = true;
  }

  async function postUntilAcknowledged(name, size, turn) {
    for (let attempt = 0; attempt < MAX_TRIES; attempt++) {
      const headers = { 'content-type': 'application/json', 'idempotency-key': name };
      const reply = await fetch(`${replicas[(turn + attempt) % 2].url}${session}/jobs`, {
        method: 'POST',
        headers,
        body: JSON.stringify({ name, size }),
      })
        .then(async (response) => ({ status: response.status, body: await response.json() }))
        .catch(() => ({ status: 'no answer' }));
      if (reply.status === 201) return reply.body;
      failures.add(reply.status);
      await sleep(50);
    }
    throw new Error(`${name} was never acknowledged`);
  }

  let sent = 0;
  async function client() {
    // A last few jobs go through the restarted replica.
    for (let extra = 0; sent < MAX_JOBS && extra < 10; extra += Number(faultsAreOver)) {
      const job = sent++;
      acknowledged.push(await postUntilAcknowledged(`job ${job}`, 1 + ((job * 17) % 50), job));
    }
  }
  await Promise.all([injectFaults(), ...Array.from({ length: CLIENTS }, client)]);

  expect(failures).toEqual(new Set(['no answer', 503]));
  const stored = await expectStoredStreamHolds(replicas[0].api, session, acknowledged);
  expect(new Set(stored.map(({ name }) => name)).size).toBe(sent);
  expect(stored).toHaveLength(sent);
});

test('another replica finishes the search of one that is killed', async () => {
  const env = { DATABASE_URL: newDatabaseUrl(), SOLVER_TIME_LIMIT_MS: '4000' };
  const doomed = await startProcess(env);
  const session = await doomed.api.open();
  await doomed.api.post(`${session}/jobs/batch?last=true&wait=0`).send({ jobs: hardSizes() }).expect(201);
  const searching = () =>
    sql(env.DATABASE_URL, `SELECT status FROM results WHERE lane = 'standard' AND lease_token IS NOT NULL`);
  await eventually(searching).toHaveLength(1);
  await doomed.kill('SIGKILL');
  expect(await searching()).toEqual([{ status: 'pending' }]);

  const { api } = await startProcess(env);
  const { optimum } = await api.read(`${session}/result?wait=60`);
  expect(optimum.status).toBe('bounded');
  expect(optimum.gap).toBeLessThan(1e-6);
});
