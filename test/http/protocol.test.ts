import { once } from 'node:events';
import { request } from 'node:http';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { expectProblem, startService, useService } from '../support/service.js';

const { api, url } = await useService({ KEEP_ALIVE_SECONDS: '620' });
const ID = '00000000-0000-7000-8000-000000000000';

test.each([
  ['put', '/v1/sessions', ['GET', 'HEAD', 'POST']],
  ['post', `/v1/sessions/${ID}?wait=1`, ['DELETE', 'GET', 'HEAD']],
  ['get', '/v1/simulations', ['POST']],
  ['options', '/v1/adversary', ['POST']],
  ['delete', '/healthz', ['GET', 'HEAD']],
])('%s %s gets 405, whatever its body', async (method, path, allowed) => {
  const response = await api[method](path).type('json').send('{');
  expectProblem(response, 405, 'method_not_allowed', method.toUpperCase());
  expect(response.headers.allow.split(', ').sort()).toEqual(allowed);
  expect(response.headers['x-content-type-options']).toBe('nosniff');
});

test.each(['/v1/nothing', '/docs/static/nothing.js'])('%s gets 404, not 405', async (path) => {
  const response = await api.get(path);
  expectProblem(response, 404, 'route_not_found');
  expect(response.headers.allow).toBeUndefined();
});

test('an idle connection is kept for KEEP_ALIVE_SECONDS', async () => {
  const [response] = await once(
    request(`${url}/healthz`, { headers: { connection: 'keep-alive' } }).end(),
    'response',
  );
  expect(response.resume().headers['keep-alive']).toBe('timeout=620');
});

describe('a compressed body', () => {
  const post = (path, type, body, encoding = 'gzip') =>
    api
      .post(path)
      .type(type)
      .set('Content-Encoding', encoding)
      .serialize((bytes) => bytes)
      .send(body);

  test('is read like the same body uncompressed', async () => {
    const session = (await post('/v1/sessions', 'json', gzipSync('{"speedRatio":2}')).expect(201)).headers
      .location;
    const csv = `size\n${'1.5\n'.repeat(3000)}`;
    const { body } = await post(`${session}/jobs/batch`, 'text/csv', gzipSync(csv), 'X-Gzip').expect(201);
    expect(body.jobs.at(-1)).toMatchObject({ seq: 3000, finish: 4500 });
  });

  test.each([
    ['/v1/sessions', 1],
    ['/v1/simulations', 32],
  ])('to %s may expand to at most %i MiB', async (path, limit) => {
    const spaces = gzipSync(Buffer.alloc(limit * 2 ** 20 + 1, ' '));
    expectProblem(await post(path, 'json', spaces), 413, 'too_large', `${limit} MiB`);
  });

  test.each([
    ['cut short', gzipSync('size\n1\n2\n').subarray(0, -3)],
    ['not gzip at all', Buffer.from('size\n1\n2\n')],
  ])('that is %s stores nothing', async (_, bytes) => {
    const session = await api.open();
    expectProblem(
      await post(`${session}/jobs/batch`, 'text/csv', bytes),
      400,
      'malformed_request',
      'not valid gzip',
    );
    expect(await api.jobsOf(session)).toEqual([]);
  });

  test('in Brotli is refused, and a Content-Encoding that names no compression is ignored', async () => {
    const refused = await post('/v1/sessions', 'json', brotliCompressSync('{"speedRatio":2}'), 'br');
    expectProblem(refused, 415, 'unsupported_media_type', '"br"');
    expect(refused.headers['accept-encoding']).toBe('gzip');
    for (const word of ['identity', 'UTF-8'])
      await post('/v1/sessions', 'json', '{"speedRatio":2}', word).expect(201);
  });
});

test.each([
  ['2001:db8:0:1::1', '2001:db8:0:1:ffff::2', 429],
  ['2001:db8:0:1::1', '2001:db8:0:2::1', 200],
  ['[2001:db8:0:1::1]:4711', '[2001:DB8:0:1::9]', 429],
  ['203.0.113.7:1000', '203.0.113.7:2000', 429],
  ['203.0.113.7', '::ffff:203.0.113.7', 429],
  ['203.0.113.7:1000', '203.0.113.8:1000', 200],
  ['203.0.113.7:1, 10.0.0.1:2', '203.0.113.8:1, 10.0.0.1:2', 200],
])('after a request for %s uses up the rate limit, one for %s gets %i', async (first, second, status) => {
  const limited = await startService({ RATE_LIMIT: '1', TRUST_PROXY: '127.0.0.1, 10.0.0.0/8' });
  onTestFinished(limited.stop);
  // The clock stands still, so that both requests fall in one second.
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now());
  onTestFinished(() => clock.mockRestore());
  const from = (address) => limited.api.get('/v1/bounds?speedRatio=2').set('X-Forwarded-For', address);
  await from(first).expect(200);
  expect((await from(second)).status).toBe(status);
});
