import { describe, expect, onTestFinished, test } from 'vitest';
import { operations } from '../support/contract.js';
import { clientFor, eventually, expectProblem, startService, useService } from '../support/service.js';

const API_KEYS = 'ci:ci-secret, ci:ci:next, gpu:gpu-secret';
const { url, api: anonymous, logs } = await useService({ API_KEYS });
const as = (secret, base = url) => clientFor(base, { Authorization: `Bearer ${secret}` });
const [ci, gpu] = [as('ci-secret'), as('gpu-secret')];

describe('API keys', () => {
  test.each(operations)('$method $path needs a key only if it is under /v1', async ({ method, path }) => {
    for (const client of [anonymous, as('ci-secre'), as('ci')]) {
      const response = await client[method](path.replace('{id}', 'x').replace('{seq}', '1'));
      if (!path.startsWith('/v1')) return expect(response.status).toBe(200);
      expectProblem(response, 401, 'unauthorized');
      expect(response.headers['www-authenticate']).toBe('Bearer');
    }
  });

  test("no route shows or changes another owner's session, open or closed", async () => {
    const bodies = {
      postJob: { size: 1 },
      postBatch: { jobs: [1] },
      searchOn: { timeLimitMs: 1 },
      reportSize: { actualSize: 2 },
      reportSizes: { jobs: [{ seq: 1, actualSize: 2 }] },
      setAvailable: { available: false },
    };
    const session = await ci.open();
    for (const last of [false, true]) {
      await ci.post(`${session}/jobs?wait=60`).send({ size: 1, last }).expect(201);
      const before = await ci.read(session);
      for (const { method, path, operationId } of operations.filter((each) =>
        each.path.includes('/sessions/{id}'),
      )) {
        const response = await gpu[method](
          path.replace('/v1/sessions/{id}', session).replace('{seq}', '1').replace('{name}', 'fast'),
        ).send(bodies[operationId]);
        expectProblem(response, 404, 'session_not_found');
      }
      expect(await as('ci:next').read(session)).toEqual(before);
    }
    expect((await gpu.read('/v1/sessions')).sessions).toEqual([]);
  });

  test('owners do not share idempotency keys', async () => {
    const keyed = (client, path, body) => client.post(path).set('Idempotency-Key', 'k').send(body);
    const [ours, theirs] = await Promise.all(
      [ci, gpu].map((client) => keyed(client, '/v1/sessions', { speedRatio: 2 }).expect(201)),
    );
    expect(ours.body.id).not.toBe(theirs.body.id);
    await keyed(ci, `${ours.headers.location}/jobs`, { size: 1 }).expect(201);
    await keyed(gpu, `${ours.headers.location}/jobs`, { size: 1 }).expect(404);
  });
});

test('a request id is in the reply and the log, and no secret is', async () => {
  await ci
    .get('/v1/sessions?token=ci-secret')
    .set('X-Request-Id', 'trace-1')
    .expect('X-Request-Id', 'trace-1')
    .expect(400);
  await eventually(() => logs.find(({ reqId }) => reqId === 'trace-1')).toMatchObject({
    path: '/v1/sessions',
    status: 400,
    owner: 'ci',
  });
  await ci
    .get('/healthz')
    .set('X-Request-Id', '"}{')
    .expect('X-Request-Id', /^[0-9a-f-]{36}$/);
  expect(JSON.stringify(logs)).not.toMatch(/-secre|ci:next/);
});

test('replies carry security headers', async () => {
  const { headers } = await anonymous.get('/docs').expect(200);
  expect(headers).toMatchObject({ 'x-content-type-options': 'nosniff', 'x-frame-options': 'SAMEORIGIN' });
  expect(headers['content-security-policy']).toContain("script-src 'self'");
  expect(headers['content-security-policy']).not.toContain('upgrade-insecure-requests');
});

test('the rate limit counts by owner, and by address for callers with no valid key', async () => {
  const limited = await startService({ API_KEYS, RATE_LIMIT: '2' });
  onTestFinished(limited.stop);
  const bounds = (secret) => as(secret, limited.url).get('/v1/bounds?speedRatio=2');
  for (const secret of ['ci-secret', 'wrong']) {
    const replies = await Promise.all(Array.from({ length: 30 }, () => bounds(secret)));
    const refused = replies.find(({ status }) => status === 429);
    expectProblem(refused, 429, 'rate_limited', '2 requests a second');
    expect(refused.headers['retry-after']).toBe('1');
  }
  await bounds('gpu-secret').expect(200);
  await limited.api.get('/healthz').expect(200);
  await eventually(async () => (await bounds('ci-secret')).status).toBe(200);
});

test.each([
  [{ HOST: '0.0.0.0' }, 1],
  [{ HOST: '0.0.0.0', API_KEYS }, 0],
  [{}, 0],
])('listening with %j logs %i warnings', async (env, warnings) => {
  const service = await startService(env);
  await service.stop();
  expect(service.logs.filter(({ level, msg }) => level === 40 && msg.includes('API_KEYS'))).toHaveLength(
    warnings,
  );
});

test('metrics start at 0, and count requests, jobs, commits, solves, open sessions and ratios', async () => {
  const { api, stop } = await startService();
  onTestFinished(stop);
  expect((await api.get('/metrics')).text.split('\n')).toEqual(
    expect.arrayContaining([
      'lastcall_open_sessions 0',
      'lastcall_session_ratio_count{objective="max-min"} 0',
      'lastcall_solver_duration_seconds_count{lane="long",outcome="failed"} 0',
      'lastcall_queue_leases_total{outcome="lost"} 0',
      'lastcall_queue_jobs_total{outcome="failed"} 0',
      'lastcall_queue_rounds_total{outcome="passed"} 0',
    ]),
  );
  // Greedy ends with loads of 4 and 2, where 3 and 3 were possible.
  await api.stream(await api.open({ speeds: [1, 1], policy: 'greedy' }), [1, 2, 3]);
  await api.open();
  await eventually(async () => (await api.get('/metrics').expect(200)).text.split('\n')).toEqual(
    expect.arrayContaining([
      'lastcall_http_request_duration_seconds_count{method="POST",route="/v1/sessions/:id/jobs",status="201"} 3',
      'lastcall_jobs_total 3',
      'lastcall_commit_group_size_count 3',
      'lastcall_solver_duration_seconds_count{lane="quick",outcome="optimal"} 1',
      'lastcall_pending_results 0',
      'lastcall_open_sessions 1',
      'lastcall_session_ratio_bucket{le="1.3",objective="min-max"} 0',
      'lastcall_session_ratio_bucket{le="1.5",objective="min-max"} 1',
    ]),
  );
});
