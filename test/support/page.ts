// What a user sees on the web page. Each check waits until it holds.
import axe from 'axe-core';
import { expect } from 'vitest';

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

/** What axe-core finds in the light and in the dark, by all its usual rules. */
export async function accessibilityViolations(page) {
  // Evaluated, since the page's policy allows no script tag.
  await page.evaluate(axe.source);
  const faults = [];
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
    for (const { id, nodes } of violations)
      faults.push(
        ...nodes.map(({ html, failureSummary }) => `${colorScheme}, ${id}: ${html} ${failureSummary}`),
      );
  }
  return faults;
}

export const setHidden = (page, hidden) =>
  page.evaluate((value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, hidden);

export const fitsScreen = (page) => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
