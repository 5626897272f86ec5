import { brief } from '../../support/verdicts';
import { entry, json, multipart, png, textNamedPng } from '../suite/forms';
import { startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, PACKAGE, startStrapi } from '../support/strapi';
import { allow, bookshelf, node14 } from '../support/strapi3';
import { files, settings, TITLE } from './app';

let postgres, app;
beforeAll(async () => {
  postgres = await startPostgres();
  app = await startStrapi({ version: 3, files, settings, database: bookshelf(postgres), execPath: node14() });
  for (const controller of ['allowed', 'post']) await allow(app, ['public'], controller);
}, BOOT_TIMEOUT);
afterAll(async () => {
  await app?.stop();
  await postgres?.stop();
});

async function send(path, request = json({}), method = 'POST') {
  const response = await fetch(app.url + path, { method, ...request });
  const body = await response.json();
  return { status: response.status, body, errors: response.status === 400 ? brief(body.data) : [] };
}

describe('routes', () => {
  test.each([
    ['without policies', '/open', 'title'],
    ['that lists the policy of strapi-plugin-validator', '/by-hand', 'title'],
    ['that an earlier one would hide', '/twice/1', 'title'],
    ['whose validator has a byte-order mark, in a folder with a capital', '/legacy', 'a'],
    ['of a local plugin', '/shop/orders', 'sku'],
    ['whose validator an extension replaces', '/shop/refunds', 'receipt'],
  ])('a route %s is validated', async (_, path, field) => {
    expect((await send(path)).errors).toEqual([`${field}/required`]);
    expect(await send(path, json({ [field]: 'a' }))).toMatchObject({ status: 200, body: { body: { [field]: 'a' } } });
  });

  test('a route in report mode gets the request as it was sent, and logs its failures', async () => {
    const { status, body } = await send('/reported', json({ title: ' a ' }));
    expect([status, body.body]).toEqual([200, { title: ' a ' }]);
    // The log comes by another way than the answer.
    await app.run(() => new Promise((resolve) => setTimeout(resolve, 100)));
    expect(app.output()).toContain('would have refused POST /reported: title (min)');
  });

  test('a route without validate is left alone', async () => {
    const { status, body } = await send('/plain', json({ title: ' a ' }));
    expect([status, body.body, body.validated]).toEqual([200, { title: ' a ' }, undefined]);
  });

  test('permissions and authentication come first', async () => {
    expect((await send('/closed')).status).toBe(403);
    expect((await send('/closed', { headers: { authorization: 'Bearer wrong' } })).status).toBe(401);
  });

  test('an administrator is told from a user, and both from the public', async () => {
    const [admin, user] = await app.run(async (strapi) => {
      const { role, token, user: admins } = strapi.admin.services;
      const editor = await role.findOne({ code: 'strapi-editor' });
      const created = await admins.create({ email: 'editor@example.com', isActive: true, roles: [editor.id] });
      const { services } = strapi.plugins['users-permissions'];
      const { id } = await strapi.query('role', 'users-permissions').findOne({ type: 'authenticated' }, []);
      const member = await services.user.add({ username: 'member', email: 'member@example.com', role: id });
      return [token.createJwtToken(created), services.jwt.issue({ id: member.id })];
    });
    await allow(app, ['authenticated'], 'allowed');
    const errorsOf = async (token) => {
      const { headers, body } = json({ a: 1, u: 1 });
      const authorization = token && { authorization: `Bearer ${token}` };
      return (await send('/roles', { headers: { ...headers, ...authorization }, body })).errors;
    };
    expect([await errorsOf(admin), await errorsOf(user), await errorsOf()]).toEqual([
      ['u/role'],
      ['a/role'],
      ['a/role', 'u/role'],
    ]);
  });

  test('the validator sees what the policies left', async () => {
    expect((await send('/untitled', json({ title: 'a' }))).errors).toEqual(['title/required']);
  });

  test("an extension that forgets prefix guards the plugin's own address too", async () => {
    for (const path of ['/auth/forgot-password', '/users-permissions/auth/forgot-password']) {
      expect((await send(path)).errors).toEqual(['code/required']);
    }
  });

  test("unknown leaves Strapi's own query keys alone", async () => {
    expect((await send('/list?_limit=1&_where[a]=1&tag=a', {}, 'GET')).status).toBe(200);
    expect((await send('/list?role=1', {}, 'GET')).errors).toEqual(['query:role/unknown']);
  });
});

