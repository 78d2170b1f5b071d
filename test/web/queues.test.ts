import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import {
  chartTooltips,
  chartTexts,
  fitsScreen,
  clickButton,
  rowsOf,
  setHidden,
  eventually,
} from '../support/page.js';
import { jobsNamed, numberedJobs, openQueue, queueAt } from '../support/queues.js';
import { useService } from '../support/service.js';

const openTab = await useBrowser();
const { url, api } = await useService();
const PHONE = { viewport: { width: 340, height: 700 } };

const watch = (queue, options) => openTab(`${url}/ui#${queue.path.replace('/v1', '')}`, options);
const headingOf = (page) => () => page.locator('h1').innerText();
/** Reads the numbers of passed, failed, running and waiting jobs, in that order. */
const countsOn = (page) => () => page.getByLabel('Jobs', { exact: true }).locator('dd').allTextContents();

async function startDemonstration(page) {
  await clickButton(page, 'Run a demonstration');
  await page.getByText('Watch its row').waitFor();
  return queueAt(api, `/v1${page.url().split('#')[1]}`);
}

test('the demonstration leaves the slow machine out at the end, while another view is open', async () => {
  const { page, errors } = await openTab(`${url}/ui#/queues`);
  const queue = await startDemonstration(page);
  await page.getByRole('link', { name: 'All queues' }).click();
  await eventually(async () => (await rowsOf(page.getByRole('table')))[0]?.slice(-2)).toEqual([
    '28 of 28',
    'passed',
  ]);

  const jobs = await queue.jobs();
  const slowEnd = Math.max(...jobs.filter(({ machine }) => machine === 'slow').map(({ finish }) => finish));
  expect(slowEnd).toBeGreaterThan(0);
  // Some jobs started after the slow machine's last one ended, so it was left idle while work remained.
  expect(jobs.filter(({ start }) => start > slowEnd)).not.toEqual([]);

  await page.getByRole('table').getByRole('link').first().click();
  await page.getByText('The ratio is').waitFor();
  const times = await page.getByLabel('Result').locator('dd').allTextContents();
  const [achieved, optimum, fixed] = times.map((time) => Number.parseFloat(time));
  expect(optimum).toBeLessThanOrEqual(achieved);
  expect(achieved).toBeLessThan(fixed);
  expect(await chartTexts(page)).toContainEqual(expect.stringContaining(`estimated: ${times[1]}`));
  const [name, declared, measured] = (await rowsOf(page.getByLabel('Machines'))).at(-1);
  expect([name, declared]).toEqual(['slow', '1']);
  expect(Number(measured)).toBeLessThan(0.5);
  expect(await chartTexts(page)).toContain(`speed ≈${measured}`);
  expect(errors).toEqual([]);
});

test('the demonstration goes on after a reload, and loses no lease', async () => {
  const { page } = await openTab(`${url}/ui#/queues`);
  const queue = await startDemonstration(page);
  await eventually(async () => (await queue.read()).counts.running).toBe(3);
  await page.reload();
  const { passed } = (await queue.read()).counts;
  await eventually(async () => (await queue.read()).counts.passed).toBeGreaterThan(passed + 3);
  expect((await queue.jobs()).filter(({ losses }) => losses > 0)).toEqual([]);
});

test('the view follows a build through a lost lease, a failure, a rerun and its deletion', async () => {
  const name = `<img src=x onerror=alert(1)>${'W'.repeat(200)}`;
  const queue = await openQueue(api, {
    speeds: [1],
    suite: 'api',
    build: name,
    jobs: [
      [name, 9],
      ['unit', 1],
    ],
  });
  const { page, errors } = await watch(queue, PHONE);
  await eventually(() => chartTexts(page)).toContain('expected');

  await (await queue.join('1')).next();
  await eventually(() => chartTooltips(page)).toEqual([expect.stringMatching(/^<img.*, running$/)]);
  expect(await countsOn(page)()).toEqual(['0', '0', '1', '1']);

  await (await queue.join('1')).work({ passes: (job) => job === 'unit' });
  await eventually(headingOf(page)).toBe('api failed');
  await eventually(async () => (await rowsOf(page.getByLabel('Failed jobs'))).map(([job]) => job)).toEqual([
    `${name}\nIt was in 1 lost lease.`,
  ]);
  expect(await chartTooltips(page)).toEqual(
    expect.arrayContaining([expect.stringMatching(/, a lost lease$/), expect.stringMatching(/, failed$/)]),
  );
  expect(await page.locator('main img').count()).toBe(0);
  expect(await fitsScreen(page)).toBe(true);

  const rerun = await queue.join('1');
  await eventually(headingOf(page)).toBe('api running');
  expect(await page.getByLabel(/Result|Failed jobs/).count()).toBe(0);
  await rerun.work();
  await eventually(headingOf(page)).toBe('api passed');
  expect(await chartTexts(page)).toContainEqual(expect.stringContaining('Round 2, passed'));
  expect(errors).toEqual([]);

  await api.delete(queue.path).expect(204);
  expect(await page.getByRole('alert').innerText()).toContain('There is no queue');
  expect(await page.locator('main').innerText()).not.toContain('passed');
});

test('a queue in which nothing runs is not drawn again, and a hidden tab sends no requests', async () => {
  const queue = await openQueue(api, { speeds: [1], jobs: jobsNamed('a') });
  const { page } = await watch(queue);
  await eventually(countsOn(page)).toEqual(['0', '0', '0', '1']);
  for (let poll = 0; poll < 2; poll++) expect((await page.waitForRequest(/v1/)).url()).toBe(url + queue.path);

  await setHidden(page, true);
  let requests = 0;
  page.on('request', () => requests++);
  // Time must really pass here: a visible tab would poll twice in this period.
  await page.waitForTimeout(2500);
  // One request may have started just as the tab was hidden.
  expect(requests).toBeLessThanOrEqual(1);
  await (await queue.join('1')).work();
  await setHidden(page, false);
  await eventually(countsOn(page)).toEqual(['1', '0', '0', '0']);
});

test('the view of 10,000 jobs stays small, and can export them all and delete the queue', async () => {
  const queue = await openQueue(api, { speeds: [1], startupSeconds: 1000, jobs: numberedJobs(10_000) });
  const worker = await queue.join('1', { maxJobs: 10_000 });
  await worker.work({ passes: (name) => Number(name.slice(4)) >= 12 });
  const { page, errors } = await watch(queue, PHONE);
  await eventually(countsOn(page)).toEqual(['9,988', '12', '0', '0']);
  await eventually(() => rowsOf(page.getByLabel('Failed jobs'))).toHaveLength(10);
  await page.getByText('Export CSV has the other 2.').waitFor();
  expect(await page.locator('main *').count()).toBeLessThan(1000);
  expect(await fitsScreen(page)).toBe(true);

  const [saved] = await Promise.all([page.waitForEvent('download'), clickButton(page, 'Export CSV')]);
  expect(
    readFileSync(await saved.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(10_001);
  expect(errors).toEqual([]);
  page.on('dialog', (dialog) => dialog.accept());
  await clickButton(page, 'Delete');
  await page.getByRole('heading', { name: 'Queues' }).waitFor();
  await api.get(queue.path).expect(404);
});
