import { execFileSync } from 'child_process';
import { readFileSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { userEnv } from '../support/command';
import { PACKAGE, startStrapi, writeApp } from '../support/strapi';

test("Strapi 4's admin panel builds with the package installed, and is served", async () => {
  const dir = writeApp({ version: 4 });
  const build = ['node_modules/@strapi/strapi/bin/strapi.js', 'build'];
  execFileSync(process.execPath, build, { cwd: dir, env: userEnv({ SERVE_ADMIN: 'true' }) });
  expect(readFileSync(join(dir, '.strapi/client/app.js'), 'utf8')).toContain(`${PACKAGE}/strapi-admin`);

  const app = await startStrapi({ version: 4, dir, env: { SERVE_ADMIN: 'true' } });
  try {
    const { text } = await request(app.url).get('/admin').expect(200);
    const [, script] = /<script[^>]* src="(\/admin\/main[^"]+)"/.exec(text);
    await request(app.url)
      .get(script)
      .expect(200)
      .expect('Content-Type', /javascript/);
  } finally {
    await app.stop();
  }
}, 900_000);
