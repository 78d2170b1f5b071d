import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import {
  chartTooltips,
  chartTexts,
  rowsOf,
  eventually,
  DEVICES,
  downloadFrom,
  errorOf,
  PHONE,
  textbox,
} from '../support/page.js';
import { useService } from '../support/service.js';

const openTab = await useBrowser();
const { url, api } = await useService();
const scoresOn = (page) => rowsOf(page.locator('.scores'));

async function compare(list, machines) {
  const tab = await openTab(`${url}/ui#/compare?machines=${machines}`);
  await tab.page.getByLabel('Job list').fill(list);
  return tab;
}

test('the view opens on the example, and then marks the best policies for a pasted list', async () => {
  const { page, errors } = await openTab(`${url}/ui#/compare`);
  await eventually(() => chartTexts(page)).toContain('e2e');
  await page.getByLabel('Job list').fill('name,size\na,1\nb,1\nc,2\n');
  await page.getByRole('textbox', { name: 'Machines' }).fill('2x1');
  // Greedy puts the two short jobs on different machines. The others keep a machine free for the long job, except
  // fast-only, which uses one machine for all three.
  await eventually(() => scoresOn(page)).toEqual([
    ['Optimal', '2', '1'],
    ['reserve best', '2', '1', '1.414'],
    ['alpha best', '2', '1', '1.414'],
    ['guarded best', '2', '1', '1.414'],
    ['greedy', '3', '1.5', '1.5'],
    ['fast-only', '4', '2', '2'],
  ]);
  const { policies } = await api.read('/v1/policies?speeds=1,1');
  for (const { description } of policies)
    await page.getByLabel('The policies').getByText(description).waitFor();
  await eventually(() => page.url()).toBe(`${url}/ui#/compare?machines=2x1`);
  expect(errors).toEqual([]);
});

test('the slider changes the worst case and the ratio on this list, without a new search for the optimum', async () => {
  const { page, errors } = await compare('size\n1\n1\n2\n', '1,1');
  const figures = () => page.locator('.figures dd').allTextContents();
  await eventually(() => chartTexts(page)).toContain('3 jobs on 2 machines');
  await eventually(figures).toEqual(['1.414', '1']);
  const queries = [];
  page.on('request', (request) => queries.push(new URL(request.url()).searchParams));
  await page.getByLabel('maxRatio').press('End');
  await eventually(figures).toEqual(['1.5', '1.5']);
  await page.getByLabel('maxRatio').press('Home');
  await eventually(figures).toEqual(['1.414', '1']);
  expect(queries.map((query) => [Number(query.get('maxRatio')), query.get('timeLimitMs')])).toEqual([
    [1.5, '0'],
  ]);
  expect(errors).toEqual([]);
});

test("the slider goes below the paper's ratio to the best one, and back", async () => {
  // Two speeds are given, since s = 20/3 has no exact decimal form. There the paper's ratio R(s) is 2.373, and the best
  // possible ratio U(s) is 2.356.
  const { page, errors } = await compare('size\n1\n1\n2\n', '20,3&objective=max-min');
  const worstCase = () => page.locator('.figures dd').first().textContent();
  const guarantee = async () =>
    (await scoresOn(page)).find(([policy]) => policy.startsWith('reserve')).at(-1);
  await eventually(() => chartTexts(page)).toContain('3 jobs on 2 machines');
  for (const [key, ratio] of [
    ['ArrowRight', '2.4'],
    ['Home', '2.356'],
    ['ArrowRight', '2.373'],
  ]) {
    await page.getByLabel('maxRatio').press(key);
    await eventually(worstCase).toBe(ratio);
    await eventually(guarantee).toBe(ratio);
  }
  expect(page.url()).not.toContain('maxRatio');
  expect(errors).toEqual([]);
});

test('a dropped report is read with its notes, and its plan downloads', async () => {
  const { page, errors } = await openTab(`${url}/ui#/compare?machines=2,1`);
  const report =
    '<testsuite><testcase name="a" time="8"/><testcase name="b" time="2"/><testcase name="new"/></testsuite>';
  const dataTransfer = await page.evaluateHandle((text) => {
    const dropped = new DataTransfer();
    dropped.items.add(new File([text], 'junit.xml'));
    return dropped;
  }, report);
  await eventually(() => chartTexts(page)).toContain('e2e');
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await eventually(() => chartTexts(page)).toContain('3 jobs on 2 machines');
  expect(await page.getByLabel('Notes on the list').innerText()).toContain('mean');

  await page.reload();
  await eventually(() => chartTexts(page)).toContain('3 jobs on 2 machines');
  expect(await downloadFrom(page, 'Download the plan')).toEqual({
    name: 'junit-plan.csv',
    text: 'machine,name,size\n1,a,8\n1,b,2\n2,new,5\n',
  });
  expect(errors).toEqual([]);
});

test('the chart shows jobs in the order played, and says when the largest was not last', async () => {
  const { page } = await compare('name,size\nbig,6\nsmall,2\n', '1,1');
  // The final panel is fast-only's.
  const finalPanel = async () => (await chartTooltips(page)).slice(-2);
  await eventually(finalPanel).toEqual(['small: 0 to 2', 'big: 2 to 8']);
  await page.getByLabel('Play the largest job last').uncheck();
  await eventually(finalPanel).toEqual(['big: 0 to 6', 'small: 6 to 8']);
  expect(await chartTexts(page)).toContain('promise broken, so no guarantee');
});

