import { expect, onTestFinished, test } from 'vitest';
import { Cluster } from '../../src/db/embedded/cluster.js';
import { freePort } from '../../src/db/embedded/free-port.js';
import { sql } from '../support/database.js';
import { isRunning, startProcess, temporaryFolder } from '../support/processes.js';
import { eventually, expectProblem } from '../support/service.js';

/** Each function starts an outage, and returns a function that ends it. */
const OUTAGES = {
  async down(cluster, port) {
    await cluster.shutDown();
    return () => cluster.launch(port);
  },
  async frozen(cluster, port) {
    const backends = await sql(
      cluster.urlOn(port),
      'SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()',
    );
    const pids = [cluster.serverInPidFile().pid, ...backends.map(({ pid }) => pid)];
    const signal = (name) => pids.filter(isRunning).forEach((pid) => process.kill(pid, name));
    signal('SIGSTOP');
    onTestFinished(() => signal('SIGCONT'));
    return () => signal('SIGCONT');
  },
};

test.each(Object.keys(OUTAGES))(
  'with the database %s, requests get 503, and the service recovers',
  async (kind) => {
    const cluster = new Cluster(temporaryFolder());
    const port = await freePort();
    await cluster.prepare();
    cluster.launch(port);
    onTestFinished(() => cluster.shutDown());
    await eventually(() => sql(cluster.urlOn(port), 'SELECT')).toHaveLength(1);

    const { api } = await startProcess({ DATABASE_URL: cluster.urlOn(port) });
    const session = await api.open();
    const post = () => api.post(`${session}/jobs`).set('Idempotency-Key', 'k').send({ size: 2 });
    await api.post(`${session}/jobs`).send({ size: 1 }).expect(201);

    const recover = await OUTAGES[kind](cluster, port);
    const requests = [post(), api.get('/readyz'), ...Array.from({ length: 30 }, () => api.get(session))];
    for (const response of await Promise.all(requests)) {
      expectProblem(response, 503, 'database_unavailable');
      expect(response.headers['retry-after']).toBe('1');
    }
    for (const path of ['/healthz', '/metrics', '/v1/bounds?speedRatio=2']) await api.get(path).expect(200);

    recover();
    await eventually(async () => (await api.get('/readyz')).status).toBe(200);
    await eventually(async () => (await post()).status).toBe(201);
    expect((await api.jobsOf(session)).map(({ size }) => size)).toEqual([1, 2]);
  },
);
