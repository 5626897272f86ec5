import { existsSync, readFileSync } from 'fs';
import { dirname, join, resolve } from 'path';
import { main } from '../../server/src/cli/main';
import { projectFolders } from '../../server/src/loader/folders';
import { validatorFileOf } from '../../server/src/loader/validator-files';
import { fitsEditorSchema } from '../export/support';

const example = (name) => join(__dirname, '../../examples', name);

describe.each(['strapi', 'koa'])('the %s example', (name) => {
  const root = example(name);

  test('passes the check without a warning', async () => {
    expect(await main(['check'], root)).toMatchObject({ code: 0, stdout: expect.stringMatching(/^No mistakes/) });
  });

  test('names the editor’s schema in each validator file, and fits it', () => {
    const files = projectFolders(root).map(validatorFileOf).filter(existsSync);
    const installed = join(root, 'node_modules/strapi-plugin-request-validator/config/validators.schema.json');
    expect(files.length).toBeGreaterThan(1);
    for (const file of files) {
      const content = JSON.parse(readFileSync(file, 'utf8'));
      expect([file, resolve(dirname(file), content.$schema ?? ''), fitsEditorSchema(content)]).toEqual([
        file,
        installed,
        true,
      ]);
    }
  });
});

test('the Koa example’s types are current (if not, run `npx strapi-plugin-request-validator types --out validators.d.ts` there)', async () => {
  expect(readFileSync(join(example('koa'), 'validators.d.ts'), 'utf8')).toBe(
    (await main(['types'], example('koa'))).stdout,
  );
});
