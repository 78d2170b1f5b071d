// Checks that the page neither alters, loses, doubles nor reorders the changes that a user makes to a session.
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import {
  answer,
  clickButton,
  DEVICES,
  errorOf,
  eventually,
  hold,
  PHONE,
  stall,
  textbox,
} from '../support/page.js';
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
    await page.getByText('The session takes no more jobs. Your list is kept here').waitFor();
    const expectKept = async () => {
      expect(await page.getByLabel('Job list').inputValue()).toBe('size\n2\n3\n');
      expect(await page.getByText('You had not posted').innerText()).toContain('the job of size 5');
    };
    await expectKept();
    await api.delete(session).expect(204);
    await page.getByText('It may have been deleted.').waitFor();
    await expectKept();
  },
);

async function postList(page, text) {
  await page.getByText('Post many at once').click();
  await page.getByLabel('Job list').fill(text);
  await clickButton(page, 'Post all');
}

test('a list whose reply was lost is stored once, and a reload finishes its post', async () => {
  const { page, stored } = await openSession();
  await page.route(/batch/, (route) => route.fetch(), { times: 1 });
  await postList(page, 'size\n2\n3\n');
  await eventually(stored).toEqual([2, 3]);
  expect(await page.getByLabel('Job list').isEditable()).toBe(false);
  page.on('dialog', (dialog) => dialog.accept());
  const replayed = page.waitForResponse((reply) => reply.headers()['idempotent-replayed'] === 'true');
  await page.reload();
  await replayed;
  await eventually(() => page.getByLabel('Job list').inputValue()).toBe('');
  expect(await stored()).toEqual([2, 3]);
});

test('a file that is too large to outlast a reload is stored once when it is given again', async () => {
  const { session, page } = await openSession();
  const buffer = Buffer.from(`name,size\n${`${'n'.repeat(400)},1\n`.repeat(5200)}`);
  const postFile = async () => {
    await page.locator('input[type=file]').setInputFiles({ name: 'big.csv', mimeType: 'text/csv', buffer });
    await clickButton(page, 'Post all');
  };
  const jobCount = async () => (await api.read(session)).jobCount;
  await page.route(/batch/, (route) => route.fetch({ postData: buffer }), { times: 1 });
  await postFile();
  await eventually(jobCount).toBe(5200);
  page.on('dialog', (dialog) => dialog.accept());
  await page.reload();
  await page.getByText('too large to keep through a reload').waitFor();
  await page.locator('.file').getByRole('button', { name: 'Remove' }).click();
  await postFile();
  await page.getByLabel('Waiting changes').waitFor({ state: 'detached' });
  expect(await jobCount()).toBe(5200);
});

test('a change that was refused for its key is sent again with the next key', async () => {
  const { page, stored } = await openSession();
  const json = { code: 'unauthorized', detail: 'Send a valid API key.' };
  await page.route(/jobs\?wait/, (route) => route.fulfill({ status: 401, json }), { times: 1 });
  await page.keyboard.type('11\n');
  await page.getByLabel('API key').fill('secret');
  await clickButton(page, 'Continue');
  await eventually(stored).toEqual([11]);
});

test('a refused list is edited beside its error, and stays ahead of the jobs that were typed after it', async () => {
  const { session, page, size, stored } = await openSession(PHONE);
  const list = page.getByLabel('Job list');
  const release = await hold(page, /batch/);
  await postList(page, 'size\n2\nthree\n');
  await size.fill('50');
  await size.press('Enter');
  await size.blur();
  release();
  await eventually(() => errorOf(list)).toContain('"three"');
  await clickButton(page, 'Take out slow');
  await list.fill('');
  await list.fill('size\n2\n3\n');
  expect(await answer(page, 'Post and close', false)).toContain('You have not posted 1 job behind this list');
  expect(await stored()).toEqual([]);
  await clickButton(page, 'Post all');
  await eventually(stored).toEqual([2, 3, 50]);
  expect(await api.read(session)).toMatchObject({ adjusted: false });
});

test('taking machines out, and closing, wait for the jobs that were typed before', async () => {
  const { session, page } = await openSession(PHONE, { speeds: [1, 1, 1], policy: 'greedy' });
  const release = await hold(page, /jobs\?wait/);
  await page.keyboard.type('1\n1\n1\n');
  await clickButton(page, 'Take out 1');
  await clickButton(page, 'Take out 2');
  await textbox(page, 'Size').fill('4');
  await clickButton(page, 'Post');
  expect(await answer(page, 'Close', true)).toMatch(/^Close /);
  release();
  await page.getByLabel('Result').waitFor();
  expect((await api.read(session)).machines.map(({ load }) => load)).toEqual([1, 1, 5]);
});

test('a refusal is announced in other views, and the machine that it needs can still be brought back', async () => {
  const { session, page, stored } = await openSession();
  for (const name of ['slow', 'fast']) await api.correct(`${session}/machines/${name}`, { available: false });
  const release = await hold(page, /jobs\?wait/);
  await page.keyboard.type('2\n1\n');
  await page.getByRole('link', { name: 'Queues' }).click();
  release();
  await page.getByRole('link', { name: 'Open its session' }).click();
  await clickButton(page, 'Bring back fast');
  await page.getByRole('button', { name: 'Take out fast' }).waitFor();
  await clickButton(page, 'Try again');
  await eventually(stored).toEqual([2, 1]);
});

test('a change that never gets through can be given up, and those behind it go on', async () => {
  const { page, size, stored } = await openSession();
  await hold(page, /batch/);
  await postList(page, 'size\n2\n');
  await size.fill('7');
  await size.press('Enter');
  page.on('dialog', (dialog) => dialog.accept());
  await page.getByRole('button', { name: 'Remove' }).first().click();
  await eventually(stored).toEqual([7]);
  expect(await page.getByLabel('Job list').inputValue()).toBe('size\n2\n');
  await eventually(() => page.getByRole('alert').count()).toBe(0);
});

test('a refused size does not become the start of the next one', async () => {
  const { page, size, stored } = await openSession();
  await page.keyboard.type('1e\n2\n');
  await eventually(() => errorOf(size)).toContain('More was typed after "1e" was refused');
  expect(await size.inputValue()).toBe('1e2');
  await page.keyboard.type('\n3\n');
  await eventually(stored).toEqual([100, 3]);
});

test('a correction is for the job that was clicked, even before that job has loaded, and outlasts an outage', async () => {
  const { session, page, stored } = await openSession(PHONE);
  await page.keyboard.type('1\n2\n3\n4\n');
  await eventually(stored).toHaveLength(4);
  await page.getByText('Why job #4').waitFor();
  await page.getByRole('button', { name: '#2' }).waitFor();
  const recover = await stall(page);
  await clickButton(page, '#2');
  await textbox(page, 'Actual size').fill('9');
  await page.keyboard.press('Enter');
  await page.getByText('The page keeps trying.').waitFor();
  recover();
  const actualSizes = async () => (await api.jobsOf(session)).map(({ actualSize }) => actualSize);
  await eventually(actualSizes).toEqual([null, 9, null, null]);
});
