import { execFileSync } from 'child_process';
import { cpSync, symlinkSync } from 'fs';
import { join } from 'path';
import { project, writeFiles } from '../../support/project';
import { userEnv } from '../support/command';
import { contentType, installOf, ROOT, startStrapi } from '../support/strapi';

export const BUILD_TIMEOUT = 900_000;

/** Markup for the browser, and an argument for react-intl. */
export const ODD_TEXT = '<script>alert(1)</script> <b>b</b> {x}';

const ODD_FILES = {
  ...contentType('memo', { subject: { type: 'string' }, text: { type: 'string' } }),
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

/** Boots a copy of the example, with one more content type, on the example's own build of the admin panel. */
export function startExample() {
  const example = installOf(5);
  execFileSync(process.execPath, ['scripts/build-admin.mjs'], { cwd: ROOT, env: userEnv(), stdio: 'inherit' });

  const dir = project({ 'public/uploads/.gitkeep': '' });
  for (const name of ['package.json', 'favicon.png', 'config', 'src']) {
    cpSync(join(example, name), join(dir, name), { recursive: true });
  }
  for (const name of ['node_modules', 'build']) symlinkSync(join(example, name), join(dir, name), 'junction');
  writeFiles(dir, ODD_FILES);
  return startStrapi({ dir, env: { PORT: '0', ...Object.fromEntries(SECRETS.map((name) => [name, `test-${name}`])) } });
}
