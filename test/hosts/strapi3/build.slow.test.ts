import { spawn } from 'child_process';
import { readFileSync } from 'fs';
import { join } from 'path';
import { QUIET, watch, writeApp } from '../support/strapi';
import { node14 } from '../support/strapi3';

test('strapi build works with the package installed', async () => {
  // A build opens no connection.
  const dir = writeApp({ version: 3, database: {} });
  const command = [join(dir, 'node_modules/strapi/bin/strapi.js'), 'build', '--no-optimization'];
  const { closed, output } = watch(spawn(node14(), command, { cwd: dir, env: { ...process.env, ...QUIET } }));
  const [code] = await closed;
  expect({ code, output: output() }).toEqual({
    code: 0,
    output: expect.not.stringMatching(/Module not found|ERROR in/),
  });
  expect(readFileSync(join(dir, 'build/index.html'), 'utf8')).toMatch(/<script[^>]+main\.[^>]*js/);
}, 600_000);
