import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { chartTooltips, chartTexts, fitsScreen, clickButton, eventually, PHONE } from '../support/page.js';
import { startProxy } from '../support/proxy.js';
import { useService } from '../support/service.js';

const openTab = await useBrowser();
const open = await useService();
const locked = await useService({ API_KEYS: 'ci:secret' });
const DARK_PHONE = { ...PHONE, colorScheme: 'dark' };

async function walkEachView(page) {
  await page.getByRole('heading', { name: 'New session' }).waitFor();
  await page.getByRole('link', { name: 'Compare' }).click();
  await eventually(() => chartTexts(page)).toContain('e2e');
  expect(await fitsScreen(page)).toBe(true);
  await page.getByRole('link', { name: 'Adversary' }).click();
  await page.getByText('Job #1 has size').waitFor();
  expect(await fitsScreen(page)).toBe(true);
  await page.getByRole('link', { name: 'Queues' }).click();
  await page.getByText('No queues yet').waitFor();
  expect(await fitsScreen(page)).toBe(true);
  await page.getByRole('link', { name: 'Sessions' }).click();
  await clickButton(page, 'Create session');
  await page.getByLabel('Size', { exact: true }).fill('3');
  await clickButton(page, 'Post as last');
  await eventually(() => chartTexts(page)).toContain('Optimal: makespan 3');
  expect(await fitsScreen(page)).toBe(true);
  await page.reload();
  await eventually(() => chartTexts(page)).toContain('Optimal: makespan 3');
}

test.each(['/ui', '/ui/'])(
  'each view works behind a path prefix at %s, on a phone with the dark theme',
  async (path) => {
    const proxy = await startProxy(open.url, { prefix: '/tools/lastcall' });
    const { page, errors } = await openTab(proxy + path, DARK_PHONE);
    await walkEachView(page);
    const [card, chart] = await page
      .locator('.drawing')
      .evaluate((box) => [
        getComputedStyle(box).backgroundColor,
        getComputedStyle(box.querySelector('rect')).fill,
      ]);
    expect([card, chart]).toEqual(['rgb(23, 28, 35)', 'rgb(23, 28, 35)']);
    expect(errors).toEqual([]);
  },
);

test("the README's four jobs have a makespan of 11, in Compare and in a session", async () => {
  const { page } = await openTab(`${open.url}/ui#/compare`);
  const list = 'size\n2\n1\n3\n10\n';
  const headings = expect.arrayContaining(['alpha: makespan 11, ratio 1.1', 'Optimal: makespan 10']);
  await page.getByLabel('Job list').fill(list);
  await eventually(() => chartTexts(page)).toEqual(headings);
  expect(await chartTooltips(page)).toEqual(expect.arrayContaining(['#3: 3 to 7.5', '#4: 1 to 11']));

  await page.getByRole('link', { name: 'Sessions' }).click();
  await clickButton(page, 'Create session');
  await page.getByText('Post many at once').click();
  await page.getByLabel('Job list').fill(list);
  await clickButton(page, 'Post and close');
  await eventually(() => page.getByLabel('Result').locator('dd').allTextContents()).toEqual([
    '11',
    '10',
    '1.1',
    '1.468',
  ]);
});

test('when the service needs an API key, the page asks until it gets a valid one', async () => {
  const { page, errors } = await openTab(`${locked.url}/ui`);
  await page.getByLabel('API key').fill('wrong');
  await clickButton(page, 'Continue');
  await page.getByText('did not accept').waitFor();
  await page.getByLabel('API key').fill('secret');
  await clickButton(page, 'Continue');
  await walkEachView(page);
  // Chromium logs each 401 to the console.
  expect(errors.filter((error) => !error.includes('401'))).toEqual([]);
  await clickButton(page, 'Forget key');
  await page.getByLabel('API key').waitFor();
});

test('markup in a name is shown as text, and a long name does not widen the page', async () => {
  const name = `</title></text></svg><img src=x onerror=alert(1)>&amp;${'W'.repeat(300)}`;
  const machines = [1, 2].map((speed) => ({ name: name + speed, speed }));
  const session = await open.api.open({ name, machines });
  await open.api.post(`${session}/jobs`).send({ name, size: 2, last: true }).expect(201);
  const { page, errors } = await openTab(`${open.url}/ui#/sessions`, DARK_PHONE);
  const check = async () => {
    expect(await page.locator('main img').count()).toBe(0);
    expect(await fitsScreen(page)).toBe(true);
  };

  await page.getByRole('link', { name }).waitFor();
  await check();
  await page.getByRole('link', { name }).click();
  await eventually(() => chartTooltips(page)).toContain(`${name}: 0 to 1`);
  await check();
  await page.getByRole('link', { name: 'Compare' }).click();
  await page.getByLabel('Job list').fill(JSON.stringify([{ name, size: 3 }]));
  await eventually(() => chartTooltips(page)).toContain(`${name}: 0 to 3`);
  await check();
  expect(errors).toEqual([]);
});
