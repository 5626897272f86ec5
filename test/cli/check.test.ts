import { main } from '../../server/src/cli/main';
import { project } from '../support/project';
import { filesOf, ref } from '../support/verdicts';

const FILE = 'api/x/config/validators.json';
const STRAPI = { 3: { strapi: '3.6.11' }, 4: { '@strapi/strapi': '^4.26.2' }, 5: { '@strapi/strapi': '5.54.0' } };
const manifest = (major) => ({ 'package.json': { dependencies: STRAPI[major] } });

const check = (files, ...args) => main(['check', ...args], project(files));

async function findings(files, ...args) {
  const { problems } = JSON.parse((await check(files, '--json', ...args)).stdout);
  return problems.map(({ message, suggestion }) => (suggestion ? `${message} ${suggestion}` : message));
}

const lookups = (...rules) => ({
  validators: { v: { rules: Object.fromEntries(rules.map((rule, at) => [`f${at}`, rule])) } },
});

test('a clean project passes', async () => {
  const routes = { routes: [{ config: { validate: ref('v') } }, { config: {} }] };
  expect(await check({ ...filesOf({ v: {}, w: {} }), 'api/x/config/routes.json': routes })).toEqual({
    code: 0,
    stdout: 'No mistakes in 2 validators and 1 JSON route.\n',
    stderr: '',
  });
});

test('every mistake is reported at once, with its place and the nearest name', async () => {
  const files = {
    [FILE]: '{ "validators": { "v": {\n  "rules": { "a": ["requierd"] },\n  "unkown": "strip"\n} } }',
    'api/x/config/routes.json': `{ "routes": [
  { "config": { "validate": "${ref('w')}" } },
  { "config": { "validate": { "rules": { "b": "emial" } }, "validate_partal": true } },
  { "validate": "${ref('v')}" }
] }`,
  };
  const { code, stdout } = await check(files);
  expect(code).toBe(1);
  expect(stdout.split('\n')).toEqual([
    `api/x/config/routes.json:2:17: Unknown validator "${ref('w')}". Did you mean "${ref('v')}"?`,
    'api/x/config/routes.json:3:42: field "b": Unknown rule "emial". Did you mean "email"?',
    'api/x/config/routes.json:3:60: Unknown route key "validate_partal". Did you mean "validate_partial"?',
    'api/x/config/routes.json:4:5: "validate" belongs in the route\'s "config".',
    `${FILE}:2:20: validator "${ref('v')}", field "a": Unknown rule "requierd". Did you mean "required"?`,
    `${FILE}:3:3: validator "${ref('v')}": Unknown key "unkown". Did you mean "unknown"?`,
    '6 mistakes.',
    '',
  ]);
  const { problems } = JSON.parse((await check(files, '--json')).stdout);
  expect(problems[4]).toEqual({
    file: FILE,
    line: 2,
    column: 20,
    validator: ref('v'),
    field: 'a',
    message: 'Unknown rule "requierd".',
    suggestion: 'required',
  });
});

test.each(['routes.json', 'src/api/x/routes/custom.json', 'extensions/p/config/routes.json'])(
  '%s is a route file',
  async (file) => {
    expect(await findings({ [file]: { routes: [{ config: { validate: 'a.b' } }] } })).toEqual([
      'Unknown validator "a.b".',
    ]);
  },
);

test('--rules makes custom rules known', async () => {
  const files = {
    ...filesOf({ v: { rules: { a: 'even' } } }),
    'rules.js': 'module.exports = { even: { test: () => true } };',
  };
  expect((await check(files)).code).toBe(1);
  expect((await check(files, '--rules', 'rules.js')).code).toBe(0);
});

