/** Which writes `strapi develop` refuses for a mistake, and that all others are judged as ever. */
import request from 'supertest';
import { adminOf } from '../editors/app';
import { allow, BOOT_TIMEOUT, contentType, startStrapi } from '../support/strapi';
import { component, drafts, enforced, holds, relation, routed, string, uidOf } from '../verdicts/schemas';

const env = { AUTO_RELOAD: 'true' };
const title = { title: string };
const SOUND = { rules: { title: 'min:3' } };
const BASE = 'api.plain.config.validators.base';
const USER = 'plugin::users-permissions.user';

const FILES = {
  ...enforced('sound', title, SOUND),
  ...routed('checked', title, SOUND),
  ...contentType('plain', title),
  ...contentType('target', title),
};

const MISTAKES = {
  ...enforced('renamed', title, { rules: { heading: 'required' } }, drafts),
  ...enforced('heir', title, { extends: BASE }),
  ...component('link', { url: string }),
  ...contentType('holder', { ...title, link: holds('link') }),
  ...enforced(
    'needy',
    { ...title, target: relation('manyToOne', 'target') },
    { protect: true, rules: { target: 'requird' } },
  ),
  ...routed('typo', title, { rules: { title: 'mni:3' } }),
  ...contentType('lost', title, { config: { create: { validate: 'api.lost.config.validators.gone' } } }),
  ...contentType('inline', title, { config: { create: { validate: { extends: BASE } } } }),
  'src/api/plain/config/validators.json': {
    validators: {
      base: { rules: { title: 'min:three' } },
      link: { enforce: 'parts.link', rules: { href: 'url' } },
      user: { enforce: USER, rules: { nickname: 'min:3' } },
      file: { enforce: 'plugin::upload.file', rules: { weight: 'min:3' } },
    },
  },
};

const NAMES = ['sound', 'checked', 'plain', 'target', 'renamed', 'heir', 'holder', 'needy', 'typo', 'lost', 'inline'];

async function start(version, files, settings?) {
  const app = await startStrapi({ version, env, files: { ...FILES, ...files }, settings });
  const names = NAMES.filter((name) => `src/api/${name}/routes/${name}.js` in { ...FILES, ...files });
  await allow(app, 'public', [
    ...names.flatMap((name) => ['create', 'find'].map((action) => `${uidOf(name)}.${action}`)),
    'plugin::upload.content-api.upload',
  ]);
  const post = async (name, title) => (await request(app.url).post(`/api/${name}s`).send({ data: { title } })).status;
  const statuses = async (title) =>
    Object.fromEntries(await Promise.all(names.map(async (name) => [name, await post(name, title)])));
  return { ...app, statuses };
}

/** Gives the status of the error, or what was written. */
function writeInCode(strapi, uid, isExempt) {
  const data = { title: 'From code' };
  const write = () =>
    strapi.documents ? strapi.documents(uid).create({ data }) : strapi.entityService.create(uid, { data });
  return (isExempt ? strapi.plugin('validator').service('validator').withoutValidation(write) : write()).catch(
    ({ status }) => status,
  );
}

