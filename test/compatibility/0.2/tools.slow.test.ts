import { spawnSync } from 'child_process';
import { readFileSync, symlinkSync } from 'fs';
import { join } from 'path';
import manifest from '../../../package.json';
import { installKoaExample } from '../../hosts/support/koa-example';
import { BOOT_TIMEOUT, PACKAGE } from '../../hosts/support/strapi';
import { project } from '../../support/project';
import { brief } from '../../support/verdicts';
import { frozen } from '../frozen';

const SIGNUP = 'api.user.config.validators.signup';

let cwd;
beforeAll(() => {
  cwd = project({
    ...frozen('0.2').oldExample('koa'),
    // Its stand-in for MongoDB is not installed.
    'stand-in.d.ts': "declare module '@push.rocks/*';",
    'package.json': { type: 'module' },
    'typed-program.ts': readFileSync(join(__dirname, 'typed-program.ts')),
  });
  symlinkSync(join(installKoaExample(), 'node_modules'), join(cwd, 'node_modules'), 'junction');
}, BOOT_TIMEOUT);

const node = (args, input?) => spawnSync(process.execPath, args, { cwd, input, encoding: 'utf8' });
const command = (args, input?) =>
  node([join('node_modules', PACKAGE, manifest.bin['request-validator']), ...args], input);

test('the Koa example of 0.2, and a program that uses all of its types, compile', () => {
  const { stdout, status } = node(['node_modules/typescript/bin/tsc']);
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});

test('a CI job that checks that example still passes', () => {
  const { stdout, status } = command(['check', '--json', '--deny-warnings', '--no-models']);
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { validators: 4, problems: [], warnings: [] }]);
});

test('the command still judges a body, and exports types and schemas', () => {
  const refused = command(['run', SIGNUP, '--json', '--partial'], '{ "email": "x" }');
  expect([refused.status, brief(JSON.parse(refused.stdout).errors)]).toEqual([1, ['email/email']]);
  expect(command(['types']).stdout).toContain(`"${SIGNUP}": ApiUserSignup;`);
  expect(JSON.parse(command(['schema', SIGNUP]).stdout).required).toEqual(['name', 'email', 'password']);
});
