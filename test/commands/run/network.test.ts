// `lastcall run` behind proxies and with private certificates. Only the tests' own proxy can find the host lastcall.test.
import { X509Certificate } from 'node:crypto';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { proxyFor } from '../../../src/commands/run/proxy-settings.js';
import { WaitLimit } from '../../../src/commands/run/wait-limit.js';
import { issueCertificate } from '../../support/certificates.js';
import { MAIN } from '../../support/processes.js';
import { startForwardProxy, startProxy } from '../../support/proxy.js';
import { useService } from '../../support/service.js';
import { lacksTool } from '../../support/tools.js';
import { build } from './build.js';
import { expectCodes, NAMES, ONE_FILE, until } from './project.js';

const KEY = 'a-secret-that-is-long-enough';
const service = await useService({ API_KEYS: `ci:${KEY}` });
const lacksOpenssl = lacksTool('openssl');

/** Far more patience than a test has, so that a runner which retries fails the test. */
const PATIENT = '--patience 1000 --fallback';

function buildAt(url, files = {}) {
  const fixture = build({ ...service, url }, files);
  const runner = (shard, flags, env = {}, options = {}) =>
    fixture.runner(shard, flags, { env: { LASTCALL_API_KEY: KEY, ...env }, ...options });
  return { ...fixture, runner };
}

describe.skipIf(lacksOpenssl).each(['http', 'https'])('a proxy for an %s service', (scheme) => {
  async function behindProxy(options = {}) {
    const { tls, authority } = issueCertificate('DNS:lastcall.test');
    const url = scheme === 'https' ? await startProxy(service.url, { tls }) : service.url;
    const proxy = await startForwardProxy(options);
    return {
      ...buildAt(url.replace('127.0.0.1', 'lastcall.test')),
      proxy,
      trust: { NODE_EXTRA_CA_CERTS: authority },
    };
  }

  test.each([
    ['lastcall.mjs', ONE_FILE],
    ['the installed command', MAIN],
  ])('carries a build of %s, which prints no secret and passes the variables on', async (_, file) => {
    const { runner, proxy, trust, read } = await behindProxy({ credentials: 'me:hunter2@100%' });
    const [variable, setting] = [`${scheme}_proxy`, `me:hunter2%40100%@${proxy.address}`];
    const command = ['sh', '-c', `echo "$DEBUG $${variable}" > seen; echo "$@"`, 'sh'];
    const running = runner(
      '1/1',
      '--patience 0',
      { ...trust, [variable]: setting, DEBUG: '*' },
      { command, file },
    );
    const [log] = await expectCodes([running], [0]);
    expect(log).not.toMatch(/hunter2|a-secret|proxy-agent/);
    expect(read('seen')).toBe(`* ${setting}\n`);
    expect(proxy.requests[0]).toMatch(
      scheme === 'https' ? /^CONNECT lastcall.test:/ : /^POST http:..lastcall.test:/,
    );
  });

  test('that refuses the password is an error at once', async () => {
    const { runner, proxy, logged } = await behindProxy({ credentials: 'me:right' });
    const env = { [`${scheme}_proxy`.toUpperCase()]: `http://me:hunter2@${proxy.address}` };
    const [log] = await expectCodes([runner('1/1', PATIENT, env)], [2]);
    expect(log).toMatch(/through the proxy 127.*407.*user and password/);
    expect(log).not.toContain('hunter2');
    expect([proxy.requests.length, logged('call')]).toEqual([1, []]);
  });
});

test('a proxy that never opens the tunnel is an outage', async () => {
  const { address } = await startForwardProxy({ isSilent: true });
  const running = buildAt('https://lastcall.test').runner('1/1', '--patience 0', { https_proxy: address });
  expect((await expectCodes([running], [2]))[0]).toContain('no answer in time');
});

test('a service on loopback is reached directly', async () => {
  const { address, requests } = await startForwardProxy();
  await expectCodes([buildAt(service.url).runner('1/1', '', { http_proxy: address })], [0]);
  expect(requests).toEqual([]);
});

