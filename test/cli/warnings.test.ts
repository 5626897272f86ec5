import { main } from '../../server/src/cli/main';
import { contentType } from '../hosts/support/app-files';
import { project, validatorFiles } from '../support/project';
import { filesOf, ref } from '../support/verdicts';

const FILE = 'api/x/config/validators.json';
const MISSPELT = {
  [FILE]: '{ "validators": { "v": { "rules": {\n  "password": [],\n  "again": "same:pasword" } } } }',
};

const check = (files, ...args) => main(['check', ...args], project(files));
const warningsIn = async (files, ...args) => JSON.parse((await check(files, '--json', ...args)).stdout).warnings;
const messagesIn = async (...args) => (await warningsIn(...args)).map(({ message }) => message);

test('a warning is listed with its place, and fails only --deny-warnings', async () => {
  expect(await warningsIn(MISSPELT)).toEqual([
    {
      file: FILE,
      line: 3,
      column: 3,
      validator: ref('v'),
      field: 'again',
      message: expect.any(String),
      suggestion: 'password',
      code: 'unknown-field',
    },
  ]);
  expect(await check(MISSPELT)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/json:3:3: .* warning: .* \[unknown-field\]\nNo mistakes/),
  });
  expect(await check(MISSPELT, '--deny-warnings')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/\n1 warning,/),
  });
  expect((await check(MISSPELT, '--deny-warnings', '--json')).code).toBe(1);
  expect((await check(filesOf({ v: {} }), '--deny-warnings')).code).toBe(0);
});

test('a route that seems to ask for validation is warned of, and so is an inline validator', async () => {
  const routes = [
    { config: { validator: ref('v') } },
    { validation: ref('v') },
    { config: { validate_partial: true } },
    { config: { validate: { rules: { a: 'min:9|max:5' } } } },
    { config: { validate: ref('v'), validator: 'of another plugin' } },
    { config: { policies: [], validUntil: 1, invalidates: 'cache' } },
  ];
  expect(await messagesIn({ ...filesOf({ v: {} }), 'api/x/config/routes.json': { routes } })).toEqual([
    '"validator" does not validate the route.',
    '"validation" does not validate the route. Put "validate" in its "config".',
    '"validate_partial" does nothing on a route without "validate".',
    'No value passes both "min:9" and "max:5".',
  ]);
});

describe('on Strapi 5', () => {
  const attributes = {
    kind: { type: 'enumeration', enum: ['a', 'b'] },
    stock: { type: 'integer' },
    meta: { type: 'json' },
    day: { type: 'date' },
    title: { type: 'string' },
    body: { type: 'blocks' },
    tags: { type: 'relation', relation: 'oneToMany', target: 'api::x.x' },
    main: { type: 'component', component: 'shop.line' },
    lines: { type: 'component', component: 'shop.line', repeatable: true },
  };
  const app = (validators) => ({
    'package.json': { dependencies: { '@strapi/strapi': '5.54.0' } },
    ...contentType('x', attributes),
    'src/components/shop/line.json': { attributes: { sku: { type: 'string' }, qty: { type: 'integer' } } },
    ...validatorFiles(Object.fromEntries(Object.entries(validators).map(([name, v]) => [ref(name), v])), 'src/'),
  });
  const enforce = 'api::x.x';
  const rules = {
    stock: 'default:5|min:0|max:9|required_when:kind,a|required_if:meta.any.key',
    lines: 'distinct:sku',
    'lines.*': ref('line'),
  };
  const line = { rules: { qty: 'min:0|required_if:sku' } };

  test('an attribute needs no declaration, and gives its type', async () => {
    expect(await messagesIn(app({ v: { enforce, rules }, line }))).toEqual([]);
    expect(await messagesIn(app({ v: { rules }, line }))).toEqual([]);
    expect(await messagesIn(app({ v: { enforce, rules: { stock: 'required_if:kind' } } }), '--no-models')).toEqual([]);
  });

  test.each([
    { title: 'split|array' },
    { title: 'default:[]|array' },
    { stock: 'object' },
    { day: 'array' },
    { 'title.*': 'string' },
    { main: 'string' },
    { main: 'array' },
    { lines: 'object' },
    { body: 'string' },
    { 'lines.*.sku': 'split|array' },
  ])('%j passes what the attribute cannot store', async (rules) => {
    expect(await warningsIn(app({ v: { enforce, rules } }))).toEqual([
      expect.objectContaining({ code: 'attribute-type' }),
    ]);
  });

  test.each([
    { title: 'split|array|omit' },
    { title: 'integer', stock: 'string', day: 'string' },
    { meta: 'split|array', tags: 'split|array', body: 'array' },
    { tags: 'object', main: 'object', lines: 'array', 'lines.*': 'object' },
    { title: 'different:documentId', stock: 'different:id', kind: 'required_when:locale,fr' },
    { day: 'after:createdAt|after:updatedAt|after:firstPublishedAt|required_if:publishedAt' },
    {
      title: 'required_with_any:createdBy.id,updatedBy,localizations,main.id',
      'lines.*.sku': 'different:/documentId|different:id',
    },
    { title: 'unexists:kind,x', 'main.sku': 'unexists:title,x' },
  ])('%j is sound', async (rules) => {
    const { stdout } = await check(app({ v: { enforce, rules } }), '--json');
    expect(JSON.parse(stdout)).toMatchObject({ problems: [], warnings: [] });
  });

  test('a component has no documentId', async () => {
    expect(await messagesIn(app({ v: { enforce, rules: { 'main.sku': 'different:documentId' } } }))).toEqual([
      expect.stringContaining('reads "documentId"'),
    ]);
  });

  test('what is no attribute, or does not suit one, is warned of', async () => {
    const wrong = { kind: 'required_if:stok', stock: 'email', day: 'gte:5', lines: 'distinct:suk' };
    const warnings = await warningsIn(app({ v: { enforce, rules: wrong } }));
    expect(warnings.map(({ field, suggestion }) => [field, suggestion])).toEqual([
      ['kind', 'stock'],
      ['stock', undefined],
      ['day', 'after_or_equal'],
      ['lines', 'sku'],
    ]);
  });
});
