import { spawnSync } from 'child_process';
import { symlinkSync } from 'fs';
import { join } from 'path';
import { installOf, PACKAGE } from '../hosts/support/strapi';
import { project } from '../support/project';
import { filesOf, ref } from '../support/verdicts';

const ADVICE = 'If a rule is your own, name the module that exports it: --rules <file.js or file.ts>.';
const STRAPI = { 'package.json': { dependencies: { '@strapi/strapi': '5.54.0' } } };
const RULES = `import { defineRule } from '${PACKAGE}';
import { Parity } from './parity.js';
export const evenNumber = defineRule({ test: (value: unknown): boolean => Number(value) % 2 === Parity.Even });`;
const SOURCES = { 'src/rules.ts': RULES, 'src/parity.ts': 'export enum Parity { Even, Odd }' };

let modules;
beforeAll(() => (modules = join(installOf(5), 'node_modules')), 300_000);

/** The command as it is installed, since Jest would compile the project's TypeScript by itself. */
function command(files, args = ['check'], env = {}) {
  const cwd = project({ ...filesOf({ v: { rules: { a: 'even_number' } } }), ...files });
  symlinkSync(modules, join(cwd, 'node_modules'), 'junction');
  const bin = join(modules, PACKAGE, 'dist/server/cli/bin.js');
  const options = { cwd, encoding: 'utf8', env: { ...process.env, NODE_ENV: undefined, ...env } };
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], options);
  return { status, stdout, stderr };
}

test('--rules takes TypeScript, with the modules that it imports', () => {
  const files = { ...SOURCES, 'package.json': { type: 'module' }, 'body.json': { a: 3 } };
  const { status, stdout } = command(files, ['run', ref('v'), 'body.json', '--rules', 'src/rules.ts']);
  expect([status, stdout]).toEqual([1, expect.stringContaining('(evenNumber)')]);
});

test("the rules in a TypeScript app's settings are found, and what those print stays out of the result", () => {
  const plugins = `import type { Core } from '@strapi/strapi';
import * as rules from '../src/rules';
console.log('loading');
export default ({ env }: Core.Config.Shared.ConfigParams) => ({
  mail: { config: { hosts: env.array('HOSTS').map((host) => host.trim()) } },
  validator: { config: { rules } },
});`;
  const files = { ...STRAPI, ...SOURCES, 'config/plugins.ts': plugins, '.env': 'HOSTS=a,b' };
  const { status, stdout, stderr } = command(files, ['check', '--json']);
  expect([status, JSON.parse(stdout).problems, stderr]).toEqual([0, [], 'loading\n']);
});

const settings = (rules) => `module.exports = { validator: { config: { rules: { ${rules} } } } };`;
const EVEN = 'evenNumber: { test: () => true }';

test('the settings of an environment add to the others', () => {
  const files = { ...STRAPI, 'config/plugins.js': settings(''), 'config/env/production/plugins.js': settings(EVEN) };
  expect(command(files, ['check'], { NODE_ENV: 'production' }).status).toBe(0);
  expect(command(files).status).toBe(1);
});

test.each([
  ['a build without its sources', { ...STRAPI, 'dist/config/plugins.js': settings(EVEN) }],
  [
    'Strapi 3',
    {
      'package.json': { dependencies: { strapi: '3.6.11' } },
      'config/plugins.js': `module.exports = ({ env }) => ({ a: env('A'), 'request-validator': { rules: { ${EVEN} } } });`,
    },
  ],
])('the settings of %s are found', (_, files) => {
  expect(command(files)).toMatchObject({ status: 0, stderr: '' });
});

test('settings that cannot be loaded matter only when a rule is unknown', () => {
  const files = { ...STRAPI, 'config/plugins.js': 'throw new Error("No API key.")' };
  expect(command(files)).toMatchObject({
    status: 1,
    stderr: `The custom rules in config/plugins.js cannot be loaded: No API key.\n${ADVICE}\n`,
  });
  expect(command({ ...files, ...filesOf({ v: {} }) })).toMatchObject({ status: 0, stderr: '' });
});

test('outside Strapi, the command says how to name the rules', () => {
  expect(command({})).toMatchObject({ status: 1, stderr: `${ADVICE}\n` });
  expect(JSON.parse(command({}, ['types', '--json']).stdout).advice).toBe(ADVICE);
});

test.each([
  ['a module', (options) => ({ 'options.js': `module.exports = ${options};` }), ['--rules', 'options.js']],
  [
    "an app's settings",
    (config) => ({ ...STRAPI, 'config/plugins.js': `module.exports = { validator: { config: ${config} } };` }),
    [],
  ],
])('the options defaults and validators are read from %s', (_, filesWith, args) => {
  const options = `{
    rules: { evenNumber: { test: () => true } },
    defaults: { cast: true },
    validators: { count: { rules: { n: 'required|integer' } } },
  }`;
  expect(command(filesWith(options), ['types', ...args]).stdout).toContain('type Count = {\n  n: number;');
});