describe('the choice of a proxy', () => {
  test.each([
    ['http://ci.example.com', '', true],
    ['http://ci.example.com', '*', false],
    ['http://ci.example.com', 'other, EXAMPLE.com', false],
    ['http://ci.example.com', '.example.com', false],
    ['http://ci.example.com', '*.example.com', false],
    ['http://ci.example.com', 'ample.com,,10.0.0.0/8', true],
    ['http://ci.example.com', 'ci.example.com:80', false],
    ['http://ci.example.com:3000', 'ci.example.com:80', true],
    ['http://192.0.2.7', '192.0.2.0/24', false],
    ['http://192.0.2.7:3000', '192.0.2.7:3000', false],
    ['http://192.0.2.7', '192.0.3.0/24,2.7,192.0.2.0/99,::/0', true],
    ['http://[2001:db8::7]', '2001:db8::/32', false],
    ['http://[2001:db8::7]:3000', '[2001:db8::7]:3000', false],
    ['http://localhost:3000', '', false],
    ['http://127.0.0.2', '', false],
    ['http://[::1]', '', false],
  ])('for %s with NO_PROXY=%s', (url, NO_PROXY, isProxied) => {
    expect(proxyFor(new URL(url), { http_proxy: 'proxy:3128', NO_PROXY })?.href).toBe(
      isProxied ? 'http://proxy:3128/' : undefined,
    );
  });

  test("follows the service's scheme, and prefers lower case", () => {
    const env = { https_proxy: 'https://lower', HTTPS_PROXY: 'upper' };
    expect(proxyFor(new URL('https://lastcall.test'), env).href).toBe('https://lower/');
    expect(proxyFor(new URL('http://lastcall.test'), env)).toBeNull();
  });

  test.each(['socks5://me:1234@proxy', 'http://me:1234/5@proxy', 'me:1234#x@proxy', 'http://me:1234@'])(
    'ignores %s with a warning that does not quote it',
    (http_proxy) => {
      const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
      onTestFinished(() => printed.mockRestore());
      expect(proxyFor(new URL('http://lastcall.test'), { http_proxy })).toBeNull();
      expect(printed.mock.calls.join()).toContain('http_proxy is not the URL');
      expect(printed.mock.calls.join()).not.toContain('1234');
    },
  );
});

describe.skipIf(lacksOpenssl)('a certificate', () => {
  test('from a private authority is an error at once, which NODE_EXTRA_CA_CERTS cures', async () => {
    const { tls, authority } = issueCertificate('IP:127.0.0.1');
    const { runner, logged } = buildAt(await startProxy(service.url, { tls }));
    expect((await expectCodes([runner('1/1', PATIENT)], [2]))[0]).toContain('NODE_EXTRA_CA_CERTS');
    expect(logged('call')).toEqual([]);
    await expectCodes([runner('1/1', '', { NODE_EXTRA_CA_CERTS: authority })], [0]);
  });

  test.each([
    ['for another host', 'DNS:other.test', 2, 'does not match'],
    ['that has expired', 'IP:127.0.0.1', 0, 'has expired'],
  ])('%s is an error at once, with another remedy', async (_, name, days, cause) => {
    const { tls, authority } = issueCertificate(name, { days });
    // A certificate for 0 days may still hold during the second in which it was issued.
    await until(() => Date.now()).toBeGreaterThan(Date.parse(new X509Certificate(tls.cert).validFrom) + 1000);
    const { runner, logged } = buildAt(await startProxy(service.url, { tls }));
    const [log] = await expectCodes([runner('1/1', PATIENT, { NODE_EXTRA_CA_CERTS: authority })], [2]);
    expect(log).toContain(cause);
    expect(log).not.toContain('NODE_EXTRA_CA_CERTS');
    expect(logged('call')).toEqual([]);
  });
});

test.each([
  ['a 504', (response) => response.writeHead(504).end('<html>')],
  ['a closed connection', (response) => response.destroy()],
])(
  'when a proxy ends long polls with %s, the busy and the idle runner shorten them, and pass',
  async (_, end) => {
    const cutUrls = [];
    const cut = (response, url) => cutUrls.push(url) && end(response);
    let repliesAfterCuts = 0;
    const dropReply = () => {
      if (['/next', '/heartbeat'].every((route) => cutUrls.join().includes(route))) repliesAfterCuts++;
      return false;
    };
    const url = await startProxy(service.url, { timeout: { ms: 2000, cut }, dropReply });
    const { runner, waitUntilBusy, remove, logged } = buildAt(url, { 'tests.txt': NAMES[0], 'hold-a': '' });
    const busy = runner('1/2', '--patience 1');
    await waitUntilBusy('1');
    const idle = runner('2/2', '--patience 1');
    await Promise.race([idle.ended, until(() => repliesAfterCuts).toBeGreaterThan(4)]);
    remove('hold-a');
    await expectCodes([busy, idle], [0, 0]);
    expect(logged('start')).toEqual(['a']);
    expect(cutUrls.filter((each) => each.endsWith('/heartbeat?wait=10'))).toHaveLength(1);
  },
);

test('the limit on waits comes only from polls that were held, and lapses', () => {
  const limit = new WaitLimit();
  expect([limit.shorten(10, 0.01, 0), limit.shorten(10, 30, 0), limit.apply(10, 0)]).toEqual([
    false,
    false,
    10,
  ]);
  expect([limit.shorten(10, 3, 0), limit.apply(10, 1), limit.apply(1, 1)]).toEqual([true, 1.5, 1]);
  expect([limit.shorten(0.1, 0.5, 1), limit.apply(10, 1000)]).toEqual([false, 10]);
});
