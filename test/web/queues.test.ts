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
  answer,
  DEVICES,
  downloadFrom,
  jobsTable,
  namesOn,
  PHONE,
  stall,
} from '../support/page.js';
import { jobsNamed, numberedJobs, openQueue, queueAt } from '../support/queues.js';
import { useService } from '../support/service.js';

const openTab = await useBrowser();
const { url, api } = await useService();

const watch = (queue, options) => openTab(`${url}/ui#${queue.path.replace('/v1', '')}`, options);
const headingOf = (page) => () => page.locator('h1').innerText();
/** Reads the numbers of passed, failed, running and waiting jobs, in that order. */
const countsOn = (page) => () => page.getByLabel('Progress').locator('dd').allTextContents();

const failuresOn =
  (page, card = 'Failed jobs') =>
  () =>
    page.getByLabel(card).getByRole('article').allInnerTexts();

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
  await eventually(() => chartTexts(page)).toContainEqual(expect.stringContaining(`estimated: ${times[1]}`));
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
  await eventually(countsOn(page)).toEqual(['0', '0', '1', '1']);

  await (await queue.join('1')).work({ passes: (job) => job === 'unit' });
  await eventually(headingOf(page)).toBe('api failed');
  await eventually(failuresOn(page)).toEqual([expect.stringMatching(/^<img.*It was in 1 lost lease\./s)]);
  await eventually(() => chartTooltips(page)).toEqual(
    expect.arrayContaining([expect.stringMatching(/, a lost lease$/), expect.stringMatching(/, failed$/)]),
  );
  expect(await page.locator('main img').count()).toBe(0);
  expect(await fitsScreen(page)).toBe(true);

  const rerun = await queue.join('1');
  await eventually(headingOf(page)).toBe('api running');
  expect(await page.getByLabel(/Result|Failed jobs/).count()).toBe(0);
  await rerun.work();
  await eventually(headingOf(page)).toBe('api passed');
  await eventually(() => chartTexts(page)).toContainEqual(expect.stringContaining('Round 2, passed'));
  expect(errors).toEqual([]);

  await api.delete(queue.path).expect(204);
  await eventually(headingOf(page)).toBe('Queue');
  expect(await page.getByRole('alert').innerText()).toContain('There is no queue');
  expect(await page.locator('main').innerText()).not.toContain('passed');
});

test('a queue in which nothing runs is not drawn again, and a hidden tab sends no requests', async () => {
  const queue = await openQueue(api, { speeds: [1], jobs: jobsNamed('a') });
  const { page } = await watch(queue);
  await eventually(countsOn(page)).toEqual(['0', '0', '0', '1']);
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  await page.waitForRequest(url + queue.path);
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
  await page.getByLabel('Search jobs').fill('job 9876');
  await eventually(() => namesOn(jobsTable(page))).toEqual(['job 9876']);
  expect(await page.locator('main *').count()).toBeLessThan(1000);
  expect(await fitsScreen(page)).toBe(true);

  expect((await downloadFrom(page, 'Export CSV')).text.trim().split('\n')).toHaveLength(10_001);
  expect(errors).toEqual([]);
  page.on('dialog', (dialog) => dialog.accept());
  await clickButton(page, 'Delete');
  await page.getByRole('heading', { name: 'Queues' }).waitFor();
  await api.get(queue.path).expect(404);
});

