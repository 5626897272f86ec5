import { execFileSync } from 'child_process';
import { cpSync, symlinkSync } from 'fs';
import { join } from 'path';
import { project, writeFiles } from '../../support/project';
import { buildAdmin, userEnv } from '../support/command';
import { contentType, installOf, PACKAGE, readJson, ROOT, startStrapi } from '../support/strapi';
import { enforced } from '../verdicts/schemas';

export const BUILD_TIMEOUT = 900_000;

/** Markup for the browser, and an argument for react-intl. */
export const ODD_TEXT = '<script>alert(1)</script> <b>b</b> {x}';

const ODD_FILES = {
  ...contentType('memo', { subject: { type: 'string' }, text: { type: 'string' } }),
  ...enforced(
    'slide',
    { title: { type: 'string' }, photo: { type: 'media' } },
    { protect: true, rules: { photo: 'required' } },
  ),
  ...enforced(
    'profile',
    {
      name: { type: 'string', maxLength: 12 },
      mail: { type: 'email' },
      code: { type: 'string', regex: '^[A-Z]+$', unique: true },
      age: { type: 'integer', min: 18, max: 99 },
      links: { type: 'component', repeatable: true, component: 'shared.link', min: 1 },
      guide: { type: 'relation', relation: 'manyToOne', target: 'api::guide.guide' },
    },
    { rules: { name: 'trim', mail: 'trim' }, publish: { guide: 'required' } },
    { options: { draftAndPublish: true } },
  ),
  'src/api/memo/config/validators.json': {
    validators: {
      memo: {
        enforce: 'api::memo.memo',
        description: `About ${ODD_TEXT}`,
        message: `Refused ${ODD_TEXT}`,
        labels: { subject: `Label ${ODD_TEXT}` },
        rules: { subject: 'required', text: { required: `Message ${ODD_TEXT}` } },
      },
    },
  },
};

const SECRETS = 'APP_KEYS ADMIN_JWT_SECRET API_TOKEN_SALT TRANSFER_TOKEN_SALT ENCRYPTION_KEY JWT_SECRET'.split(' ');

/** Writes a copy of the example, with some more content types. The newest Strapi uses the example's own admin build. */
export function writeExample(version = 5) {
  const example = join(ROOT, readJson(ROOT, 'scripts/apps.json').strapi5);
  const install = installOf(version);
  const manifest = readJson(install, 'package.json');
  manifest.dependencies[PACKAGE] = '*';

  const dir = project({ 'package.json': manifest, 'public/uploads/.gitkeep': '' });
  for (const name of ['favicon.png', 'config', 'src'])
    cpSync(join(example, name), join(dir, name), { recursive: true });
  symlinkSync(join(install, 'node_modules'), join(dir, 'node_modules'), 'junction');
  writeFiles(dir, ODD_FILES);

  const env = { PORT: '0', ...Object.fromEntries(SECRETS.map((name) => [name, `test-${name}`])) };
  if (install === example) {
    execFileSync(process.execPath, ['scripts/build-admin.mjs'], { cwd: ROOT, env: userEnv(), stdio: 'inherit' });
    symlinkSync(join(example, 'build'), join(dir, 'build'), 'junction');
  } else {
    buildAdmin(dir);
  }
  return { version, dir, env };
}

export const startExample = (version = 5) => startStrapi(writeExample(version));
