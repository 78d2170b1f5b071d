import { expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { operations } from '../support/contract.js';
import { startProxy } from '../support/proxy.js';
import { startService, useService } from '../support/service.js';

const openTab = await useBrowser();
const open = await useService();
const locked = await useService({ API_KEYS: 'ci:secret' });

async function visit(address) {
  const { page, errors } = await openTab(address);

  /** Executes an operation with its example, and returns the reply that the page then shows. */
  async function tryOut(operationId, example, type) {
    const block = page.locator(`.opblock[id$="-${operationId}"]`);
    if (!(await block.locator('.execute').isVisible())) {
      await block.locator('.opblock-summary-control').click();
      await block.getByRole('button', { name: 'Try it out' }).click();
    }
    if (type) await block.locator('.body-param-content-type select').selectOption(type);
    if (example) await block.locator('.examples-select select').selectOption({ label: example });
    if (await block.locator('.btn-clear').isVisible()) await block.locator('.btn-clear').click();
    await block.locator('.execute').click();
    const reply = block.locator('.live-responses-table .response');
    const status = Number(await reply.locator('.response-col_status').innerText());
    return {
      status,
      block,
      json: async () => JSON.parse(await reply.locator('.highlight-code pre').innerText()),
    };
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
  const { page, errors, tryOut } = await visit(await address());
  const { id } = await (await tryOut('createSession')).json();
  const machines = [];
  for (const example of ['Job 1', 'Job 2', 'Job 3', 'The last job']) {
    machines.push((await (await tryOut('postJob', example)).json()).machine);
  }
  expect(machines).toEqual(['slow', 'fast', 'slow', 'fast']);
  expect(await (await tryOut('getResult')).json()).toMatchObject({
    achieved: 11,
    optimum: { status: 'optimal', value: 10 },
  });
  expect((await open.api.read(`/v1/sessions/${id}`)).jobCount).toBe(4);
  expect((await (await tryOut('getJob')).json()).reason).toContain('Step 2');

  const chart = (await tryOut('drawSchedule')).block.getByAltText('The chart');
  expect(await chart.evaluate((image) => image.decode().then(() => image.naturalWidth))).toBe(900);
  const [tab] = await Promise.all([page.waitForEvent('popup'), page.getByText('the web page').click()]);
  await tab.getByRole('heading', { name: 'Sessions', exact: true }).waitFor();
  expect(errors).toEqual([]);
});

test('the tour of a queue works, step by step', async () => {
  const { errors, tryOut } = await visit(`${open.url}/docs`);
  const replyTo = async (id, example) => (await tryOut(id, example)).json();
  const { id, jobCount } = await replyTo('createQueue');
  expect(jobCount).toBe(2);
  expect(await replyTo('joinQueue')).toMatchObject({ machine: '1' });

  expect(await replyTo('nextLease', 'Ask for work')).toEqual({
    state: 'work',
    lease: 1,
    jobs: [{ name: 'e2e' }],
  });
  expect(await replyTo('nextLease', 'Lease 1 passed')).toEqual({
    state: 'work',
    lease: 2,
    jobs: [{ name: 'unit' }],
  });
  expect(await replyTo('nextLease', 'Lease 2 passed')).toMatchObject({ state: 'finished', passed: true });
  expect((await open.api.read(`/v1/queues/${id}`)).passed).toBe(true);

  expect(await replyTo('getQueueResult')).toMatchObject({ passed: true, optimum: { status: 'optimal' } });
  expect(Object.keys(await replyTo('getTimings')).sort()).toEqual(['e2e', 'unit']);
  expect((await tryOut('forgetSuite')).status).toBe(204);
  expect(errors).toEqual([]);
});

test('after Authorize, every example works from the top of the page to the bottom, with the deletions last', async () => {
  const { page, errors, tryOut } = await visit(`${locked.url}/docs`);
  await page.locator('button.authorize').click();
  await page.locator('.modal-ux input').fill('secret');
  await page.locator('.modal-ux button.authorize').click();
  await page.locator('.modal-ux button.btn-done').click();

  const ids = await page
    .locator('.opblock')
    .evaluateAll((blocks) => blocks.map(({ id }) => id.split('-').at(-1)));
  expect(ids).toHaveLength(operations.length);
  const steps = { nextLease: ['Ask for work', 'Lease 1 passed', 'Lease 2 passed'] };
  const isDeletion = (id) => id.startsWith('delete');
  for (const id of [...ids.filter((each) => !isDeletion(each)), ...ids.filter(isDeletion)]) {
    for (const example of steps[id] ?? [null])
      expect((await tryOut(id, example)).status, id).toBeLessThan(300);
    // Collapse the operation again, since Swagger UI redraws every open operation on each click, which is slow.
    await page.locator(`.opblock[id$="-${id}"] .opblock-summary-control`).click();
  }
  expect(errors).toEqual([]);
}, 300_000);

test.each(['postBatch', 'simulate', 'plan'])('%s runs its example in every format', async (id) => {
  const { errors, tryOut } = await visit(`${open.url}/docs`);
  await tryOut('createSession');
  const { requestBody } = operations.find(({ operationId }) => operationId === id);
  // Leave this media type out, since Swagger UI shows a file picker for it and no example.
  const { 'application/octet-stream': _, ...typed } = requestBody.content;
  for (const [type, { example }] of Object.entries(typed)) {
    const { status, block } = await tryOut(id, null, type);
    expect(status, type).toBeLessThan(300);
    if (typeof example === 'string')
      expect(await block.locator('.body-param__text').inputValue()).toBe(example);
  }
  expect(errors).toEqual([]);
});

test("the example id stands for the user's own session after a reload, and using it never creates a session or a queue", async () => {
  const { api, url, stop } = await startService();
  onTestFinished(stop);
  const sessionCount = async () => (await api.read('/v1/sessions')).sessions.length;
  const { page, tryOut } = await visit(`${url}/docs`);
  for (const id of ['getSession', 'joinQueue']) expect((await tryOut(id)).status).toBe(404);
  expect([await sessionCount(), (await api.read('/v1/queues')).queues]).toEqual([0, []]);

  await tryOut('createSession');
  await page.reload();
  expect((await tryOut('deleteSession')).status).toBe(204);
  expect(await sessionCount()).toBe(0);
  expect((await tryOut('deleteSession')).status).toBe(404);
});

test('an error takes one line, and unfolds to its example', async () => {
  const { tryOut } = await visit(`${open.url}/docs`);
  const row = (await tryOut('getSession')).block.locator('tr.problem', { hasText: 'session_not_found' });
  expect(await row.innerText()).not.toContain('There is no session');
  await row.locator('summary').click();
  expect(await row.innerText()).toContain('There is no session');
});
