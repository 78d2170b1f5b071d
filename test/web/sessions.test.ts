import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { chartTooltips, chartTexts, clickButton, rowsOf, setHidden, eventually } from '../support/page.js';
import { hardSizes, useService } from '../support/service.js';

const openTab = await useBrowser();
const { url, api } = await useService({ SOLVER_TIME_LIMIT_MS: '200' });
const watch = (session) => openTab(`${url}/ui#${session.replace('/v1', '')}`);

test('a user runs a session by keyboard, and sees each step of A_α explained', async () => {
  const { page, errors } = await openTab(`${url}/ui#/sessions`);
  await page.getByRole('textbox', { name: 'Machines' }).fill('slow=0.5, fast=1');
  await page.getByLabel('max-min').press('Space');
  await page.getByLabel('Name').fill('lecture');
  await page.keyboard.press('Enter');
  const reason = () => page.getByLabel('Decision').innerText();

  // At s = 2, α is 1/4.
  await page.getByLabel('Size').fill('4');
  await page.keyboard.press('Enter');
  await eventually(reason).toContain('M₂ + p = 0 + 4 = 4 > α(M₁ + sp) = 0.25 × (0 + 8) = 2.');
  await page.keyboard.type('1\n');
  await eventually(reason).toContain('M₂ + p = 0 + 1 = 1 ≤ α(M₁ + sp) = 0.25 × (8 + 2) = 2.5.');
  await page.keyboard.type('4');
  await page.getByRole('button', { name: 'Post as last' }).press('Enter');
  await eventually(() => page.getByLabel('Result').locator('dd').allTextContents()).toEqual([
    '5',
    '5',
    '1',
    '2',
  ]);
  expect(await page.getByLabel('Decision').innerText()).toContain('Step 1');

  await page.getByRole('link', { name: 'All sessions' }).click();
  await page.getByRole('link', { name: 'lecture' }).click();
  page.on('dialog', (dialog) => dialog.accept());
  await clickButton(page, 'Delete');
  await page.getByText('No sessions yet').waitFor();
  expect(errors).toEqual([]);
});

test('the chart grows as another client posts, and is not drawn again while nothing changes', async () => {
  const session = await api.open({ speeds: [1, 1, 1] });
  const { page, errors } = await watch(session);
  await page.getByText('Post a job').waitFor();
  await api.post(`${session}/jobs`).send({ name: 'from afar', size: 3 }).expect(201);
  await eventually(() => chartTooltips(page)).toEqual(['from afar: 0 to 3']);
  for (let poll = 0; poll < 2; poll++) expect((await page.waitForRequest(/v1/)).url()).toBe(url + session);

  await page.getByText('Post many at once').click();
  await page.getByLabel('Job list').fill('name,size\nb,2\nc,5\n');
  await clickButton(page, 'Post and close');
  await eventually(() => chartTexts(page)).toContain('Optimal: makespan 5');
  expect((await rowsOf(page.getByLabel('Latest jobs'))).map(([job]) => job)).toEqual([
    '#3 c last',
    '#2 b',
    '#1 from afar',
  ]);
  expect(errors).toEqual([]);
});

test("the page shows the API's description of a policy, and its warning of an idle machine", async () => {
  const { page } = await openTab(`${url}/ui#/sessions`);
  await page.getByRole('textbox', { name: 'Machines' }).fill('3');
  const { policies } = await api.read('/v1/policies?speedRatio=3');
  for (const { policy, description } of policies.toReversed()) {
    await page.getByLabel('Policy').selectOption(policy);
    await page.getByText(description).waitFor();
  }
  await clickButton(page, 'Create session');
  expect(await page.getByLabel('Notes on the session').innerText()).toContain('the slow one stays idle');
});

test('a hidden tab sends no requests until it is shown again', async () => {
  const session = await api.open();
  const { page } = await watch(session);
  await page.getByText('Post a job').waitFor();
  await setHidden(page, true);
  let requests = 0;
  page.on('request', () => requests++);
  // Time must really pass here: a visible tab would poll three times in this period.
  await page.waitForTimeout(3500);
  // One request may have started just as the tab was hidden.
  expect(requests).toBeLessThanOrEqual(1);
  await api.post(`${session}/jobs`).send({ size: 2 }).expect(201);
  await setHidden(page, false);
  await eventually(() => chartTooltips(page)).toEqual(['#1: 0 to 3']);
});

test('a job whose reply was lost is stored once when it is posted again', async () => {
  const session = await api.open();
  const { page } = await watch(session);
  await page.route(/jobs\?wait/, (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await page.getByLabel('Size').fill('7');
  await clickButton(page, 'Post');
  await page.getByText('The service cannot be reached.').waitFor();
  const [reply] = await Promise.all([page.waitForResponse(/jobs\?wait/), clickButton(page, 'Post')]);
  expect(reply.headers()['idempotent-replayed']).toBe('true');
  expect((await api.read(session)).jobCount).toBe(1);
});

test('an optimum with no proof says so, and a further search shows its progress', async () => {
  const session = await api.open();
  await api.post(`${session}/jobs/batch?last=true&wait=60`).send({ jobs: hardSizes() }).expect(201);
  const { page, errors } = await watch(session);
  await page.getByText('The search ended without a proof').waitFor();
  await clickButton(page, 'Search 15 s more');
  await page.getByText('Searching for the optimum').waitFor();
  expect(errors).toEqual([]);
});

test("an unknown session shows the API's error", async () => {
  const { page } = await openTab(`${url}/ui#/sessions/00000000-0000-7000-8000-000000000000`);
  expect(await page.getByRole('alert').innerText()).toContain('There is no session');
});

test('an adjusted session shows its pins and actual sizes, and says why it has no guarantee', async () => {
  const session = await api.open();
  await api.post(`${session}/jobs`).send({ size: 2, machine: 'fast', last: true }).expect(201);
  const { page, errors } = await watch(session);
  await page.getByLabel('Result').waitFor();
  await api.patch(`${session}/jobs/1`).send({ actualSize: 3 }).expect(200);
  await eventually(() => page.getByLabel('Result').locator('dd').allTextContents()).toEqual([
    '3',
    '3',
    '1',
    'void',
  ]);
  expect(await page.getByLabel('Result').innerText()).toContain(
    'No guarantee holds, because a job was pinned',
  );
  expect(await page.getByLabel('Latest jobs').innerText()).toMatch(/fast \(pinned\)\s+2 \(really 3\)/);
  expect(errors).toEqual([]);
});
