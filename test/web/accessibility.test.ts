import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { accessibilityViolations, clickButton } from '../support/page.js';
import { jobsNamed, openQueue } from '../support/queues.js';
import { useService } from '../support/service.js';

const openTab = await useBrowser();
const { url, api } = await useService();
const locked = await useService({ API_KEYS: 'ci:secret' });

/** Opens the page in a tab. `go` navigates to a view, and `check` waits for some text and then runs axe-core. */
async function visit(root) {
  const { page } = await openTab(`${root}/ui`);
  const go = (path) => page.goto(`${root}/ui#${path.replace('/v1', '')}`);
  async function check(text) {
    await page.getByText(text).first().waitFor();
    await page.locator('[aria-busy=true], .progress').first().waitFor({ state: 'detached' });
    // Text that is still fading in has too little contrast.
    await page.waitForFunction(() => !document.querySelector('.card.waiting')?.getAnimations().length);
    expect.soft(await accessibilityViolations(page), text).toEqual([]);
  }
  return { page, go, check };
}

test('Compare, with a broken promise and with a list that is refused', async () => {
  const { page, go, check } = await visit(url);
  await go('/compare');
  await check('Each policy beside the optimum');
  await page.getByText('Options for reading the list').click();
  await page.getByLabel('Play the largest job last').uncheck();
  await page.getByLabel('Job list').fill('name,size\na,3\nb,1\n');
  await check('voids the guarantees');
  await page.getByLabel('Job list').fill('name,size\na,-3\n');
  await check('but is');
});

test('Adversary, during a game and after one', async () => {
  const { go, check } = await visit(url);
  await go('/adversary');
  await check('Job #1 has size');
  await go('/adversary?objective=max-min&s=3&player=alpha');
  await check("alpha's ratio is");
});

test('Sessions, open and closed', async () => {
  const [open, closed] = [await api.open(), await api.open()];
  await api.post(`${open}/jobs`).send({ size: 2 }).expect(201);
  await api.stream(closed, [2, 1, 3, 10]);
  const { page, go, check } = await visit(url);
  await go('/sessions');
  await check('2 machines');
  await go(open);
  await check('Why job #1');
  await api.correct(`${open}/machines/slow`, { available: false });
  await api.correct(`${open}/machines/fast`, { available: false });
  await page.getByLabel('Size', { exact: true }).fill('1');
  await clickButton(page, 'Post');
  await clickButton(page, 'Post');
  await check('No machine is available');
  await go(closed);
  await check('Each policy on this stream');
});

test('Queues, running, failed and passed, and on a phone', async () => {
  const queueOf = (speeds) =>
    openQueue(api, { speeds, suite: crypto.randomUUID(), build: '1', jobs: jobsNamed('a', 'b') });
  const [failed, passed] = [await queueOf([1]), await queueOf([1])];
  await (
    await failed.join('1')
  ).work({ passes: (name) => name === 'a', messageOf: (name) => `${name} broke` });
  await (await passed.join('1')).work();
  const { page, go, check } = await visit(url);
  await go(failed.path);
  await check('1 job failed');
  await go(passed.path);
  await check('The ratio is');
  await go('/queues');
  await clickButton(page, 'Run a demonstration');
  await check('Watch its row');
  await go('/queues');
  await check('1 failed');
  await page.setViewportSize({ width: 340, height: 700 });
  await go(failed.path);
  await check('1 job failed');
  await (await failed.join('1')).work();
  await check('Flaky jobs');
});

test('the form for a key', async () => {
  const { page, check } = await visit(locked.url);
  await page.getByLabel('API key').fill('wrong');
  await clickButton(page, 'Continue');
  await check('did not accept');
});
