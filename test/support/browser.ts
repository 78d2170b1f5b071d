import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, onTestFinished, vi } from 'vitest';

/**
 * Starts Chromium for a whole test file. Returns a function that opens a URL in a new tab, and gives the page and a
 * list that collects the errors in its console. The options are Playwright's, and `latencyMs`, which delays every request.
 */
export async function useBrowser() {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error('The browser tests need Chromium on PATH.');

  // Chromium is slow on a busy machine, and speed is not what these tests check.
  vi.setConfig({ testTimeout: 600_000 });
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  afterAll(() => browser.close());

  return async function openTab(address, { latencyMs = 0, ...options } = {}) {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    onTestFinished(() => page.close());
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    if (latencyMs > 0) {
      const conditions = { offline: false, latency: latencyMs, downloadThroughput: -1, uploadThroughput: -1 };
      const devTools = await page.context().newCDPSession(page);
      await devTools.send('Network.enable');
      await devTools.send('Network.emulateNetworkConditions', conditions);
    }
    await page.goto(address);
    return { page, errors };
  };
}
