import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import {
  chartTooltips,
  chartTexts,
  clickButton,
  setHidden,
  eventually,
  answer,
  DEVICES,
  downloadFrom,
  errorOf,
  fitsScreen,
  hold,
  jobsTable,
  namesOn,
  PHONE,
  rowsOf,
  stall,
  textbox,
} from '../support/page.js';
import { hardSizes, useService } from '../support/service.js';

const openTab = await useBrowser();
const { url, api } = await useService({ SOLVER_TIME_LIMIT_MS: '200' });
const watch = (session, device) => openTab(`${url}/ui#${session.replace('/v1', '')}`, device);
const textOf = (page, card) => () => page.getByLabel(card, { exact: true }).innerText();

test('a user runs a session by keyboard, and sees each step of A_α explained', async () => {
  const { page, errors } = await openTab(`${url}/ui#/sessions`);
  await page.getByRole('textbox', { name: 'Machines' }).fill('slow=0.5, fast=1');
  await page.getByLabel('max-min').press('Space');
  await page.getByLabel('Name', { exact: true }).fill('lecture');
  await page.keyboard.press('Enter');
  const reason = () => page.getByLabel('Decision').innerText();

  // At s = 2, α is 1/4.
  await page.getByLabel('Size', { exact: true }).fill('4');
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
  await eventually(reason).toContain('Step 1');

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
  await eventually(() => namesOn(jobsTable(page))).toEqual(['#1 from afar']);
  await page.getByText('Why #1').waitFor();
  expect((await page.waitForRequest(/v1/)).url()).toBe(`${url}${session}?after=1&wait=4`);

  await page.getByText('Post many at once').click();
  await page.getByLabel('Job list').fill('name,size\nb,2\nc,5\n');
  await clickButton(page, 'Post and close');
  await eventually(() => chartTexts(page)).toContain('Optimal: makespan 5');
  await eventually(() => namesOn(jobsTable(page))).toEqual(['#3 c last', '#2 b', '#1 from afar']);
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
  await eventually(() => chartTexts(page)).not.toEqual([]);
  await setHidden(page, true);
  let requests = 0;
  page.on('request', () => requests++);
  // Time must really pass here: a visible tab would poll twice in this period.
  await page.waitForTimeout(9000);
  // One request may have started just as the tab was hidden.
  expect(requests).toBeLessThanOrEqual(1);
  await api.post(`${session}/jobs`).send({ size: 2 }).expect(201);
  await setHidden(page, false);
  await eventually(() => chartTooltips(page)).toEqual(['#1: 0 to 3']);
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
  await eventually(() => jobsTable(page).innerText()).toMatch(/fast\s+pinned\s+2\s+really 3/);
  expect(errors).toEqual([]);
});

test.each(DEVICES)('on %s, a user sets α, and sees what it does to the guarantee', async (_, device) => {
  const { page } = await openTab(`${url}/ui`, device);
  const alpha = textbox(page, 'α');
  await alpha.fill('0.7');
  await eventually(() => errorOf(alpha)).toMatch(/^α must be a decimal number with 0 < α < 1\/s = 0\.666/);
  // The guarantee is max((s + 1)/(1 + sα), 1 + α), at s = 1.5.
  await alpha.fill('0.6');
  await page.getByText('The guarantee is 1.6, and many small jobs give a ratio of 1.316.').waitFor();
  await page.reload();
  await clickButton(page, 'Create session');
  await eventually(textOf(page, 'Guarantee')).toContain(
    'If the last job is the largest, the result will be at most 1.6 times',
  );
  expect(await api.read(`/v1${page.url().split('#')[1]}`)).toMatchObject({ alpha: 0.6 });
});

test.each(DEVICES)(
  'on %s, a user takes a machine out, and pins, corrects and cancels jobs',
  async (_, device) => {
    const machines = [
      { name: 'a/b #1', speed: 2 },
      { name: 'small', speed: 1 },
    ];
    const session = await api.open({ machines, policy: 'greedy' });
    const { page, errors } = await watch(session, device);
    const guarantee = textOf(page, 'Guarantee');
    const loads = async () => (await api.read(session)).machines.map(({ load }) => load);
    await eventually(guarantee).toContain('Whatever jobs arrive, the result will be at most 1.5 times');

    await clickButton(page, 'Take out a/b #1');
    await eventually(guarantee).toContain('the next job will end this guarantee');
    await clickButton(page, 'Bring back a/b #1');
    await eventually(guarantee).not.toContain('the next job');

    await page.getByLabel('Machine', { exact: true }).selectOption('small');
    await page.getByText('A pin ends the guarantee of 1.5.').waitFor();
    await textbox(page, 'Size').fill('3');
    await clickButton(page, 'Post');
    await eventually(guarantee).toContain('void');
    await eventually(textOf(page, 'Decision')).toContain('The job was pinned');

    // The form stays with its job, although another client posts a newer one meanwhile.
    const actualSize = textbox(page, 'Actual size');
    await actualSize.fill('-1');
    await api.post(`${session}/jobs`).send({ size: 4 }).expect(201);
    await eventually(() => namesOn(jobsTable(page))).toEqual(['#2', '#1']);
    await actualSize.press('Enter');
    await eventually(() => errorOf(actualSize)).toBe('Actual size must be from 0 to 1e18, but is "-1".');
    await actualSize.fill('5');
    await actualSize.press('Enter');
    await eventually(loads).toEqual([2, 5]);

    await clickButton(page, '#2');
    await page.getByText('Why job #2').waitFor();
    expect(await answer(page, 'Cancel job', true)).toBe('Cancel job #2? Its size will count as 0.');
    await eventually(() => jobsTable(page).innerText()).toMatch(/4\s+cancelled[^]*3\s+really 5/);
    expect(await loads()).toEqual([0, 5]);
    expect(await fitsScreen(page)).toBe(true);
    expect(errors).toEqual([]);
  },
);