test.each(DEVICES)(
  'on %s, a build shows its failures with their messages, its flaky jobs, and each round',
  async (label, device) => {
    const queue = await openQueue(api, { speeds: [1], suite: label, build: 'pr/7', jobs: numberedJobs(100) });
    const broken = ['job 41', 'job 77'];
    const runRound = async () =>
      (await queue.join('1')).work({
        passes: (name) => !broken.includes(name),
        messageOf: (name) => `<b>${name}</b> broke`,
      });
    await runRound();
    const { page, errors } = await watch(queue, device);
    const bothFailures = broken.map((name) => expect.stringMatching(`^${name}\n[^]*<b>${name}</b> broke$`));
    await eventually(failuresOn(page)).toEqual(bothFailures);

    broken.pop();
    await runRound();
    await eventually(failuresOn(page)).toEqual(bothFailures.slice(0, 1));
    await eventually(failuresOn(page, 'Flaky jobs')).toEqual([
      expect.stringMatching(/^job 77.*2 attempts.*broke$/s),
    ]);
    await page.getByLabel('Show').selectOption('flaky');
    await eventually(() => namesOn(jobsTable(page))).toEqual(['job 77']);

    await page.getByLabel('Show').selectOption('failed');
    await page.getByLabel('Round', { exact: true }).selectOption('1');
    await page.reload();
    await eventually(failuresOn(page)).toEqual(bothFailures);
    await eventually(() => namesOn(jobsTable(page))).toEqual(['job 41', 'job 77']);
    await eventually(countsOn(page)).toEqual(['98', '2', '0', '0']);
    await eventually(() => chartTexts(page)).toContainEqual(expect.stringContaining('Round 1, failed'));
    expect(await page.getByLabel('Flaky jobs').count()).toBe(0);
    expect(await fitsScreen(page)).toBe(true);

    const { name, text } = await downloadFrom(page, 'Export CSV');
    expect(name).toBe(`${label.replaceAll(' ', '-')}-build-pr-7-round-1.csv`);
    expect(text.match(/,failed,/g)).toHaveLength(2);
    expect(await answer(page, 'Delete', false)).toBe(`Delete "${label}, build pr/7" and its results?`);
    await queue.read();
    await page.getByText(/when round 1 ended\. The latest is round 2, with the state/).waitFor();
    await clickButton(page, 'Show the latest');
    await page.getByLabel('Flaky jobs').waitFor();
    expect(errors).toEqual([]);
  },
);

test('jobs that failed as one call are shown as a group', async () => {
  const queue = await openQueue(api, { speeds: [1], startupSeconds: 1000, jobs: numberedJobs(100) });
  const worker = await queue.join('1', { maxJobs: 14 });
  const call = await worker.next();
  const results = call.jobs.map(({ name }) => ({ name, passed: false, message: 'It exited with 1.' }));
  await worker.next({ lease: call.lease, results });

  const { page } = await watch(queue);
  await eventually(failuresOn(page)).toEqual([
    expect.stringMatching(/^14 jobs failed as one call.*It exited with 1\./s),
  ]);
  await page.getByText('Their names').click();
  expect(await page.getByLabel('Failed jobs').getByRole('listitem').allInnerTexts()).toEqual(
    call.jobs.map(({ name }) => name),
  );
});

test('a cancelled build says that nobody is working on it, in the list and in its view', async () => {
  const queue = await openQueue(api, {
    speeds: [1],
    suite: 'cancelled',
    leaseSeconds: 1,
    jobs: jobsNamed('a'),
  });
  await (await queue.join('1')).next();
  const { page } = await openTab(`${url}/ui#/queues?search=CANCEL&show=unfinished`, PHONE);
  await eventually(async () => (await rowsOf(page.getByRole('table'))).map((row) => row.at(-1))).toEqual([
    'no workers',
  ]);
  await page.getByRole('link', { name: 'cancelled' }).click();
  await page.getByText('Nobody is working on this queue. Its machines have left or fallen silent').waitFor();
  await eventually(() => chartTexts(page)).toContainEqual(expect.stringContaining('Round 1, abandoned'));

  await (await queue.join('1')).work();
  await eventually(headingOf(page)).toBe('cancelled passed');
  expect(await page.getByText('Nobody is working').count()).toBe(0);
});

test('a stall gets a notice, which goes with it, and the demonstration then ends', async () => {
  const { page } = await openTab(`${url}/ui#/queues`);
  const queue = await startDemonstration(page);
  await eventually(async () => (await queue.read()).counts.running).toBe(3);
  const recover = await stall(page);
  await page.getByRole('alert').getByText('The service is not answering.').waitFor();
  recover();
  await eventually(countsOn(page)).toEqual(['28', '0', '0', '0']);
  await eventually(() => chartTexts(page)).toContainEqual(expect.stringContaining('Round 1, passed'));
  await eventually(() => page.getByRole('alert').count()).toBe(0);
});
