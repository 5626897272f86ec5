import { spawn } from 'child_process';
import { once } from 'events';
import { cpSync, readdirSync, readFileSync, statSync } from 'fs';
import { join } from 'path';
import { project, writeFiles } from '../../support/project';
import { userEnv } from '../support/command';
import { BOOT_TIMEOUT, moduleOf, PACKAGE, readJson, startStrapi } from '../support/strapi';
import { MARK, seededApp } from './app';

jest.setTimeout(BOOT_TIMEOUT);

const EVENT = 'src/api/event/config/validators.json';
const COMPONENTS = 'src/api/components/config/validators.json';

async function command(cwd, ...args) {
  const child = spawn(join(cwd, 'node_modules/.bin', PACKAGE), args, { cwd, env: userEnv() });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (printed[name] += chunk));
  const [code, signal] = await once(child, 'close');
  return { code: code ?? signal, ...printed };
}

/** The text of each file under src/. */
const sourcesOf = (dir) =>
  Object.fromEntries(
    readdirSync(join(dir, 'src'), { recursive: true })
      .map((path) => `src/${path}`)
      .filter((path) => statSync(join(dir, path)).isFile())
      .map((path) => [path, readFileSync(join(dir, path), 'utf8')]),
  );

const reporting = (enforce, rules) => ({ enforce, mode: 'report', rules });

describe.each([5, 4])('init on Strapi %s', (version) => {
  let seeded;
  beforeAll(async () => (seeded = await seededApp(version)));

  function copy(files = {}) {
    const dir = project({});
    cpSync(seeded.dir, dir, { recursive: true });
    return writeFiles(dir, files);
  }

  describe('for the whole app', () => {
    let dir, printed, added;
    beforeAll(async () => {
      dir = copy();
      printed = await command(dir, 'init');
      const before = sourcesOf(seeded.dir);
      added = Object.entries(sourcesOf(dir)).filter(([path]) => !(path in before));
    });

    test('writes the rules that every entry meets', () => {
      expect(printed).toMatchObject({ code: 0, stderr: expect.stringContaining('api::event.event: 2 of 2 checked') });
      expect(Object.fromEntries(added.map(([path, text]) => [path, JSON.parse(text).validators]))).toEqual({
        [EVENT]: {
          event: reporting('api::event.event', {
            title: 'required',
            website: 'url',
            endDate: 'after_or_equal:startDate',
            price: 'gte:0',
          }),
        },
        'src/api/empty/config/validators.json': { empty: reporting('api::empty.empty', { 'reply-email': 'email' }) },
        'src/extensions/users-permissions/config/validators.json': {
          user: reporting('plugin::users-permissions.user', { website: 'url' }),
        },
        [COMPONENTS]: { sharedButton: reporting('shared.button', { href: 'link' }) },
      });
      expect(readJson(dir, EVENT, '..', readJson(dir, EVENT).$schema)).toHaveProperty('properties.validators');
    });

    test('says what it dropped or left, and why', () => {
      const { french, live, page } = seeded.ids;
      for (const line of [
        `api::event.event contactEmail: email (1 entry breaks it: api::event.event ${french} (fr))`,
        `api::event.event ticketUrl: link (1 entry breaks it: api::event.event ${live} (en))`,
        `shared.button backupUrl: link (1 entry breaks it: api::page.page ${page})`,
        `shared.card email: email (1 entry breaks it: api::page.page ${page})`,
        'api::empty.empty a[url]: link (a validator cannot name this attribute)',
        'api::empty.empty addedUrl: link ("check" would object: "addedUrl" is no attribute',
        'api::empty.empty: no entries to try it on',
        'shared.button: tried on 3 entries',
        'api::guarded.guarded: api.page.config.validators.guarded enforces it already',
        'src/api/routed/config/validators.json exists, and is left as it is.',
        '"routed2": {',
      ])
        expect(printed.stdout).toContain(line);
    });

    test('changes no file and no entry, and copies no value', () => {
      expect(sourcesOf(dir)).toMatchObject(sourcesOf(seeded.dir));
      expect(readFileSync(join(dir, '.tmp/data.db')).equals(readFileSync(join(seeded.dir, '.tmp/data.db')))).toBe(true);
      expect(JSON.stringify([added, printed])).not.toContain(MARK);
    });

    test('check passes, and the app starts and refuses nothing', async () => {
      expect(await command(dir, 'check', '--deny-warnings')).toMatchObject({ code: 0 });
      const app = await startStrapi({ version, dir });
      try {
        const stored = await app.run((strapi) =>
          strapi.service('api::empty.empty').create({ data: { 'reply-email': 'none' } }),
        );
        expect(stored['reply-email']).toBe('none');
      } finally {
        await app.stop();
      }
    });
  });

  test('for one type of a TypeScript app, it writes to the source, and tries a component in its other types too', async () => {
    const compilerOptions = { module: 'CommonJS', target: 'ES2019', allowJs: true, resolveJsonModule: true };
    const dir = copy({
      // As a build keeps it after its source was deleted.
      [`dist/${COMPONENTS}`]: { validators: { old: reporting('shared.button', { href: 'url' }) } },
      'tsconfig.json': {
        compilerOptions: {
          ...compilerOptions,
          moduleResolution: 'Node',
          noResolve: true,
          types: [],
          outDir: 'dist',
          rootDir: '.',
        },
        include: ['config', 'src', 'src/**/*.json'],
      },
    });
    const { written, dropped } = JSON.parse((await command(dir, 'init', 'api::event.event', '--json')).stdout);
    expect(written.map(({ file }) => file)).toEqual([EVENT, COMPONENTS]);
    expect(dropped.map(({ field }) => field)).toEqual(['contactEmail', 'ticketUrl', 'backupUrl']);
    expect(readJson(dir, COMPONENTS).validators.sharedButton.rules).toEqual({ href: 'link' });
  });

  if (version === 4) return;

  /** Runs when the last type with entries is read, after the others have been judged. */
  const whenPagesAreRead = (code) => ({
    'src/api/page/content-types/page/lifecycles.js': moduleOf(`{ async beforeFindMany() { ${code} } }`),
  });

  test.each([
    [
      'Ctrl+C',
      [],
      whenPagesAreRead(`process.kill(process.pid, 'SIGINT'); await new Promise(() => setInterval(() => {}, 100));`),
      'SIGINT',
      '2 of 2',
    ],
    ['a query that fails', [], whenPagesAreRead(`throw new Error('Gone.')`), 2, 'No file was written: Gone.'],
    ['a wrong uid', ['event'], {}, 2, 'Unknown content type "event". Did you mean "api::event.event"?'],
    [
      'a mistake in a file',
      [],
      { [EVENT]: { validators: { a: { rules: { b: 'emial' } } } } },
      1,
      'Unknown rule "emial"',
    ],
  ])('after %s nothing is written', async (_, args, files, code, cause) => {
    const dir = copy(files);
    const before = sourcesOf(dir);
    expect(await command(dir, 'init', ...args)).toEqual({ code, stdout: '', stderr: expect.stringContaining(cause) });
    expect(sourcesOf(dir)).toEqual(before);
  });
});
