import { expect, onTestFinished, test } from 'vitest';
import { readConfig } from '../../src/config.js';
import { operations } from '../support/contract.js';
import { jobsNamed, openQueue, queueAt } from '../support/queues.js';
import { clientFor, expectProblem, startService, useService } from '../support/service.js';

const { url } = await useService({
  API_KEYS: 'ci:full',
  RUNNER_KEYS: 'ci:runner,gpu:other',
  READ_KEYS: 'ci:read',
});
const as = (secret, base = url) => clientFor(base, { Authorization: `Bearer ${secret}` });

/** A new route is closed to runners until it is added here. */
const FOR_RUNNERS = [
  'createQueue',
  'getQueue',
  'listQueueJobs',
  'getQueueResult',
  'drawQueue',
  'joinQueue',
  'nextLease',
  'keepLease',
  'leaveQueue',
];

const guarded = operations.filter(({ path }) => path.startsWith('/v1'));

test.each(guarded)('$method $path is open to the right scopes', async ({ method, path, operationId }) => {
  const allowed = { full: true, runner: FOR_RUNNERS.includes(operationId), read: method === 'get' };
  for (const [secret, isAllowed] of Object.entries(allowed)) {
    const reply = await as(secret)[method](path.replaceAll(/{\w+}/g, '1'));
    if (isAllowed) expect([401, 403], secret).not.toContain(reply.status);
    else expectProblem(reply, 403, 'forbidden');
  }
});

test("a runner's key works a queue, which only the keys of the same owner can see", async () => {
  const queue = await openQueue(as('runner'), { speeds: [1], suite: 's', build: '1', jobs: jobsNamed('a') });
  expect(await (await queue.join('1')).work()).toMatchObject({ passed: true });
  for (const secret of ['runner', 'read', 'full'])
    expect(await queueAt(as(secret), queue.path).result()).toMatchObject({ passed: true });
  expectProblem(await as('other').get(queue.path), 404, 'queue_not_found');
  expectProblem(await as('runner').delete(queue.path), 403, 'forbidden', 'for runners');
  await as('read').head('/v1/queues').expect(200);
  await as('runner').head('/v1/queues').expect(403);
});

test.each(['RUNNER_KEYS', 'READ_KEYS'])('%s alone turns authentication on', async (variable) => {
  const { api, stop } = await startService({ [variable]: 'ci:secret' });
  onTestFinished(stop);
  expectProblem(await api.get('/v1/sessions'), 401, 'unauthorized');
});

test.each([
  [{ API_KEYS: 'a:s3cret', READ_KEYS: 'b:x,a:s3cret' }, 'READ_KEYS entry 2 repeats an earlier secret.'],
  [
    { RUNNER_KEYS: 's3cret' },
    'RUNNER_KEYS entry 1 must be owner:secret, with no spaces and an ASCII secret.',
  ],
])('the keys %j are refused, with no secret in the message', (env, message) => {
  expect(() => readConfig(env)).toThrow(new Error(message));
});
