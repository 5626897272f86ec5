import { spawn } from 'child_process';
import { readFileSync, symlinkSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { failures } from '../../hosts/enforce/app';
import { serve } from '../../hosts/support/command';
import { startMongo } from '../../hosts/support/databases';
import { installKoaExample } from '../../hosts/support/koa-example';
import { BOOT_TIMEOUT, ROOT, startStrapi } from '../../hosts/support/strapi';
import { project } from '../../support/project';
import { brief } from '../../support/verdicts';
import { frozen } from '../frozen';
import { takeTour } from '../tour';

const { oldBlocks, oldExample } = frozen('0.2');
const PICTURE = join(ROOT, 'examples/strapi/favicon.png');

jest.setTimeout(BOOT_TIMEOUT);

describe('the Strapi example of 0.2', () => {
  let app;
  beforeAll(async () => {
    const { 'config/plugins.js': plugins, ...example } = oldExample('strapi');
    app = await startStrapi({
      files: {
        ...example,
        // The example had its secret in the environment.
        'config/plugins.js': `${plugins}module.exports['users-permissions'] = { config: { jwtSecret: 'test-secret' } };`,
        'favicon.png': readFileSync(PICTURE),
      },
      plugins: ['@strapi/plugin-graphql'],
    });
  });
  afterAll(() => app?.stop());

  const documents = (name, action, params) =>
    app.run(
      (strapi, uid, action, params) => strapi.documents(uid)[action](params),
      `api::${name}.${name}`,
      action,
      params,
    );

  test('gives each request of its tour the status that it promises, and logs no warning', async () => {
    const { promised, got } = await takeTour(app);
    expect(promised).toHaveLength(7);
    expect(got).toEqual(promised);
    expect(app.output()).not.toContain('[validator]');
  });

  test('audits its seeded articles as it did, in the loop that the manual shows too', async () => {
    const found = await app.run(`async (strapi) => {
      ${oldBlocks('docs/audit.md', 'js')[0]}
      const found = [];
      for await (const entry of audit()) found.push(entry);
      return found;
    }`);
    const entry = { uid: 'api::article.article', documentId: expect.any(String), locale: null, status: 'draft' };
    expect(found).toMatchObject([entry, entry]);
    expect(found.map(({ errors, warnings }) => [brief(errors), brief(warnings)])).toEqual([
      [['sections.0.button.url/url', 'author/required', 'body/minWords'], ['summary/required']],
      [['title/min', 'body/required'], []],
    ]);
  });

  test('cleans and refuses what a service writes', async () => {
    const draft = await documents('event', 'create', { data: { title: ' Launch ' } });
    expect(draft.title).toBe('Launch');
    const { documentId } = draft;
    const refusal = await documents('event', 'publish', { documentId }).catch((error) => error);
    expect(refusal).toMatchObject({ name: 'ValidationError', message: 'Please check the event.' });
    expect(refusal.details).toEqual({
      entry: { id: documentId },
      errors: [
        {
          ...{ path: ['contact'], field: 'contact', name: 'ValidationError', validation: 'required' },
          message: 'Give an address before you publish.',
        },
      ],
    });

    const data = { title: 'Launch', contact: 'x', talks: [{ topic: 'Hello', minutes: 2 }] };
    expect(await failures(documents('event', 'create', { data }))).toEqual([
      'title:available',
      'contact:email',
      'talks.0.minutes:range',
    ]);
    const hero = { __component: 'sections.hero', heading: 'Hello' };
    const article = { title: 'Short', theme: { color: 'red' }, sections: [hero, hero], links: [{ url: 'x' }] };
    expect(await failures(documents('article', 'create', { data: article }))).toEqual([
      'title:min',
      'theme.color:hexColor',
      'sections:maxOf',
      'links.0.url:url',
    ]);
  });

  test('has the service that the manual calls', async () => {
    const result = await app.run(`async (strapi) => { ${oldBlocks('docs/strapi.md', 'js')[2]} return result; }`);
    expect(brief(result.errors)).toEqual(['title/min', 'author/required', 'body/required']);

    await app.run(
      `async (strapi) => { const oldArticles = [{ title: 'Old' }]; ${oldBlocks('docs/enforce.md', 'js')[0]} }`,
    );
    expect(await documents('article', 'count', { filters: { title: 'Old' } })).toBe(1);
  });
});

describe('the Koa example of 0.2', () => {
  let mongo, app;
  beforeAll(async () => {
    const cwd = project({ ...oldExample('koa'), 'package.json': { type: 'module' } });
    symlinkSync(join(installKoaExample(), 'node_modules'), join(cwd, 'node_modules'), 'junction');
    mongo = await startMongo();
    app = await serve(
      (env) => spawn(process.execPath, ['server.js'], { cwd, env: { ...env, MONGODB_URI: mongo.uri } }),
      'Listening',
    );
  });
  afterAll(() => Promise.all([app?.stop(), mongo?.stop()]));

  test('signs up, refuses, answers a live form, updates and takes a picture', async () => {
    const signUp = (body) => request(app.url).post('/users').send(body);
    const { body: ann } = await signUp({ name: ' Ann ', email: 'Ann@example.com', password: 'long-enough' }).expect(
      201,
    );
    expect(ann).toMatchObject({ name: 'Ann', email: 'ann@example.com' });
    const refused = await signUp({ name: 'Bo', email: ann.email, password: 'short' }).expect(400);
    expect(brief(refused.body.data)).toEqual(['email/unexists', 'password/min']);

    const live = (email) => signUp({ email }).set({ Precognition: 'true', 'Precognition-Validate-Only': 'email' });
    await live('bo@example.com').expect(204);
    expect((await live(ann.email).expect(422)).body.errors).toEqual({ email: [expect.any(String)] });

    const asAnn = (method, path) => request(app.url)[method](path).auth(ann.token, { type: 'bearer' });
    await asAnn('patch', '/me').send({ email: ann.email }).expect(200);
    await asAnn('put', '/me/avatar').attach('avatar', PICTURE).expect(200);
    await asAnn('put', '/me/avatar').attach('avatar', Buffer.from('text'), 'a.png').expect(400, /mimes/);
    expect(app.output()).not.toContain('[validator]');
  });
});
