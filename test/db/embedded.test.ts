import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Cluster } from '../../src/db/embedded/cluster.js';
import { isRunning, run, startProcess, temporaryFolder } from '../support/processes.js';
import { eventually } from '../support/service.js';

test('the embedded database keeps its data through Ctrl-C, kill -9 and its own crash', async () => {
  const env = { DATA_DIR: join(temporaryFolder(), 'not yet', 'data'), LANG: 'xx_XX.UTF-8' };
  const postgresPid = () => new Cluster(env.DATA_DIR).serverInPidFile()?.pid;
  let service = await startProcess(env);
  const session = await service.api.open();
  const post = (size) =>
    service.api.post(`${session}/jobs`).set('Idempotency-Key', `job ${size}`).send({ size });
  await post(1).expect(201);

  // A second service cannot use the same folder.
  const second = await run(env).ended;
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('in use by another Lastcall') });

  // Ctrl-C stops Postgres too.
  const first = postgresPid();
  expect(await service.kill('SIGINT')).toMatchObject({ code: 0, stderr: '' });
  await eventually(() => isRunning(first)).toBe(false);
  service = await startProcess(env);
  await post(2).expect(201);

  // kill -9 leaves Postgres running, and the next service adopts it.
  const orphan = postgresPid();
  await service.kill('SIGKILL');
  service = await startProcess(env);
  expect(postgresPid()).toBe(orphan);
  await post(2).expect(201).expect('Idempotent-Replayed', 'true');

  // When Postgres crashes, the service starts it again.
  process.kill(orphan, 'SIGKILL');
  await eventually(() => postgresPid() ?? orphan).not.toBe(orphan);
  await eventually(async () => (await post(3)).status).toBe(201);

  // Both die together.
  await service.kill('SIGKILL');
  process.kill(postgresPid(), 'SIGKILL');
  service = await startProcess(env);
  expect((await service.api.jobsOf(session)).map(({ size }) => size)).toEqual([1, 2, 3]);
  await service.kill('SIGTERM');
  expect(postgresPid()).toBeUndefined();
});