test("an invalid list shows the API's error until it is corrected", async () => {
  const { page } = await compare('name,size\na,1\nb,-2\n', '2,1');
  await eventually(() => page.getByRole('alert').allTextContents()).toEqual([
    expect.stringContaining('Row 3'),
  ]);
  await page.getByLabel('Job list').fill('name,size\na,1\nb,2\n');
  await eventually(() => chartTexts(page)).toContain('2 jobs on 2 machines');
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a pending request is aborted when the form changes', async () => {
  const { page } = await openTab(`${url}/ui#/compare`);
  await eventually(() => chartTexts(page)).toContain('e2e');
  // A route handler that does nothing leaves the request unanswered.
  await page.route(/simulations.*speeds=3%2C2%2C1/, () => {});
  const held = page.waitForRequest(/simulations/);
  await page.getByRole('textbox', { name: 'Machines' }).fill('3,2,1');
  const request = await held;
  await page.getByText('Searching for the optimum').waitFor();
  await page.getByRole('textbox', { name: 'Machines' }).fill('4x1');
  await eventually(() => chartTexts(page)).toContain('12 jobs on 4 machines');
  expect(request.failure().errorText).toContain('ABORTED');
});

test('the best policy is marked, whichever it is', async () => {
  // At s = 2, guarded is greedy. Only these two end at 3: reserve keeps the fast machine free, and the others use only it.
  const { page } = await compare('size\n6\n1\n', '2,1&order=given');
  await eventually(() => page.locator('.scores .marked th').allInnerTexts()).toEqual([
    'guarded best',
    'greedy best',
  ]);
});

test.each(DEVICES)(
  'on %s, the list and the settings survive a reload and a visit to another view',
  async (_, device) => {
    const { page } = await openTab(`${url}/ui#/compare`, device);
    const list = 'name,size\nmine,4\nalso mine,2\n';
    await page.getByLabel('Job list').fill(list);
    await textbox(page, 'Machines').fill('2,1');
    await eventually(() => page.url()).toContain('machines=2');
    // The address has not caught up with this edit when the page is left.
    await textbox(page, 'Machines').fill('3x1');
    for (const leave of [
      () => page.reload(),
      async () => {
        await page.getByRole('link', { name: 'Queues' }).click();
        await page.getByRole('link', { name: 'Compare' }).click();
      },
    ]) {
      await leave();
      await eventually(() => chartTexts(page)).toContain('2 jobs on 3 machines');
      expect(await page.getByLabel('Job list').inputValue()).toBe(list);
    }
    await page.goto(`${url}/ui#/compare?machines=4x1`);
    await eventually(() => chartTexts(page)).toContain('2 jobs on 4 machines');
  },
);

test('a file that is too large to keep through a reload is asked for again, and the example stays away', async () => {
  const { page } = await openTab(`${url}/ui#/compare`);
  const buffer = Buffer.from(`[{"name": "a", "size": 1}${' '.repeat(3e6)}]`);
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'big.json', mimeType: 'application/json', buffer });
  await eventually(() => chartTexts(page)).toContain('1 job on 2 machines');
  await page.reload();
  expect(await page.getByRole('alert').innerText()).toContain('“big.json” was too large to keep');
  expect(await chartTexts(page)).toEqual([]);
});

test("on a phone, each error is beside its field, in the form's own words", async () => {
  const { page } = await openTab(`${url}/ui#/compare`, PHONE);
  const machines = textbox(page, 'Machines');
  for (const [typed, expected] of [
    ['', 'Enter the machines, such as 1.5 or 2, 1, 1.'],
    ['a=1,b=0', 'The speed of machine "b" must be above 0 (from 1e-9 to 1e18), but is "0".'],
    ['0.5', 'A single number is the ratio of two speeds. It must be from 1 to 1e6, but is "0.5".'],
    ['a=1,a=2', 'The machines need distinct names, but "a" is repeated.'],
    ['a=1,gpu=0x2', '"gpu=0x2" asks for 0 machines. The count comes before the x.'],
    ['1,5', null],
  ]) {
    await machines.fill(typed);
    await eventually(() => errorOf(machines)).toBe(expected);
  }
  await page.getByText('Read as 2 machines: "1" of speed 1, "2" of speed 5.').waitFor();

  const list = page.getByLabel('Job list');
  await list.fill('name;size\na;1,500\nb;2,250\n');
  await eventually(() => errorOf(list)).toContain('the option “Decimal mark: comma”');
  await page.getByLabel('Decimal mark').selectOption('comma');
  await eventually(() => chartTexts(page)).toContain('2 jobs on 2 machines');
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a plan is for the list in the form, even if it is asked for before the results have caught up', async () => {
  const { page } = await openTab(`${url}/ui#/compare`, { latencyMs: 500 });
  await eventually(() => chartTexts(page)).toContain('e2e');
  await page.getByLabel('Job list').fill('name,size\nonly,4\n');
  const { text } = await downloadFrom(page, 'Download the plan');
  expect(text.trim().split('\n').slice(1)).toEqual([expect.stringContaining('only')]);
});
