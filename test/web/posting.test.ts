// Checks that the page neither changes nor loses the jobs that a user enters.
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { answer, clickButton, DEVICES, errorOf, eventually, PHONE, stall, textbox } from '../support/page.js';
import { useService } from '../support/service.js';

const openTab = await useBrowser();
const { url, api } = await useService();

async function openSession(device, setup) {
  const session = await api.open(setup);
  const { page } = await openTab(`${url}/ui#${session.replace('/v1', '')}`, device);
  const size = textbox(page, 'Size');
  await size.focus();
  const stored = async () => (await api.jobsOf(session)).map((job) => job.size);
  return { session, page, size, stored };
}

test.each(DEVICES)(
  'on %s, jobs that are typed quickly are stored in order, also from another view',
  async (_, device) => {
    const { page, stored } = await openSession(device);
    await page.keyboard.type('2\n1\n3\n10\n');
    await page.getByRole('link', { name: 'Queues' }).click();
    await eventually(stored).toEqual([2, 1, 3, 10]);
  },
);

test('a job whose reply was lost is stored once, and what was typed since stays in the form', async () => {
  const { page, size, stored } = await openSession(PHONE);
  await page.route(/jobs\?wait/, (route) => route.fetch().then(() => route.abort()), { times: 1 });
  const replayed = page.waitForResponse((reply) => reply.headers()['idempotent-replayed'] === 'true');
  await page.keyboard.type('7\n8\n9');
  await replayed;
  await eventually(stored).toEqual([7, 8]);
  expect(await size.inputValue()).toBe('9');
  await eventually(() => page.getByRole('alert').count()).toBe(0);
});

test('jobs that are still waiting survive a reload, of which the browser warns', async () => {
  const { page, size, stored } = await openSession();
  const recover = await stall(page);
  await page.keyboard.type('2\n1\n3');
  const warned = page.waitForEvent('dialog').then((dialog) => dialog.accept());
  recover();
  await page.reload();
  await warned;
  await eventually(stored).toEqual([2, 1]);
  expect(await size.inputValue()).toBe('3');
});

test('a refused job holds back those behind it, until it is removed or tried again', async () => {
  const { session, page, stored } = await openSession(PHONE);
  const setAvailable = (name, available) => api.correct(`${session}/machines/${name}`, { available });
  for (const name of ['slow', 'fast']) await setAvailable(name, false);
  await page.keyboard.type('2\n1\n3\n');
  const refusal = page.getByText('No machine is available. Bring one back, and try again.');
  await refusal.waitFor();
  await page.getByRole('button', { name: 'Remove' }).first().click();
  await refusal.waitFor();
  await setAvailable('fast', true);
  expect(await stored()).toEqual([]);
  await clickButton(page, 'Try again');
  await eventually(stored).toEqual([1, 3]);
});

test('a size that cannot be read stays in the form, with the error beside it', async () => {
  const { page, size, stored } = await openSession(PHONE);
  await page.keyboard.type('1,5\n');
  await eventually(() => errorOf(size)).toBe(
    'Size must be a decimal number such as 12.5 or 1e-3, but is "1,5".',
  );
  expect(await size.inputValue()).toBe('1,5');
  await size.fill('1.5');
  await eventually(() => errorOf(size)).toBe(null);
  await size.press('Enter');
  await eventually(stored).toEqual([1.5]);
});

test.each(DEVICES)(
  'on %s, closing asks about a list that was not posted, and the list is kept',
  async (_, device) => {
    const { session, page, size } = await openSession(device, { name: 'nightly', speedRatio: 1.5 });
    await page.getByText('Post many at once').click();
    await page.getByLabel('Job list').fill('size\n2\n3\n');
    await page.reload();
    expect(await answer(page, 'Close', false)).toMatch(/^You have not posted the list .* Close "nightly"\?/);
    await size.fill('5');
    expect(await answer(page, 'Post as last', false)).toContain('You have not posted the list');
    expect(await api.read(session)).toMatchObject({ status: 'open', jobCount: 0 });

    await api.post(`${session}/close`).send({}).expect(200);
    await page.getByText('The session is closed. Your list is kept here').waitFor();
    expect(await page.getByLabel('Job list').inputValue()).toBe('size\n2\n3\n');
  },
);

test('a list whose reply was lost is stored once, even if it is posted again after a reload', async () => {
  const { page, stored } = await openSession();
  await page.route(/batch/, (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await page.getByText('Post many at once').click();
  await page.getByLabel('Job list').fill('size\n2\n3\n');
  await clickButton(page, 'Post all');
  await page.getByText('The service cannot be reached.').waitFor();
  await page.reload();
  await clickButton(page, 'Post all');
  await eventually(() => page.getByLabel('Job list').inputValue()).toBe('');
  expect(await stored()).toEqual([2, 3]);
});
