import { execFileSync, spawn } from 'child_process';
import { readdirSync, rmSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { project } from '../../support/project';
import { serve } from '../support/command';
import { BOOT_TIMEOUT, installOf, ROOT } from '../support/strapi';

let example, printed, token, uploads, keptUploads;

beforeAll(async () => {
  uploads = join(installOf(5), 'public/uploads');
  keptUploads = readdirSync(uploads);
  const database = join(project({}), 'data.db');
  example = await serve(
    (env) =>
      spawn(process.execPath, ['scripts/start.mjs'], { cwd: ROOT, env: { ...env, DATABASE_FILENAME: database } }),
    'Press Ctrl+C',
  );
  token = /^TOKEN=(.+)$/m.exec(example.output())[1];
  printed = [...example.output().matchAll(/^# (\d{3}): .*\n(curl .*)$/gm)];
}, BOOT_TIMEOUT);

afterAll(async () => {
  await example?.stop();
  for (const name of readdirSync(uploads)) if (!keptUploads.includes(name)) rmSync(join(uploads, name));
});

function curl([, promised, line]) {
  const command = `${line} --silent --noproxy '*' --write-out '\\n%{http_code}'`;
  const [body, status] = execFileSync('sh', ['-c', command], { env: { ...process.env, TOKEN: token } })
    .toString()
    .split('\n');
  const errors = JSON.parse(body).error?.details.errors ?? [];
  return { promised, status, errors, failed: errors.map(({ field, validation }) => `${field} ${validation}`) };
}

test('each printed request gets the status printed above it, for the reasons given', () => {
  const answers = printed.map(curl);
  expect(answers.map(({ status }) => status)).toEqual(answers.map(({ promised }) => promised));
  expect(answers.map(({ failed }) => failed)).toEqual([
    [],
    ['username min', 'email unexists', 'password password', 'password confirmed'],
    [],
    ['plan exists', 'address.city required', 'address.country required'],
    ['currentPassword validPassword'],
    [],
    ['file file', 'file mimes'],
  ]);
  expect(answers[3].errors.map(({ message }) => message)).toEqual([
    'There is no such plan.',
    expect.stringContaining('obrigatório'),
    expect.stringContaining('obrigatório'),
  ]);
  expect(curl(printed[0]).failed).toEqual(['username unexists', 'email unexists']);
}, 60_000);

test('the password that it prints is that of the demo user', async () => {
  const currentPassword = /password, which is (\S+)/.exec(example.output())[1];
  await request(example.url)
    .post('/api/auth/change-password')
    .auth(token, { type: 'bearer' })
    .send({ currentPassword, password: 'Other-pass-2', passwordConfirmation: 'Other-pass-2' })
    .expect(200);
}, 60_000);

test('a second run installs and builds nothing', () => {
  const again = execFileSync('sh', ['-c', 'node scripts/prepare.mjs strapi5 2>&1'], { cwd: ROOT });
  expect(again.toString()).toBe('');
}, 60_000);
