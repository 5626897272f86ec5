/** The real `strapi develop`, with its admin panel open in Chromium. */
import { spawn } from 'child_process';
import { readFileSync, writeFileSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { writeFiles } from '../../support/project';
import { PASSWORD } from '../admin-page/admins';
import { launch, screenshot, signIn } from '../admin-page/browser';
import { BUILD_TIMEOUT, writeExample } from '../admin-page/example';
import { userEnv } from '../support/command';
import { freePort } from '../support/ports';
import { BOOT_TIMEOUT, QUIET, watch } from '../support/strapi';

const EVENTS = '/content-manager/collection-types/api::event.event';

/** Strapi does not watch a folder with `tmp` in its path, so this does what its watcher and the Content-Type Builder do. */
const RELOAD = `module.exports = { routes: [{ method: 'GET', path: '/reload', config: { auth: false }, handler(ctx) {
  ctx.status = 204;
  setImmediate(() => strapi.reload());
} }] };`;

test(
  'a field with rules is renamed: the server goes on, says so and refuses that type until the validator follows',
  async () => {
    const { dir, env } = writeExample();
    writeFiles(dir, { 'src/api/event/routes/reload.js': RELOAD });
    const PORT = String(await freePort());
    const url = `http://127.0.0.1:${PORT}`;
    const strapi = (...args) =>
      spawn(process.execPath, [join(dir, 'node_modules/@strapi/strapi/bin/strapi.js'), ...args], {
        cwd: dir,
        env: { ...userEnv(), ...QUIET, ...env, PORT },
        detached: true,
      });
    const child = strapi('develop', '--no-watch-admin', '--no-build-admin', '--no-install-deps');
    const { output, closed } = watch(child);
    const browser = await launch();

    async function started(times) {
      if (times > 1) await request(url).get('/api/reload').expect(204);
      const deadline = Date.now() + BOOT_TIMEOUT / 2;
      while (output().split('The example is running').length <= times) {
        if (child.exitCode !== null || Date.now() > deadline) throw new Error(`It did not start:\n${output()}`);
        await new Promise((resolve) => setTimeout(resolve, 200));
      }
    }
    function rename(file, from, to) {
      const path = join(dir, 'src/api/event', file);
      writeFileSync(path, readFileSync(path, 'utf8').replaceAll(`"${from}"`, `"${to}"`));
    }

    try {
      await started(1);
      const owner = { email: 'owner@example.com', password: PASSWORD, firstname: 'Owner' };
      const { token } = (await request(url).post('/admin/register-admin').send(owner).expect(200)).body.data;
      const statusOf = async (path, data) =>
        (await request(url).post(path).auth(token, { type: 'bearer' }).send(data)).status;
      const { page, crashes } = await signIn(browser, { url }, owner.email);
      await page.goto(`/admin${EVENTS}/create`);
      await page.getByRole('group', { name: 'Checks' }).waitFor();

      rename('content-types/event/schema.json', 'contact', 'address');
      await started(2);
      expect(output()).toMatch(/field "contact"[^]*these get a 503: writes to api::event\.event\./);
      expect(await statusOf(EVENTS, { title: 'A meeting' })).toBe(503);
      expect(await statusOf('/content-manager/collection-types/api::author.author', { name: 'x' })).toBe(400);

      await page.getByText('A validator has a mistake, so this cannot be saved').waitFor();
      const badge = page.getByRole('link', { name: /^The validators have \d mistakes?, so some writes are refused$/ });
      await page.goto(await badge.getAttribute('href'));
      const list = page.getByRole('list', { name: 'Mistakes' });
      expect(await list.innerText()).toMatch(/^src\/api\/event\/config\/validators\.json:\d+:\d+: .*"contact"/);
      await screenshot(page, 'mistakes');

      rename('config/validators.json', 'contact', 'address');
      await started(3);
      await list.waitFor({ state: 'detached' });
      expect([await statusOf(EVENTS, { title: 'A meeting' }), await statusOf(EVENTS, { address: 'x' })]).toEqual([
        201, 400,
      ]);
      expect(crashes).toEqual([]);
    } finally {
      await browser.close();
      // The command is a group of two processes.
      process.kill(-child.pid, 'SIGKILL');
      await closed;
    }

    rename('config/validators.json', 'address', 'contact');
    const production = watch(strapi('start'));
    expect([(await production.closed)[0], production.output()]).toEqual([
      1,
      expect.stringContaining('field "contact"'),
    ]);
  },
  BUILD_TIMEOUT,
);
