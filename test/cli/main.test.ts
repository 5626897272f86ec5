import { readFileSync } from 'fs';
import { join } from 'path';
import { version } from '../../package.json';
import { main } from '../../server/src/cli/main';
import { project } from '../support/project';
import { filesOf, ref } from '../support/verdicts';

const root = project({
  ...filesOf({ v: { rules: { a: 'required' } } }),
  'bad.js': 'throw new Error("No.\\nMore")',
  'odd.js': 'exports.even = 2',
});

test('--help and --version', async () => {
  expect(await main(['check', '--help'], root)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('run <dot path> [file]'),
  });
  expect(await main(['-v'], root)).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test.each([
  ['', 'Name a command: check, run, schema, types, audit, init.'],
  ['init', '"init" needs the root of a Strapi 4 or 5 app, with its dependencies installed.'],
  ['audit', '"audit" needs the root of a Strapi 4 or 5 app, with its dependencies installed.'],
  ['audit --rules odd.js', '"audit" does not take --rules. It uses those of the app.'],
  ['chek', 'Unknown command "chek". Did you mean "check"?'],
  ['schema --opnapi', 'Unknown option "--opnapi". Did you mean "--openapi"?'],
  ['check --openapi', '"check" does not take --openapi.'],
  ['check extra', 'Unexpected argument "extra".'],
  ['check --rules', '--rules needs a value.'],
  ['check --rules lost.js', 'The rules in "lost.js" cannot be loaded: There is no such file or package.'],
  ['check --rules bad.js', 'The rules in "bad.js" cannot be loaded: No.'],
  [
    'check --rules odd.js',
    'The rules in "odd.js" cannot be loaded: The rule "even": A rule is an object made by defineRule.',
  ],
  ['run', 'Name a validator by its dot path, such as api.user.config.validators.signup.'],
  [`run ${ref('w')}`, `Unknown validator "${ref('w')}". Did you mean "${ref('v')}"?`],
  [`run ${ref('v')} lost.json`, 'There is no file "lost.json".'],
  ['types --out api', '"api" cannot be written (EISDIR).'],
])('"%s" is a wrong call', async (line, error) => {
  const argv = line.split(' ').filter(Boolean);
  expect(await main(argv, root)).toEqual({
    code: 2,
    stdout: '',
    stderr: `request-validator: ${error}\nSee npx strapi-plugin-request-validator --help.\n`,
  });
  expect(JSON.parse((await main(['--json', ...argv], root)).stdout)).toEqual({ error });
});

test.each(['check', 'schema', 'types'])('%s does not pass in a folder without validators', async (command) => {
  expect(await main([command], project({}))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('root of the project'),
  });
});

test.each(['schema', 'types'])(
  '%s writes to --out what it would print, and nothing from files with a mistake',
  async (command) => {
    expect(await main([command, '--out', 'out/file'], root)).toEqual({
      code: 0,
      stdout: '',
      stderr: 'Wrote out/file.\n',
    });
    expect(readFileSync(join(root, 'out/file'), 'utf8')).toBe((await main([command], root)).stdout);
    const broken = project(filesOf({ v: { rules: { a: 'requierd' } } }));
    expect(await main([command], broken)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('validators.json:5:9'),
    });
  },
);
