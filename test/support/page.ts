// Helpers for the browser tests, which read and operate the web page as a user would.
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
