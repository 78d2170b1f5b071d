import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { chartTooltips, chartTexts, clickButton, rowsOf, eventually } from '../support/page.js';
import { useService } from '../support/service.js';

const openTab = await useBrowser();
const { url } = await useService();
const scoresOn = (page) => rowsOf(page.locator('.scores'));

async function compare(list, machines) {
  const tab = await openTab(`${url}/ui#/compare?machines=${machines}`);
  await tab.page.getByLabel('Job list').fill(list);
  return tab;
}

test('the page opens on a chart of the example, and then compares a pasted list', async () => {
  const { page, errors } = await openTab(`${url}/ui`);
  await eventually(() => chartTexts(page)).toContain('e2e');
  await page.getByLabel('Job list').fill('name,size\na,1\nb,1\nc,2\n');
  await page.getByRole('textbox', { name: 'Machines' }).fill('2x1');
  // Greedy puts the two short jobs on different machines. The others keep a machine free for the long job, except
  // fast-only, which uses one machine for all three.
  await eventually(() => scoresOn(page)).toEqual([
    ['Optimal', '2', '1'],
    ['reserve', '2', '1', '1.414'],
    ['alpha', '2', '1', '1.414'],
    ['guarded', '2', '1', '1.414'],
    ['greedy', '3', '1.5', '1.5'],
    ['fast-only', '4', '2', '2'],
  ]);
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
  const guarantee = async () => (await scoresOn(page)).find(([policy]) => policy === 'reserve').at(-1);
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

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    clickButton(page, 'Download the plan'),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toBe('machine,name,size\n1,a,8\n1,b,2\n2,new,5\n');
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
  const { page } = await openTab(`${url}/ui`);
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
