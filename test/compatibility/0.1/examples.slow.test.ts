import { spawn } from 'child_process';
import { readFileSync, symlinkSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { serve } from '../../hosts/support/command';
import { startMongo } from '../../hosts/support/databases';
import { installKoaExample } from '../../hosts/support/koa-example';
import { allow, BOOT_TIMEOUT, contentType, ROOT, startStrapi } from '../../hosts/support/strapi';
import { project } from '../../support/project';
import { brief } from '../../support/verdicts';
import { frozen } from '../frozen';
import { takeTour } from '../tour';

const { oldBlocks, oldExample } = frozen('0.1');

jest.setTimeout(BOOT_TIMEOUT);

describe('the Strapi example of 0.1, with the route of its manual', () => {
  let app;
  beforeAll(async () => {
    const { 'config/plugins.js': plugins, ...example } = oldExample('strapi');
    app = await startStrapi({
      files: {
        ...example,
        // The example had its secret in the environment.
        'config/plugins.js': `${plugins}module.exports['users-permissions'] = { config: { jwtSecret: 'test-secret' } };`,
        'favicon.png': readFileSync(join(ROOT, 'examples/strapi/favicon.png')),
        ...contentType('article', { title: { type: 'string' }, slug: { type: 'string' } }),
        'src/api/article/config/validators.json': oldBlocks('docs/strapi.md', 'json')[0],
        'src/api/article/routes/article.js': oldBlocks('docs/strapi.md', 'js')[0],
      },
    });
  });
  afterAll(() => app?.stop());

  test('gives each request of its tour the status that it promises, and logs no warning', async () => {
    const { promised, got } = await takeTour(app);
    expect(promised).toHaveLength(7);
    expect(got).toEqual(promised);
    expect(app.output()).not.toContain('[validator]');
  });

  test('gives the answer that the manual shows, and has the service that it calls', async () => {
    await allow(app, 'public', ['api::article.article.create']);
    await request(app.url)
      .post('/api/articles')
      .send({ data: { slug: 'a' } })
      .expect(400, JSON.parse(oldBlocks('docs/strapi.md', 'json')[1]));
    const result = await app.run(`async (strapi) => { ${oldBlocks('docs/strapi.md', 'js')[2]} return result; }`);
    expect(result).toEqual({ valid: true, value: { title: 'First', slug: 'first' } });
  });
});

describe('the Koa example of 0.1', () => {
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

  test('signs up, refuses, updates and takes a picture', async () => {
    const signUp = (body) => request(app.url).post('/users').send(body);
    const { body: ann } = await signUp({ name: ' Ann ', email: 'Ann@example.com', password: 'long-enough' }).expect(
      201,
    );
    expect(ann).toMatchObject({ name: 'Ann', email: 'ann@example.com' });
    const refused = await signUp({ name: 'Bo', email: ann.email, password: 'short' }).expect(400);
    expect(brief(refused.body.data)).toEqual(['email/unexists', 'password/min']);

    const asAnn = (method, path) => request(app.url)[method](path).auth(ann.token, { type: 'bearer' });
    await asAnn('patch', '/me').send({ email: ann.email }).expect(200);
    await asAnn('put', '/me/avatar').attach('avatar', join(ROOT, 'examples/strapi/favicon.png')).expect(200);
    await asAnn('put', '/me/avatar').attach('avatar', Buffer.from('text'), 'a.png').expect(400, /mimes/);
    expect(app.output()).not.toContain('[validator]');
  });
});
