import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { startService } from '../support/service.js';

const openTab = await useBrowser();

/** Serves an empty page, on an origin of its own. */
async function startSite() {
  const server = createServer((_, reply) =>
    reply.setHeader('content-type', 'text/html').end('<title>A site</title>'),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://localhost:${server.address().port}`;
}

test('only the page of a named origin can call the API and show a chart', async () => {
  const [named, other] = [await startSite(), await startSite()];
  const { api, url, stop } = await startService({ CORS_ORIGINS: named });
  onTestFinished(stop);
  const session = await api.open();
  const chart = `${url}${session}/schedule.svg`;

  async function attemptsFrom(site) {
    const { page } = await openTab(site);
    const outcomes = await page.evaluate(
      async ([sessionUrl, chartUrl]) => {
        const call = (address, init) =>
          fetch(address, init).then(
            (reply) => [reply.status, reply.headers.has('x-request-id')],
            () => 'blocked',
          );
        const headers = { 'content-type': 'application/json', 'idempotency-key': location.port };
        const frame = Object.assign(document.createElement('iframe'), { src: chartUrl });
        await new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve));
        return {
          post: await call(`${sessionUrl}/jobs`, { method: 'POST', headers, body: '{"size": 1}' }),
          patch: await call(`${sessionUrl}/jobs/1`, { method: 'PATCH', headers, body: '{"actualSize": 2}' }),
          plainText: await call(`${sessionUrl}/jobs/batch`, { method: 'POST', body: '3\n4' }),
          image: await Object.assign(new Image(), { src: chartUrl })
            .decode()
            .then(
              () => 'shown',
              () => 'blocked',
            ),
        };
      },
      [url + session, chart],
    );
    return { ...outcomes, frame: page.frames()[1].url() === chart ? 'shown' : 'blocked' };
  }

  expect(await attemptsFrom(named)).toEqual({
    post: [201, true],
    patch: [200, true],
    plainText: [201, true],
    image: 'shown',
    frame: 'shown',
  });
  expect(new Set(Object.values(await attemptsFrom(other)))).toEqual(new Set(['blocked']));
  expect(await api.read(session)).toMatchObject({ jobCount: 3 });
});
