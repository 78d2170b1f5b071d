// What a user sees on the web page. Each check waits until it holds.
import { expect } from 'vitest';

export const shown = (read) => expect.poll(read, { timeout: 120_000, interval: 50 });

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

export const chartWords = (page) => page.locator('.results svg text').allTextContents();

export const chartTooltips = (page) => page.locator('.results svg rect > title').allTextContents();

/** The cells of each row of a table, without the empty ones. */
export const rowsOf = (table) =>
  table
    .locator('tbody tr')
    .evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.innerText.trim()).filter(Boolean)),
    );

export const fitsScreen = (page) => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
