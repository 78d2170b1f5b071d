import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { operations } from '../support/contract.js';
import { startProxy } from '../support/proxy.js';
import { useService } from '../support/service.js';

const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);
if (!executablePath) throw new Error('The browser test needs Chromium on PATH.');

// Chromium is slow on a busy machine, and speed is not what these tests check.
vi.setConfig({ testTimeout: 600_000 });

const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
afterAll(() => browser.close());
const open = await useService();
const locked = await useService({ API_KEYS: 'ci:secret' });

async function visit(address) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  onTestFinished(() => page.close());
  const errors = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(address);

  /** Executes an operation with its example, and returns the reply that the page then shows. */
  async function tryOut(operationId, example) {
    const block = page.locator(`.opblock[id$="-${operationId}"]`);
    if (!(await block.locator('.execute').isVisible())) {
      await block.locator('.opblock-summary-control').click();
      await block.getByRole('button', { name: 'Try it out' }).click();
    }
    if (example) await block.locator('.examples-select select').selectOption({ label: example });
    if (await block.locator('.btn-clear').isVisible()) await block.locator('.btn-clear').click();
    await block.locator('.execute').click();
    const reply = block.locator('.live-responses-table .response');
    const status = Number(await reply.locator('.response-col_status').innerText());
    return { status, json: async () => JSON.parse(await reply.locator('.highlight-code pre').innerText()) };
  }
  return { page, errors, tryOut };
}

test.each([
  ['at the root', async () => `${open.url}/`],
  ['behind a path prefix', async () => `${await startProxy(open.url, { prefix: '/tools/lastcall' })}/`],
  [
    'behind a path prefix, with a trailing slash',
    async () => `${await startProxy(open.url, { prefix: '/a' })}/docs/`,
  ],
])('the walk-through works %s', async (_, address) => {
  const { errors, tryOut } = await visit(await address());
  const { id } = await (await tryOut('createSession')).json();
  const machines = [];
  for (const example of ['A first job', 'A second job', 'The last job']) {
    machines.push((await (await tryOut('postJob', example)).json()).machine);
  }
  expect(machines).toEqual(['slow', 'fast', 'fast']);
  expect(await (await tryOut('getResult')).json()).toMatchObject({
    achieved: 5,
    optimum: { status: 'optimal', value: 5 },
  });
  expect((await open.api.read(`/v1/sessions/${id}`)).jobCount).toBe(3);
  expect(errors).toEqual([]);
});

test('after Authorize, every example works from the top of the page to the bottom', async () => {
  const { page, errors, tryOut } = await visit(`${locked.url}/docs`);
  await page.locator('button.authorize').click();
  await page.locator('.modal-ux input').fill('secret');
  await page.locator('.modal-ux button.authorize').click();
  await page.locator('.modal-ux button.btn-done').click();

  const ids = await page
    .locator('.opblock')
    .evaluateAll((blocks) => blocks.map(({ id }) => id.split('-').at(-1)));
  expect(ids).toHaveLength(operations.length);
  for (const id of ids) {
    expect((await tryOut(id)).status, id).toBeLessThan(300);
    // Swagger UI redraws every open operation on each click.
    await page.locator(`.opblock[id$="-${id}"] .opblock-summary-control`).click();
  }
  expect(errors).toEqual([]);
});
