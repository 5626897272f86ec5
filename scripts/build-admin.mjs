// Builds the example's admin panel into its build/, unless that already has the package's page as it is now.
// Run `node scripts/prepare.mjs strapi5` first.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, QUIET, ROOT } from './steps/command.mjs';
import { fingerprint, holds } from './steps/stamp.mjs';

const EXAMPLE = 'examples/strapi';
const state = fingerprint(['dist/admin', `${EXAMPLE}/package-lock.json`, `${EXAMPLE}/config`, `${EXAMPLE}/src/admin`]);
const stamp = join(ROOT, EXAMPLE, 'build', '.built');

if (!holds(stamp, state)) {
  await npm("Building Strapi's admin panel (a minute or two)", ['run', 'build'], join(ROOT, EXAMPLE), QUIET);
  writeFileSync(stamp, state);
}
