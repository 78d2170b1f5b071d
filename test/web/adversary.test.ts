import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { chartTexts, clickButton, DEVICES, errorOf, eventually, PHONE, textbox } from '../support/page.js';
import { useService } from '../support/service.js';

const openTab = await useBrowser();
const { url } = await useService();
const turnOn = (page) => () => page.locator('.results[aria-busy=false] .turn h2').allTextContents();
const putOn = (page, side) => page.getByRole('button', { name: `Put it on ${side}` }).click();

test('the user picks a speed ratio on the chart, and plays the game of Lemma 7, case a', async () => {
  const { page, errors } = await openTab(`${url}/ui#/adversary`);
  const chart = page.getByRole('slider', { name: 'Bounds chart' });
  await chart.getByText('3', { exact: true }).click();
  expect(Number(await page.getByLabel('Speed ratio s', { exact: true }).inputValue())).toBeCloseTo(3, 1);
  for (let step = 0; step < 22; step++) await chart.press('ArrowRight');
  await page.getByText('force a ratio of 1.25.').waitFor();

  await eventually(turnOn(page)).toEqual(['Job #1 has size 1 ']);
  await putOn(page, 'slow');
  await eventually(turnOn(page)).toEqual(['Job #2 has size 1 last']);
  await clickButton(page, 'Undo');
  await eventually(turnOn(page)).toEqual(['Job #1 has size 1 ']);
  await putOn(page, 'fast');
  await eventually(turnOn(page)).toEqual(['Job #2 has size 4 last']);
  await page.keyboard.press('Enter');
  await eventually(() => chartTexts(page)).toEqual(
    expect.arrayContaining(['You: makespan 5, ratio 1.25', 'Optimal: makespan 4']),
  );
  await page.getByText('no player does better').waitFor();
  expect(errors).toEqual([]);
});

test("at s = 2 the adversary forces reserve to the lower bound, and alpha to the paper's upper bound", async () => {
  const { page, errors } = await openTab(`${url}/ui#/adversary?player=reserve`);
  await eventually(turnOn(page)).toEqual(["reserve's ratio is 1.4"]);
  await page.getByLabel('Player').selectOption('alpha');
  await eventually(turnOn(page)).toEqual(["alpha's ratio is 1.5"]);
  expect(errors).toEqual([]);
});

test("where the paper's max-min bounds differ, the game forces the best possible ratio", async () => {
  const { page, errors } = await openTab(
    `${url}/ui#/adversary?objective=max-min&s=7&player=reserve&maxRatio=2.37`,
  );
  await page.getByText('That is the lower bound, 2.37: no player does better.').waitFor();
  expect(errors).toEqual([]);
});

test('a game of thousands of jobs takes a few clicks', async () => {
  const { page, errors } = await openTab(`${url}/ui#/adversary?objective=max-min&s=1.998`);
  for (let job = 1; job <= 5; job++) {
    await eventually(turnOn(page)).toEqual([expect.stringContaining(`Job #${job} `)]);
    await putOn(page, 'fast');
  }
  await clickButton(page, 'Stay on fast until the last job');
  await eventually(turnOn(page)).toEqual([expect.stringMatching(/^Job #\d,?\d{3,} .* last$/)]);
  await putOn(page, 'slow');
  await page.getByText('The lower bound is 2.').waitFor();
  expect(await chartTexts(page)).toContainEqual(expect.stringMatching(/^(Optimal|Best found)/));
  expect(errors).toEqual([]);
});

test.each(DEVICES)('on %s, a game in progress is kept, and a lost one is explained', async (_, device) => {
  const { page } = await openTab(`${url}/ui#/adversary?objective=max-min`, device);
  await putOn(page, 'fast');
  await eventually(turnOn(page)).toEqual(['Job #2 has size 2 last']);
  await page.reload();
  await eventually(turnOn(page)).toEqual(['Job #2 has size 2 last']);
  await page.getByRole('link', { name: 'Queues' }).click();
  await page.getByRole('link', { name: 'Adversary' }).click();
  await eventually(turnOn(page)).toEqual(['Job #2 has size 2 last']);

  await putOn(page, 'fast');
  await eventually(turnOn(page)).toEqual(['Your ratio is ∞']);
  await page
    .getByText('The slow machine was left idle, so the smallest load is 0, where 2 was possible.')
    .waitFor();
});

test('the bounds are printed and marked at any speed ratio, and a wrong one is named by its label', async () => {
  const { page } = await openTab(`${url}/ui#/adversary`);
  const values = () => page.getByLabel('Bounds at this speed ratio').locator('dd').allTextContents();
  // These are from Table 2 of the paper. Beyond 1 + √3, every bound is 1 + 1/s.
  await eventually(values).toEqual(['1.4', '1.4', '1.5', '1.5']);
  const s = textbox(page, 'Speed ratio s');
  await s.fill('8');
  await eventually(values).toEqual(['1.125', '1.125', '1.125', '1.125']);
  await page.getByText('s = 8, at best 1.125 →').waitFor();
  await s.fill('1,5');
  await eventually(() => errorOf(s)).toMatch(/^Speed ratio s must be a decimal number/);
});

test('a link whose moves do not fit the game shows the error on the screen, and offers a new game', async () => {
  const { page } = await openTab(`${url}/ui#/adversary?moves=ffffffffffffsss`, PHONE);
  const isOnScreen = (element) => element.getBoundingClientRect().bottom <= innerHeight + 1;
  await eventually(() => page.getByRole('alert').evaluate(isOnScreen)).toBe(true);
  await clickButton(page, 'Start a new game');
  await eventually(turnOn(page)).toEqual([expect.stringContaining('Job #1')]);
});