test.each(DEVICES)(
  'on %s, any job of a long session can be found, and says why it went where it did',
  async (label, device) => {
    const session = await api.open({ name: `long/${label}`, speeds: [2, 1, 1] });
    const jobs = Array.from({ length: 40 }, (_, i) => ({ name: `frame-${i}`, size: i === 0 ? 60 : 2 }));
    await api.post(`${session}/jobs/batch`).send({ jobs }).expect(201);
    const { page, errors } = await watch(session, device);
    const decision = textOf(page, 'Decision');
    const names = () => namesOn(jobsTable(page));

    await page.locator('[data-job="1"]').click();
    await eventually(decision).toContain('It would finish at 30 on "1", and the next best was 60');
    await clickButton(page, 'Next');
    await eventually(async () => (await names())[0]).toBe('#25 frame-24');
    await page.getByLabel('Search jobs').fill('ME-2');
    await eventually(names).toHaveLength(11);
    await clickButton(page, '#3 frame-2');
    await eventually(decision).toContain('It would finish at 2 on "2", and the next best was 4 on "3"');
    await page.reload();
    await eventually(decision).toContain('Why #3 frame-2');
    await eventually(names).toHaveLength(11);

    expect((await downloadFrom(page, 'Export CSV')).name).toBe(`long-${label.replaceAll(' ', '-')}.csv`);
    expect(await answer(page, 'Delete', false)).toBe(`Delete "long/${label}" and its 40 jobs?`);
    expect(errors).toEqual([]);
  },
);

test('on a phone, the list of sessions has dates and a search, and Back returns to the same page', async () => {
  for (let i = 1; i <= 20; i++) await api.open({ name: `Build ${i}`, speedRatio: 2 });
  await api.open({ name: 'other', speedRatio: 2 });
  const { page } = await openTab(`${url}/ui`, PHONE);
  const table = page.getByRole('table', { name: 'Sessions' });
  await page.getByLabel('Search sessions').fill('build');
  await page.getByLabel('Show').selectOption('open');
  await eventually(async () => (await namesOn(table))[0]).toBe('Build 20');
  expect((await rowsOf(table))[0][0]).toContain(String(new Date().getFullYear()));
  await clickButton(page, 'Next');
  const secondPage = ['Build 5', 'Build 4', 'Build 3', 'Build 2', 'Build 1'];
  await page.getByRole('link', { name: 'Build 3' }).click();
  await page.getByText('Post a job').waitFor();
  await page.goBack();
  await eventually(() => namesOn(table)).toEqual(secondPage);

  await eventually(() => page.url()).toContain('search=build&show=open&pages=');
  const other = await openTab(page.url());
  await eventually(() => namesOn(other.page.getByRole('table'))).toEqual(secondPage);
});

test('a stall gets a notice, and the view then catches up', async () => {
  const session = await api.open();
  const { page } = await watch(session);
  await page.getByText('Post a job').waitFor();
  const recover = await stall(page);
  await api.post(`${session}/jobs`).send({ size: 2 }).expect(201);
  await page.getByRole('alert').getByText('The service is not answering.').waitFor();
  await clickButton(page, 'Take out slow');
  recover();
  await eventually(() => chartTooltips(page)).toEqual(['#1: 0 to 3']);
  await page.getByRole('button', { name: 'Bring back slow' }).waitFor();
  await eventually(() => page.getByRole('alert').count()).toBe(0);
});

test('an action that an outage has swallowed says so afterwards', async () => {
  const session = await api.open();
  const { page } = await watch(session);
  await page.getByText('Post a job').waitFor();
  const recover = await stall(page);
  await page.route(/\/v1\/sessions\/[^/?]+$/, (route) =>
    route.request().method() === 'DELETE' ? route.abort() : route.fallback(),
  );
  await answer(page, 'Delete', true);
  await page.getByText('The page keeps trying.').waitFor();
  recover();
  await eventually(() => page.getByRole('alert').allTextContents()).toEqual([
    'That got no answer while the service was away. Please try again.',
  ]);
});

test('a late reply leaves the user in the view that they have gone to', async () => {
  const { page } = await openTab(`${url}/ui`);
  await textbox(page, 'Name').fill('created late');
  const release = await hold(page, /\/v1\/sessions$/);
  const created = page.waitForResponse((reply) => reply.status() === 201);
  await clickButton(page, 'Create session');
  await page.getByRole('link', { name: 'Queues' }).click();
  release();
  await created;
  await eventually(() => page.evaluate(() => sessionStorage.getItem('lastcall sessions name'))).toBe(null);
  await page.getByRole('button', { name: 'Run a demonstration' }).waitFor();
  expect(page.url()).toMatch(/#\/queues$/);
});

test('a session whose reply was lost is created once, even after a reload', async () => {
  const { page } = await openTab(`${url}/ui`);
  await textbox(page, 'Name').fill('only once');
  await page.route(/\/v1\/sessions$/, (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await clickButton(page, 'Create session');
  await page.getByText('The service cannot be reached.').waitFor();
  await page.reload();
  await clickButton(page, 'Create session');
  await page.getByText('Post a job').waitFor();
  expect((await api.read('/v1/sessions?search=only once')).sessions).toHaveLength(1);
});
