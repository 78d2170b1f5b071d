// The two attacks that src/http/guards/other-sites.ts describes. The tests imitate a browser by its headers.
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readConfig } from '../../src/config.js';
import { startService, useService } from '../support/service.js';

const service = await useService({ ALLOWED_HOSTS: 'CI.example.com', PUBLISHED_PORT: '8080' });

/** Sends a request to the test's own service, whatever `Host` says. PORT in a header is replaced with its port. */
async function send(method, path, headers, { body, url = service.url } = {}) {
  const expanded = JSON.parse(JSON.stringify(headers).replaceAll('PORT', new URL(url).port));
  const [response] = await once(request(url + path, { method, headers: expanded }).end(body), 'response');
  return { status: response.statusCode, text: await text(response) };
}

describe('DNS rebinding', () => {
  const browser = { 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0' };
  const host = 'other.example:PORT';
  const list = async (headers, url) => (await send('GET', '/v1/sessions', headers, { url })).status;

  test('a page under a foreign name cannot list, create or delete, and the refusal names ALLOWED_HOSTS', async () => {
    const session = await service.api.open();
    const headers = { ...browser, host, 'content-type': 'application/json' };
    for (const [method, path, body] of [
      ['GET', '/v1/sessions'],
      ['POST', '/v1/sessions', '{"speedRatio":2}'],
      ['DELETE', session],
    ]) {
      const reply = await send(method, path, headers, { body });
      expect(reply).toEqual({ status: 403, text: expect.stringMatching(/cross_site.*ALLOWED_HOSTS/) });
    }
    expect((await service.api.read('/v1/sessions')).sessions).toHaveLength(1);
  });

  test.each([
    ['OTHER.example.:PORT', 403],
    ['localhost.other.example:PORT', 403],
    ['127.0.0.1.other.example:PORT', 403],
    ['a.ci.example.com:PORT', 403],
    ['other.example:8080', 403],
    ['ci.example.com:PORT', 200],
    ['localhost:PORT', 200],
    ['app.localhost:PORT', 200],
    ['192.0.2.1:PORT', 200],
    ['[::ffff:127.0.0.1]:PORT', 200],
    ['lastcall:PORT', 200],
    ['build-box.local:PORT', 200],
    ['lastcall.ci.svc.cluster.local:PORT', 200],
    ['proxied.example', 200],
    ['proxied.example:443', 200],
  ])('a browser that calls the service as %s gets %i', async (name, status) => {
    expect(await list({ ...browser, host: name })).toBe(status);
  });

  test.each([
    [{ origin: `http://${host}` }, 403],
    [{ 'user-agent': 'curl/8.5.0', 'accept-language': '*', 'accept-encoding': 'gzip, deflate' }, 403],
    [{ ...browser, 'x-forwarded-for': '192.0.2.1', 'x-forwarded-host': 'localhost' }, 403],
    [{ ...browser, via: '1.1 proxy' }, 200],
    [{}, 200],
    [{ 'user-agent': 'python-requests/2.32.3', 'accept-encoding': 'gzip, deflate' }, 200],
    [{ 'user-agent': 'node', 'accept-language': '*', 'sec-fetch-mode': 'cors' }, 200],
    [{ 'user-agent': 'Mozilla/5.0 (Windows NT; Windows NT 10.0; en-US) WindowsPowerShell/5.1' }, 200],
  ])('a request with %j gets %i', async (headers, status) => {
    expect(await list({ ...headers, host })).toBe(status);
  });

  test.each([
    [{ API_KEYS: 'ci:secret' }, { authorization: 'Bearer secret' }, 200],
    [{ ALLOWED_HOSTS: '*' }, {}, 200],
    [{ TRUST_PROXY: '127.0.0.1' }, { 'x-forwarded-for': '192.0.2.1' }, 200],
    [{ TRUST_PROXY: '10.0.0.0/8' }, { 'x-forwarded-for': '192.0.2.1' }, 403],
    [{ PUBLISHED_PORT: '80' }, { host: 'other.example' }, 403],
    [{ PUBLISHED_PORT: '80' }, { host: 'proxied.example', 'sec-fetch-site': 'same-origin' }, 200],
  ])('under %j, a browser with %j gets %i', async (env, headers, status) => {
    const { url, stop } = await startService(env);
    onTestFinished(stop);
    expect(await list({ ...browser, host, ...headers }, url)).toBe(status);
  });

  test.each(['http://ci.example.com', 'ci.example.com:3000', '*.example.com'])(
    'ALLOWED_HOSTS refuses %s',
    (name) => {
      expect(() => readConfig({ ALLOWED_HOSTS: name })).toThrow('no scheme or port');
    },
  );
});

describe('a post that needs no preflight', () => {
  const origin = 'http://other.example';
  const crossSite = { origin, 'sec-fetch-site': 'cross-site' };
  const forwarded = { 'x-forwarded-for': '192.0.2.1' };

  test.each([
    [crossSite, 403],
    [{ origin }, 403],
    [{ origin: 'null' }, 403],
    [{ origin, authorization: 'Basic YTpi' }, 403],
    [{ origin, ...forwarded, host: 'proxied.example' }, 403],
    [{ origin, ...forwarded, 'x-forwarded-host': 'proxied.example' }, 403],
    [{}, 200],
    [{ origin: 'http://127.0.0.1:PORT' }, 200],
    [{ origin, 'sec-fetch-site': 'same-origin' }, 200],
    [{ ...crossSite, origin: 'https://ci.example.com' }, 200],
    [{ ...crossSite, authorization: 'Bearer secret' }, 200],
    [{ origin: 'http://proxied.example:81', host: 'proxied.example' }, 200],
    [{ origin: 'http://proxied.example', 'x-forwarded-host': 'proxied.example, inner' }, 200],
    [{ origin: 'http://proxied.example', forwarded: 'for=192.0.2.1;host=proxied.example' }, 200],
    [{ origin: 'http://proxied.example', ...forwarded }, 200],
  ])('with %j gets %i, both with a text body and with none', async (headers, status) => {
    const asText = { ...headers, 'content-type': 'Text/Plain;charset=UTF-8' };
    const simulated = await send('POST', '/v1/simulations?speedRatio=2', asText, { body: '1\n2' });
    const session = await service.api.open();
    const closed = await send('POST', `${session}/close?wait=0`, headers);
    expect([simulated.status, closed.status]).toEqual([status, status]);
    expect((await service.api.read(session)).status).toBe(status === 200 ? 'closed' : 'open');
  });

  test.each([
    ['application/x-www-form-urlencoded', 403],
    ['multipart/form-data; boundary=x', 403],
    ['text/plain; application/json', 403],
    ['application/json', 200],
  ])('from another site, with no body and the type %s, gets %i', async (type, status) => {
    const headers = { ...crossSite, 'content-type': type };
    expect((await send('POST', `${await service.api.open()}/close?wait=0`, headers)).status).toBe(status);
  });

  test('is the only cross-site request refused: another site may link to a chart, and call through a CORS proxy', async () => {
    const asCsv = { ...crossSite, 'content-type': 'text/csv' };
    const replies = [
      await send('GET', '/v1/bounds.svg', crossSite),
      await send('POST', '/v1/simulations?speedRatio=2', asCsv, { body: '1\n2' }),
      await send('DELETE', await service.api.open(), crossSite),
    ];
    expect(replies.map(({ status }) => status)).toEqual([200, 200, 204]);
  });
});