describe('register', () => {
  const signUp = (username, email) => send('/auth/local/register', json({ username, email, password: 'secret-1' }));

  test('is validated from extensions/', async () => {
    expect((await signUp('', 'nope')).body).toEqual({
      statusCode: 400,
      error: 'Bad Request',
      message: 'Please check the form.',
      data: [
        { message: 'Choose a name.', validation: 'required', field: 'username' },
        { message: 'email validation failed on email', validation: 'email', field: 'email' },
      ],
    });
  });

  test('answers those who lose a race with the field error', async () => {
    const answers = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => signUp('carol', `carol${n}@example.com`)));
    const lost = answers.filter(({ status }) => status !== 200);
    expect(lost.map(({ errors }) => errors)).toEqual(Array(5).fill(['username/unexists']));
  });

  test('keeps its own answer for a column that no rule guards', async () => {
    expect((await signUp('dave', 'dave@example.com')).status).toBe(200);
    const { body } = await signUp('david', 'dave@example.com');
    expect(body.data[0].messages[0].id).toBe('Auth.form.error.email.taken');
  });
});

describe("Strapi's own controllers", () => {
  const create = (fields, ...parts) => send('/posts', multipart([entry(fields), ...parts]));

  test('store the output and the files', async () => {
    const { body } = await create(
      { title: ' a ', seo: { text: 'b' } },
      ['files.cover', png()],
      ['files.seo.image', png('b.png')],
    );
    expect(body).toMatchObject({ title: 'a', cover: { name: 'a.png' }, seo: { text: 'b', image: { name: 'b.png' } } });
  });

  test('keep the listed files beside a new one, and a component that is not sent', async () => {
    const gallery = ['1.png', '2.png'].map((name) => ['files.gallery', png(name)]);
    const { body: post } = await create({ title: 'a', seo: { text: 'b' } }, ...gallery);
    const kept = post.gallery.find(({ name }) => name === '1.png').id;
    const parts = [entry({ gallery: [kept] }), ['files.gallery', png('3.png')], ['files.seo.image', png()]];
    const { body } = await send(`/posts/${post.id}`, multipart(parts), 'PUT');
    expect(body.gallery.map(({ name }) => name).sort()).toEqual(['1.png', '3.png']);
    expect(body.seo).toMatchObject({ text: 'b', image: { name: 'a.png' } });
  });

  test('never get a file in place of a text, or under a name that only they can read', async () => {
    expect((await create({}, ['files.title', png()])).errors).toEqual(['files.title/unknown']);
    expect((await create({ title: 'a' }, ["files['cover']", textNamedPng])).errors).toEqual(["files['cover']/unknown"]);
  });
});

test("settings bring rules and locales, and Indicative's extend works", async () => {
  expect((await send('/custom', json({ n: 1, word: 'hi' }))).errors).toEqual(['n/even', 'word/shouts']);
  expect((await send('/custom', json({ n: 2, word: 'HI' }))).status).toBe(200);
  const { body } = await send('/open', { headers: { 'accept-language': 'pt-BR' } });
  expect(body.data[0].message).toMatch(/obrigatório/);
});

test('the service gives a validator', async () => {
  const validate = (path, flags) =>
    app.run(
      (strapi, path, flags) => strapi.plugins['request-validator'].services.validator.get(path, flags).validate({}),
      path,
      flags,
    );
  expect(brief((await validate(TITLE, {})).errors)).toEqual(['title/required']);
  expect(await validate(TITLE, { ignoreRequired: true })).toEqual({ valid: true, value: {} });
  await expect(validate(`${TITLE}s`, {})).rejects.toMatchObject({ name: 'ConfigError' });
});

test('a failing database is a 503 whose cause is logged and not sent', async () => {
  await postgres.sql('alter table plans rename to gone');
  const { status, body } = await send('/lookup', json({ plan: 'gold' }));
  expect([status, body.error]).toEqual([503, 'Service Unavailable']);
  expect(JSON.stringify(body)).not.toContain('plans');
  await app.run(() => new Promise((resolve) => process.stdout.write('', resolve)));
  expect(app.output()).toContain('relation "plans" does not exist');
});

test('every entry of the package, and its own password check, work on Node 14', async () => {
  const seen = await app.run(async (strapi, name) => {
    const password = await strapi.plugins['users-permissions'].services.user.hashPassword({ password: 'right' });
    const validator = require(name).compile({ rules: { v: 'valid_password' } });
    const check = async (v) => (await validator.validate({ v }, { user: { password } })).valid;
    const entries = [require(`${name}/koa`).createValidate, require(`${name}/mongoose`).mongooseStore];
    return [process.version, await check('right'), await check('wrong'), ...entries.map((entry) => typeof entry)];
  }, PACKAGE);
  expect(seen).toEqual([expect.stringMatching(/^v14\./), true, false, 'function', 'function']);
});
