// Helpers for the browser tests, which read and operate the web page as a user would.
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect } from 'vitest';

/** Like `expect`, but calls `read` again and again until the assertion holds. */
export const eventually = (read) => expect.poll(read, { timeout: 120_000, interval: 50 });

export const clickButton = (page, name) => page.getByRole('button', { name, exact: true }).click();

export const chartTexts = (page) => page.locator('.results svg text').allTextContents();

export const chartTooltips = (page) => page.locator('.results svg rect > title').allTextContents();

/** The cells of each row of a table, without the empty ones. */
export const rowsOf = (table) =>
  table
    .locator('tbody tr')
    .evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.innerText.trim()).filter(Boolean)),
    );

/** The violations of axe-core's default rules, in both the light and the dark theme. */
export async function accessibilityViolations(page) {
  // Evaluate the source directly, since the page's Content Security Policy would block an inline script tag.
  await page.evaluate(axe.source);
  const found = [];
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
    for (const { id, nodes } of violations)
      found.push(
        ...nodes.map(({ html, failureSummary }) => `${colorScheme}, ${id}: ${html} ${failureSummary}`),
      );
  }
  return found;
}

/** Makes the page believe that its tab has been hidden, or shown again. */
export const setHidden = (page, hidden) =>
  page.evaluate((value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, hidden);

export const fitsScreen = (page) => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);

/** The options of a tab the size of a small phone. */
export const PHONE = { viewport: { width: 340, height: 700 } };

/** For `test.each`: a task must work on a desktop, and on a phone whose every request takes half a second. */
export const DEVICES = [
  ['a desktop', {}],
  ['a slow phone', { ...PHONE, latencyMs: 500 }],
] as const;

export const textbox = (page, name) => page.getByRole('textbox', { name, exact: true });

export const jobsTable = (page) => page.getByRole('table', { name: 'Jobs' });

/** The first line of each row of a table. */
export const namesOn = async (table) => (await rowsOf(table)).map(([name]) => name.split('\n')[0]);

/** The error that belongs to a control, or null. It must be within the screen. */
export const errorOf = (control) =>
  control.evaluate((element) => {
    const error = document
      .getElementById(element.getAttribute('aria-describedby'))
      .querySelector('[role=alert]');
    const { top, bottom } = error?.getBoundingClientRect() ?? {};
    return top >= 0 && bottom <= innerHeight + 1 ? error.textContent : null;
  });

/** Clicks a button, answers the question that it asks, and returns that question. */
export async function answer(page, button, isYes) {
  const asked = page.waitForEvent('dialog').then(async (dialog) => {
    await (isYes ? dialog.accept() : dialog.dismiss());
    return dialog.message();
  });
  await clickButton(page, button);
  return asked;
}

export async function downloadFrom(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), clickButton(page, button)]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
}

/**
 * Leaves every request to the API unanswered, as a dead connection does. The returned function lets new requests through
 * again, and the earlier ones still get no answer.
 */
export async function stall(page) {
  let isStalled = true;
  await page.route(/\/v1\//, (route) => (isStalled ? undefined : route.continue()));
  return () => (isStalled = false);
}

/** Delays the requests whose URL matches, until the returned function is called. */
export async function hold(page, pattern) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}