describe('models', () => {
  const attributes = {
    code: { type: 'uid' },
    body: { type: 'json' },
    team: { type: 'relation', relation: 'manyToOne' },
  };
  const schemas = { 'src/api/shop/content-types/plan/schema.json': { info: { singularName: 'plan' }, attributes } };

  test('on Strapi 4 and 5 they are held against schema.json', async () => {
    const right = [
      'exists:code,plan,scope=team',
      'exists:createdAt,api::shop.plan',
      'exists:anything,user,users-permissions',
    ];
    const wrong = ['exists:code,plna', 'exists:cod,plan', 'exists:body,plan'];
    const files = { ...schemas, [`src/${FILE}`]: lookups(...right, ...wrong, 'exists:documentId,plan') };
    const expected = [
      'Unknown model "plna". plan',
      'The model "plan" has no column "cod" that can be looked up. code',
      expect.stringContaining('no column "body"'),
    ];
    expect(await findings({ ...files, ...manifest(5) })).toEqual(expected);
    expect(await findings({ ...files, ...manifest(4) })).toEqual([
      ...expected,
      expect.stringContaining('"documentId"'),
    ]);
    expect(await findings({ ...files, ...manifest(5) }, '--no-models')).toEqual([]);
  });

  test('a plugin’s model is checked once an extension has its schema', async () => {
    const files = {
      'src/extensions/users-permissions/content-types/user/schema.json': { attributes: { email: { type: 'email' } } },
      [`src/${FILE}`]: lookups('unexists:emial,user,users-permissions', 'exists:name,role,users-permissions'),
    };
    expect(await findings(files)).toEqual(['The model "user" has no column "emial" that can be looked up. email']);
  });

  test('on Strapi 3 they are held against the settings files', async () => {
    const files = {
      ...manifest(3),
      'api/plan/models/Plan.settings.json': { options: { timestamps: ['made', 'changed'] }, attributes },
      'plugins/shop/models/Cart.settings.json': { attributes: { plan: { model: 'plan' } } },
      [FILE]: lookups(
        'exists:made,plan',
        'exists:id,plan',
        'exists:plan,cart,shop',
        'exists:pla,cart,shop',
        'exists:id,cart',
      ),
    };
    expect(await findings(files)).toEqual([
      expect.stringMatching(/no column "pla".* plan$/),
      expect.stringContaining('Unknown model "cart".'),
    ]);
  });

  test('what enforce names is held against content types and components', async () => {
    const files = {
      'src/api/shop/content-types/plan/schema.json': {
        attributes: { seo: { type: 'component', component: 'shared.seo' } },
      },
      'src/components/shared/seo.json': { attributes: { title: { type: 'string' } } },
      [`src/${FILE}`]: {
        validators: {
          a: { enforce: 'api::shop.plan', rules: { 'seo.titel': 'required' } },
          b: { enforce: 'api::shop.plna' },
        },
      },
    };
    expect(await findings(files)).toEqual([
      expect.stringMatching(/^"titel" is no attribute of "shared.seo".* title$/),
      'Unknown content type "api::shop.plna". api::shop.plan',
    ]);
  });

  test('a Koa app has no schema files, so its models are not checked', async () => {
    expect(await findings({ [FILE]: lookups('exists:code,plan') })).toEqual([]);
  });
});

describe('a file that Strapi would refuse', () => {
  const warning = (place, what) =>
    `${FILE}:${place}: warning: Strapi parses this file too, and will not start with ${what}. [strict-json]\n`;
  const PASSED = 'No mistakes in 0 validators and 0 JSON routes.\n';
  const COMMENTED = '{\n  // None yet.\n  "validators": {} }';

  test.each([
    [COMMENTED, warning('2:3', 'a comment in it')],
    ['{ "validators": {},\n}', warning('1:19', 'a trailing comma in it')],
    [Buffer.from('\ufeff{ "validators": {} }', 'utf16le'), warning('1:1', 'UTF-16. Save it as UTF-8')],
    ['\ufeff{ "validators": {} }\r\n', ''],
  ])('gets a warning and still passes (%#)', async (content, expected) => {
    expect(await check({ ...manifest(5), [FILE]: content })).toMatchObject({ code: 0, stdout: expected + PASSED });
  });

  test('gets none where Strapi does not parse it', async () => {
    const extension = { 'extensions/p/config/validators.json': COMMENTED };
    expect((await check({ [FILE]: COMMENTED })).stdout).toBe(PASSED);
    expect((await check({ ...manifest(5), ...extension })).stdout).toBe(PASSED);
    expect((await check({ ...manifest(3), ...extension })).stdout).toContain('warning');
  });
});

test('on Strapi 3 a folder is known in lower case, and enforce is a mistake', async () => {
  const files = {
    ...manifest(3),
    'api/X/config/validators.json': { validators: { v: { enforce: 'api::x.x' } } },
    'api/X/config/routes.json': { routes: [{ config: { validate: ref('v') } }] },
  };
  expect(await findings(files)).toEqual(['"enforce" needs Strapi 4 or 5.']);
});
