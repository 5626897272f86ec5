import request from 'supertest';
import { compile, loadValidators } from '../../server/src';
import { snakeCase } from '../../server/src/language/names';
import { BUILT_IN } from '../../server/src/rules';
import { blocksOf, readPage, runExample, validatorsOf } from '../support/docs';
import { serve } from '../support/koa';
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

test('the Koa example gives the answer shown', async () => {
  const code = blocksOf('docs/koa.md', 'js')[0].replace('__dirname', JSON.stringify(projectOf('docs/validators.md')));
  const url = await serve(runExample(code));
  await request(url)
    .put('/users/1')
    .send({ name: '' })
    .expect(400, JSON.parse(blocksOf('docs/koa.md', 'json')[0]));
  await request(url)
    .post('/users')
    .send({ email: 'a@b.c', password: '12345678', address: { street: 'A', zip: '01310100' } })
    .expect(200);
});
