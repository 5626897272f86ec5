import { readdirSync, readFileSync } from 'fs';
import { join } from 'path';
import ts from 'typescript';
import { installOf, PACKAGE } from '../support/strapi';

// A second copy of React or of the design system would not see the admin panel's theme, router or session.
test('the built page imports only packages that Strapi pins to its own copies', () => {
  const modules = join(installOf(5), 'node_modules');
  const pinned = require(join(modules, '@strapi/strapi/dist/src/node/core/admin-vite-alias-modules.js'));
  const built = join(modules, PACKAGE, 'dist/admin');

  const packages = readdirSync(built, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .flatMap((name) => ts.preProcessFile(readFileSync(join(built, name), 'utf8')).importedFiles)
    .flatMap(({ fileName }) => /^(?:@[\w-]+\/)?[\w-]+/.exec(fileName) ?? []);

  expect(packages).toContain('@strapi/design-system');
  expect(pinned.ADMIN_VITE_DEDUPE_MODULES).toEqual(expect.arrayContaining([...new Set(packages)]));
});
