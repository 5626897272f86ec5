// Usage: npm start [-- --admin]
// Starts examples/strapi, which prepare.mjs has set up. With --admin it builds and serves the admin panel too.
import { randomBytes } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { QUIET, ROOT } from './steps/command.mjs';

const EXAMPLE = join(ROOT, 'examples', 'strapi');
const SECRETS = [
  'APP_KEYS',
  'ADMIN_JWT_SECRET',
  'API_TOKEN_SALT',
  'TRANSFER_TOKEN_SALT',
  'ENCRYPTION_KEY',
  'JWT_SECRET',
];

const { admin = false } = parseArgs({ options: { admin: { type: 'boolean' } } }).values;

const dotEnv = join(EXAMPLE, '.env');
if (!existsSync(dotEnv)) {
  const lines = SECRETS.map((name) => `${name}=${randomBytes(32).toString('base64url')}\n`);
  writeFileSync(dotEnv, lines.join(''), { mode: 0o600 });
}
if (admin) await import('./build-admin.mjs');

console.error(`Starting the example${admin ? '' : ', without the admin panel ("npm start -- --admin" adds it)'}…`);
Object.assign(process.env, QUIET, { SERVE_ADMIN: String(admin) });
process.chdir(EXAMPLE);
// What `strapi start` does, in this process, so that a signal to it stops the server.
await createRequire(join(EXAMPLE, 'package.json'))('@strapi/strapi').createStrapi().start();
