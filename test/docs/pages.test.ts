import { compile, loadValidators } from '../../server/src';
import { main } from '../../server/src/cli/main';
import { snakeCase } from '../../server/src/language/names';
import { BUILT_IN } from '../../server/src/rules';
import { blocksOf, readPage, runExample, validatorsOf } from '../support/docs';
import { project } from '../support/project';
import { brief } from '../support/verdicts';

const projectOf = (page) => project({ 'api/shop/config/validators.json': { validators: validatorsOf(page) } });
const shop = (page, name, options) =>
  loadValidators(projectOf(page), options).get(`api.shop.config.validators.${name}`);

test('the rule reference has every rule, with its description, its arguments and an example that compiles', () => {
  const rows = [...readPage('docs/rules.md').matchAll(/^\| `(\w+)` \|(.*?)\| (.*) \| `(.*)` \|$/gm)];
  const listed = rows.map(([, name, args, description]) => [name, { takesArguments: args.trim() !== '', description }]);
  const defined = [...BUILT_IN].map(([name, { args, description }]) => [
    snakeCase(name),
    { takesArguments: args.length > 0, description },
  ]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(defined));
  for (const [, name, , , example] of rows) {
    expect(compile({ rules: { v: [example] } }).describe().fields[0].rules[0].name).toBe(name);
  }
});

test('the examples of validator files work', () => {
  const body = { email: 'a@b.c', password: 'x', sender: 'x', address: {} };
  expect(brief(shop('docs/validators.md', 'invitation').validateSync(body).errors)).toEqual([
    'password/prohibited',
    'address.street/required',
    'address.zip/required',
    'sender/email',
  ]);
});

test('the examples of messages work', () => {
  const { validateSync } = shop('docs/messages.md', 'contact', runExample(blocksOf('docs/messages.md', 'js')[0]));
  const messages = (locale) => validateSync({ phones: [1] }, { locale }).errors.map(({ message }) => message);
  expect(messages('it')).toEqual(['Name è obbligatorio', 'Phone non è valido']);
  expect(messages('es')[0]).toBe('Nombre es obligatorio');
});

test.each(blocksOf('docs/library.md', 'js'))('example %# of the library gives what its comments say', (code) => {
  expect.hasAssertions();
  runExample(code.replace(/^(.*);\n\/\/ => (.*)$/gm, 'expect($1).toEqual($2);'));
});

test('the command finds the misspelt rule as shown', async () => {
  const root = project({
    'api/shop/config/validators.json': blocksOf('docs/tooling.md', 'json')[0].replace('required', 'requierd'),
  });
  const [, ...shown] = blocksOf('docs/tooling.md', 'console')[0].split('\n');
  expect((await main(['check'], root)).stdout).toBe(shown.join('\n'));
});
