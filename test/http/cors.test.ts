// The headers of CORS_ORIGINS. test/web/other-origins.test.ts shows that a browser takes them as they are meant.
import { expect, test } from 'vitest';
import { readConfig } from '../../src/config.js';
import { expectProblem, useService } from '../support/service.js';

const NAMED = 'https://dashboard.example.com';
const CORS_ORIGINS = 'http://localhost:5173, HTTPS://Dashboard.example.com:443/';
const [keyed, open, plain] = [
  await useService({ CORS_ORIGINS, API_KEYS: 'ci:secret' }),
  await useService({ CORS_ORIGINS }),
  await useService(),
];

const preflight = ({ api }, origin) =>
  api.options('/v1/sessions').set({
    origin,
    'access-control-request-method': 'POST',
    'access-control-request-headers': 'authorization,idempotency-key',
  });

test('a named origin gets its preflight with no key, and can read a refusal', async () => {
  const { headers } = await preflight(keyed, NAMED).expect(204);
  expect(headers).toMatchObject({
    'access-control-allow-origin': NAMED,
    'access-control-allow-headers': 'authorization,idempotency-key',
    'access-control-allow-methods': expect.stringContaining('PATCH'),
  });
  const get = (path) => keyed.api.get(path).set('origin', NAMED).expect('access-control-allow-origin', NAMED);
  expectProblem(await get('/v1/sessions'), 401, 'unauthorized');
  expectProblem(await get('/v1/nothing'), 404, 'route_not_found');
});

test.each([
  ['by default', plain, NAMED],
  ['to another origin', open, `${NAMED}.example.org`],
  ['to another scheme', open, 'http://dashboard.example.com'],
  ['to a sandboxed page', open, 'null'],
])('nothing is allowed %s', async (_, service, origin) => {
  const [asked, read] = [
    await preflight(service, origin),
    await service.api.get('/v1/sessions').set({ origin }),
  ];
  expectProblem(asked, 405, 'method_not_allowed');
  for (const { headers } of [asked, read]) expect(headers).not.toHaveProperty('access-control-allow-origin');
  const forged = service.api.post('/v1/plans').set({ origin, 'sec-fetch-site': 'cross-site' });
  expectProblem(await forged.type('text/plain').send('1'), 403, 'cross_site');
});

test('a reply that depends on Accept also says that it depends on Origin', async () => {
  await open.api.get(`${await open.api.open()}/jobs`).expect('vary', 'Origin, Accept');
});

test.each([
  '*',
  'example.com',
  'https://*.example.com',
  'https://example.com/app',
  'null',
  'https://a:b@example.com',
])('CORS_ORIGINS=%s is refused', (origin) => {
  expect(() => readConfig({ CORS_ORIGINS: origin })).toThrow('CORS_ORIGINS must list origins');
});
