import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { CHROMIUM } from './tools.ts';

/** Opens a file in Chromium. `faults` gathers console errors, and every request but the one for the file itself. */
export async function openPage(path, width = 1000) {
  const args = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
  ];
  const browser = await chromium.launch({ executablePath: CHROMIUM, args });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width, height: 900 }, offline: true });
  const url = pathToFileURL(path).href;
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'console',
    (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()),
  );
  page.on(
    'request',
    (request) =>
      request.url() === url || request.url().startsWith('data:') || faults.push(request.url()),
  );
  await page.goto(url);
  return {
    page,
    faults,
    headings: () => page.locator('h2').allTextContents(),
    overflow: () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
    async pick(name) {
      await page.fill('#place', name);
      await page.press('#place', 'Enter');
    },
  };
}
