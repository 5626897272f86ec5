/** The examples of docs/migrating.md, as they are written there: the same two files on Strapi 3, 4 and 5. */
import { readFileSync } from 'fs';
import { join } from 'path';
import { brief } from '../../support/verdicts';
import { json } from '../suite/forms';
import { startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, ROOT, startStrapi } from '../support/strapi';
import { bookshelf } from '../support/strapi3';

const page = readFileSync(join(ROOT, 'docs/migrating.md'), 'utf8');
const [routes, validators, settings3, serviceCall, upgradedSettings] = [
  ...page.matchAll(/```(?:json|js)\n(.*?)```/gs),
].map(([, code]) => code);

let postgres;
beforeAll(async () => (postgres = await startPostgres()), BOOT_TIMEOUT);
afterAll(() => postgres?.stop());

const filesIn = (base, settings) => ({
  [`${base}extensions/users-permissions/config/routes.json`]: routes,
  [`${base}extensions/users-permissions/config/validators.json`]: validators,
  'config/plugins.js': settings,
});

async function expectGuardedSignUp(url) {
  const signUp = (email) =>
    fetch(url, { method: 'POST', ...json({ username: email, email, password: 'long enough' }) });
  expect((await signUp('erin@example.com')).status).toBe(200);
  expect(await (await signUp('Erin@example.com')).json()).toEqual({
    statusCode: 400,
    error: 'Bad Request',
    message: 'Bad Request',
    data: [{ message: 'unexists validation failed on email', validation: 'unexists', field: 'email' }],
  });
}

test('on Strapi 3', async () => {
  const app = await startStrapi({ version: 3, database: bookshelf(postgres), files: filesIn('', settings3) });
  try {
    await expectGuardedSignUp(`${app.url}/auth/local/register`);
    const { errors } = await app.run(`async (strapi) => { ${serviceCall}; return result; }`);
    expect(brief(errors)).toEqual(['email/email', 'password/required']);
  } finally {
    await app.stop();
  }
});

test.each([4, 5])('after the upgrade to Strapi %i', async (version) => {
  const files = filesIn('src/', upgradedSettings);
  const app = await startStrapi({ version, files, env: { JWT_SECRET: 'test-user-secret' } });
  await expectGuardedSignUp(`${app.url}/api/auth/local/register`).finally(app.stop);
});
