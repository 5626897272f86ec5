import { spawn } from 'child_process';
import { once } from 'events';
import { cpSync, existsSync, readFileSync, rmSync } from 'fs';
import { join } from 'path';
import { project, writeFiles } from '../../support/project';
import { userEnv } from '../support/command';
import { moduleOf, PACKAGE } from '../support/strapi';
import { FILES, hero, LANDING } from './app';
import { auditOf, clear } from './audit';

/** Runs `request-validator audit` in an app. */
export async function auditCommand(cwd, args = [], env = {}, node = process.execPath) {
  const bin = join(cwd, 'node_modules', PACKAGE, 'dist/server/cli/bin.js');
  const child = spawn(node, [bin, 'audit', ...args], { cwd, env: userEnv(env) });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (printed[name] += chunk));
  const [code] = await once(child, 'close');
  return { code, ...printed };
}

/** Each of these leaves a file if it runs. */
const TRIPWIRES = {
  'src/index.js': moduleOf(`{
    register({ strapi }) {
      console.log('registering');
      const trip = (name) => () => require('fs').writeFileSync('tripped', name);
      strapi.cron.add({ '* * * * * *': trip('cron') });
      strapi.server.listen = strapi.server.httpServer.listen = trip('listen');
      return new Promise((resolve) => setTimeout(resolve, 1100));
    },
    bootstrap: () => require('fs').writeFileSync('tripped', 'bootstrap'),
    destroy: () => require('fs').writeFileSync('tripped', 'destroy'),
  }`),
};

/** The app with its data as they are now. */
async function copyOf(site, files) {
  const dir = project({});
  cpSync(site.dir, dir, { recursive: true });
  const database = join(dir, '.tmp/data.db');
  rmSync(database);
  await site.run((strapi, file) => strapi.db.connection.raw('vacuum into ?', [file]).then(() => {}), database);
  return writeFiles(dir, files);
}

export function commandBehaviour(site) {
  beforeAll(async () => {
    await clear(site());
    await site().create(LANDING, { seo: { title: 'Bare' } });
  });

  test('warnings alone leave the exit code 0', async () => {
    const { code, stdout, stderr } = await auditCommand(site().dir, [LANDING]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^api::landing\.landing \w+ \(draft\)\n/)]);
    expect(stdout).toContain('  warning seo.description: seo.description is required (required)\n');
    expect(stdout).toMatch(/\n1 entry checked: 0 with errors, 1 with warnings only\.\n$/);
    expect(stderr).toContain(`${LANDING}: 1 of 1 checked\n`);
  });

  test('--json gives what the service gives, and nothing is started or written', async () => {
    await site().create(LANDING, { sections: [hero({ rank: 9 })] }, { unchecked: true });
    const { entries } = await auditOf(site());
    const dir = await copyOf(site(), TRIPWIRES);
    const database = () => readFileSync(join(dir, '.tmp/data.db'));
    const before = database();

    const { code, stdout, stderr } = await auditCommand(dir, ['--json']);
    expect([code, entries.length, JSON.parse(stdout)]).toEqual([1, 2, { entries }]);
    expect(stderr).toContain('registering');
    expect([existsSync(join(dir, 'tripped')), database().equals(before)]).toEqual([false, true]);
  });

  test('a uid that nothing is enforced on is a wrong call', async () => {
    const { code, stdout } = await auditCommand(site().dir, ['api::landing.lnding', '--json']);
    expect([code, JSON.parse(stdout).error]).toEqual([2, expect.stringContaining(`Did you mean "${LANDING}"?`)]);
  });

  test('a database that is behind the schema files is not migrated', async () => {
    const file = 'src/api/landing/content-types/landing/schema.json';
    const dir = await copyOf(site(), { [file]: { ...FILES[file], collectionName: 'renamed' } });
    const { code, stderr } = await auditCommand(dir, [LANDING]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/no such table: renamed\. Start the app once/)]);
  });

  test('it shows titles as text, tells a live version from a draft, and counts each entry once', async () => {
    const { create, update, keyOf, version } = site();
    await clear(site());
    const [bad, unchecked] = [{ sections: [hero({ rank: 9 })] }, true];
    const live = await create(LANDING, { name: 'Sale\n\x1b[2J', ...bad }, { unchecked, published: true });
    await update(LANDING, live, { sections: [], seo: { title: 'Bare' } });
    const draft = await create(LANDING, { name: '  ', seo: { title: 'Bare' }, ...bad }, { unchecked });

    const { code, stdout } = await auditCommand(site().dir, [LANDING]);
    const error = '  error   sections.0.rank: sections.0.rank must be at most 5 (max)';
    const warning = '  warning seo.description: seo.description is required (required)';
    // On Strapi 4 the update has mended what is live.
    const hasVersions = version !== 4;
    expect([code, ...stdout.split('\n')]).toEqual([
      1,
      `${LANDING} ${keyOf(live)} (published) "Sale\\n\\u001b[2J"`,
      ...(hasVersions ? [`${error} [live only]`, `${warning} [draft only]`] : [warning]),
      ...[`${LANDING} ${keyOf(draft)} (draft)`, error, warning],
      ...(hasVersions
        ? ['1 entry is live with errors.', '2 entries checked: 2 with errors, 0 with warnings only.']
        : ['2 entries checked: 1 with errors, 1 with warnings only.']),
      '',
    ]);
  });
}
