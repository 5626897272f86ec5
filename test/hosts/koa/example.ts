import { execFileSync, spawn } from 'child_process';
import { readdirSync, readFileSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { project } from '../../support/project';
import { serve, userEnv } from '../support/command';
import { installKoaExample } from '../support/koa-example';
import { BOOT_TIMEOUT } from '../support/strapi';

jest.setTimeout(BOOT_TIMEOUT);

/** The example's API. Without `startMongo` it is on its default, SQLite. */
export function exampleTests(startMongo?) {
  let cwd, example, uploads, mongo;

  beforeAll(async () => {
    cwd = installKoaExample();
    uploads = project({});
    mongo = await startMongo?.();
    const start = (env) =>
      spawn(process.execPath, ['server.js'], { cwd, env: { ...env, MONGODB_URI: mongo?.uri, TMPDIR: uploads } });
    example = await serve(start, 'Listening');
  });
  afterAll(() => Promise.all([example?.stop(), mongo?.stop()]));

  test('the requests of its README get the answers that it promises, and leave no upload behind', () => {
    const script = /```sh\n(URL=[^]*?)```/.exec(readFileSync(join(cwd, 'README.md'), 'utf8'))[1];
    const env = userEnv({ PORT: new URL(example.url).port, no_proxy: '*' });
    const lines = execFileSync('sh', ['-c', script], { cwd, env, encoding: 'utf8' }).trim().split('\n');
    const [created, refused, updated, png, text] = lines.map((line) => JSON.parse(line));
    const failed = ({ data }) => data.map(({ field, validation }) => `${field} ${validation}`);

    expect(created).toMatchObject({ name: 'Ann', email: 'ann@example.com' });
    expect(failed(refused)).toEqual(['email unexists', 'password min', 'address.country required']);
    expect(updated).toMatchObject({ id: created.id, name: 'Ann' });
    expect(png).toEqual({ bytes: readFileSync(join(cwd, '../strapi/favicon.png')).length });
    expect(failed(text)).toEqual(['avatar mimes']);
    expect(readdirSync(uploads)).toEqual([]);
  });

  test('a profile needs its token, and cannot take the e-mail of another', async () => {
    const signUp = (name) =>
      request(example.url)
        .post('/users')
        .send({ name, email: `${name}@example.com`, password: 'long-enough' })
        .expect(201);
    const [{ body: cat }] = [await signUp('cat'), await signUp('dan')];

    await request(example.url).patch('/me').send({ name: 'x' }).expect(401);
    await request(example.url).put('/me/avatar').expect(401);
    const taken = await request(example.url)
      .patch('/me')
      .auth(cat.token, { type: 'bearer' })
      .send({ email: 'DAN@example.com' });
    expect(taken.body.data).toMatchObject([{ field: 'email', validation: 'available' }]);
  });

  test('of ten sign-ups at once with one address, one gets it', async () => {
    const body = {
      name: 'Eve',
      email: 'eve@example.com',
      password: 'long-enough',
      address: { city: 'Lima', country: 'PE' },
    };
    const answers = await Promise.all(Array.from({ length: 10 }, () => request(example.url).post('/users').send(body)));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, ...Array(9).fill(400)]);
    expect(answers.find(({ ok }) => ok).body.address).toEqual(body.address);
  });
}
