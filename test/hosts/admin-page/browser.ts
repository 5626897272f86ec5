import { existsSync } from 'fs';
import { delimiter, join } from 'path';
import { chromium } from 'playwright-core';
import { PASSWORD } from './admins';

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its executable.');
  return found;
}

export const launch = () =>
  chromium.launch({
    executablePath: findChromium(),
    // For the browser's own traffic, which no page's route sees.
    args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });

/** A page of the admin panel, signed in. `crashes` gathers uncaught errors, and the dialog of any injected script. */
export async function signIn(browser, { url }, email) {
  const context = await browser.newContext({ baseURL: url, viewport: { width: 1280, height: 860 }, locale: 'en' });
  // The panel asks GitHub for Strapi's latest release.
  await context.route(
    ({ origin }) => origin !== url,
    (route) => route.abort(),
  );
  context.setDefaultTimeout(45_000);

  const page = await context.newPage();
  const crashes = [];
  page.on('pageerror', (error) => crashes.push(error.message));
  page.on('dialog', (dialog) => {
    if (dialog.type() !== 'beforeunload') crashes.push(`dialog: ${dialog.message()}`);
    return dialog.accept();
  });

  await page.goto('/admin/auth/login');
  await page.locator('input[name=email]').fill(email);
  await page.locator('input[name=password]').fill(PASSWORD);
  await page.getByRole('button', { name: 'Login' }).click();
  await page.getByRole('link', { name: 'Content Manager' }).first().waitFor();
  return { page, crashes };
}

/** With SCREENSHOTS set to a folder, saves the page there in both themes. That is how the docs get theirs. */
export async function screenshot(page, name) {
  if (!process.env.SCREENSHOTS) return;
  const banner = page.getByRole('button', { name: 'Close the banner.' });
  if (await banner.isVisible()) await banner.click();
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.waitForTimeout(500);
    await page.screenshot({
      path: join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`),
      animations: 'disabled',
    });
  }
}

/** The text of each cell in the body of the table with this name. */
export async function cellsOf(page, name) {
  const table = page.getByRole('table', { name, exact: true });
  await table.waitFor();
  return table
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.innerText.trim().replace(/\s+/g, ' '))));
}