describe.each([5, 4])('on Strapi %s', (version) => {
  const STORED = version === 4 ? 200 : 201;

  describe('with mistakes in single validators', () => {
    let app;
    beforeAll(async () => (app = await start(version, MISTAKES)), BOOT_TIMEOUT);
    afterAll(() => app?.stop());

    test('what they reach gets a 503, and the rest is judged', async () => {
      const closed = {
        renamed: 503,
        heir: 503,
        holder: 503,
        needy: 503,
        target: 503,
        typo: 503,
        lost: 503,
        inline: 503,
      };
      expect(await app.statuses('Long enough')).toEqual({ sound: STORED, checked: STORED, plain: STORED, ...closed });
      expect(await app.statuses('x')).toEqual({ sound: 400, checked: 400, plain: STORED, ...closed });
      await request(app.url).get('/api/renameds').expect(200);
      expect(app.output()).toMatch(
        /field "heading"[^]*"strapi start" would stop here.* writes to api::renamed\.renamed.* POST \/api\/typos/,
      );
    });

    test('so do the other ways in, and nothing is stored', async () => {
      const uid = uidOf('renamed');
      const { id, documentId } = await app.run(writeInCode, uid, true);
      const send = await adminOf(app, 'owner');
      const entries = `/content-manager/collection-types/${uid}`;
      const answers = [
        await send('put', `${entries}/${documentId ?? id}`, { title: 'Changed' }),
        await send(
          'post',
          `${entries}/actions/bulkPublish`,
          version === 4 ? { ids: [id] } : { documentIds: [documentId] },
        ),
        await send('delete', `${entries}/${documentId ?? id}`),
        await request(app.url)
          .post('/api/auth/local/register')
          .send({ username: 'new', email: 'new@example.com', password: 'Secret-pass-1' }),
        await request(app.url).post('/api/upload').attach('files', Buffer.from('text'), 'note.txt'),
      ];
      expect([...answers.map(({ status }) => status), await app.run(writeInCode, uid)]).toEqual(Array(6).fill(503));
      const rowsOf = (uid) => app.run((strapi, uid) => strapi.db.query(uid).findMany(), uid);
      expect(await rowsOf(uid)).toMatchObject([{ title: 'From code', publishedAt: null }]);
      expect([await rowsOf(USER), await rowsOf('plugin::upload.file')]).toEqual([[], []]);
    });

    test('the service gives a sound validator, and no broken one', async () => {
      const get = (strapi, path) => strapi.plugin('validator').service('validator').get(path).validate({ title: 'x' });
      expect(await app.run(get, 'api.checked.config.validators.main')).toMatchObject({ valid: false });
      await expect(app.run(get, 'api.heir.config.validators.main')).rejects.toMatchObject({ name: 'ConfigError' });
    });

    if (version === 5)
      test('the admin panel is told, in detail only with the page’s permission', async () => {
        const [all, none] = [await adminOf(app, 'developer'), await adminOf(app, 'editor', [])];
        const { details, ...brief } = (await all('get', '/validator/setup')).body.develop;
        expect(details.lines).toContainEqual(
          expect.stringMatching(/^src\/api\/renamed\/config\/validators\.json:.*"heading"/),
        );
        expect(brief.closed).toContain(uidOf('renamed'));
        expect((await none('get', '/validator/setup')).body.develop).toEqual(brief);

        const { validators, routes } = (await all('get', '/validator/overview').expect(200)).body;
        expect(validators.map(({ id }) => id)).toEqual(
          ['checked', 'sound'].map((name) => `api.${name}.config.validators.main`),
        );
        const statusOf = (path) => routes.find((route) => route.method === 'POST' && route.path === path).status;
        expect(['/api/typos', '/api/renameds', '/api/sounds'].map(statusOf)).toEqual(['closed', 'closed', 'enforced']);
      });
  });

  const UNPLACED = {
    'the form of a file': [{ 'src/api/plain/config/validators.json': { validator: {} } }],
    'a misspelt "enforce"': [
      { 'src/api/plain/config/validators.json': { validators: { main: { enforse: uidOf('plain') } } } },
    ],
    'the settings': [{}, { claims: 'sometimes' }],
  };

  test.each(Object.keys(UNPLACED).slice(0, version === 5 ? undefined : 1))(
    'with a mistake in %s, every write gets a 503',
    async (name) => {
      const app = await start(version, ...UNPLACED[name]);
      try {
        expect(await app.statuses('Long enough')).toEqual({ sound: 503, checked: 503, plain: 503, target: 503 });
        expect(await app.run(writeInCode, uidOf('plain'))).toBe(503);
        await request(app.url).get('/api/plains').expect(200);
        await adminOf(app, 'owner');
      } finally {
        await app.stop();
      }
    },
    BOOT_TIMEOUT,
  );
});
