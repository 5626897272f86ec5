/** Runs the compiler on a project that uses the built package and the generated declarations. */
import { execFileSync, spawnSync } from 'child_process';
import { mkdirSync, symlinkSync } from 'fs';
import { join } from 'path';
import { loadValidators } from '../../server/src';
import { main } from '../../server/src/cli/main';
import { project, writeFiles } from '../support/project';
import { filesOf, ref } from '../support/verdicts';

const ROOT = join(__dirname, '../..');

const VALIDATORS = {
  address: { rules: { city: 'required|string', floor: 'integer' } },
  order: {
    description: 'Ends a comment */ early.',
    cast: true,
    rules: {
      size: 'required|in:s,m',
      count: 'required|integer',
      gift: 'boolean|default:false',
      coupon: 'string|omit',
      'odd "key"': 'email',
      address: `${ref('address')}|required`,
      tags: 'required|array',
      'tags.*': 'string',
      prices: 'required|object',
      'prices.*': 'required|float',
      blocks: 'required|array',
      'blocks.*': ref('block'),
      role: 'prohibited',
    },
    query: { page: 'required|integer' },
  },
  block: {
    rules: { kind: 'required|in:quote,thread' },
    variants: { by: 'kind', cases: { quote: ref('quote'), thread: ref('thread') } },
  },
  signup: {
    rules: {
      plan: 'trim|required|in:a,b',
      nick: 'alias:user|required|string',
      pin: 'required|string|confirmed|omit',
      page: 'default:1|integer',
      tags: 'split|array',
    },
  },
  signupInput: { rules: { a: 'string' } },
  quote: { rules: { author: 'required|string' } },
  thread: { rules: { text: 'required|string', 'replies.*': ref('thread') } },
  'thread-': { rules: { flag: 'required|boolean' } },
};

const IMPORTS = `
import { loadValidators } from 'strapi-plugin-request-validator';
import { createValidate } from 'strapi-plugin-request-validator/koa';
const registry = loadValidators('.');
const validate = createValidate();
`;

const RIGHT = `${IMPORTS}
import type { ApiXOrderQuery } from './validators';
export async function use(query: ApiXOrderQuery) {
  const order = await registry.get('${ref('order')}').assert({});
  const known: ['s' | 'm', number, string, string[], number, number] = [order.size, order.count, order.address.city, order.tags, order.prices.any, query.page];
  const cast: number | '' | null | undefined = order.address.floor;
  for (const block of order.blocks) console.log(block.kind === 'quote' ? block.author : block.text);
  validate('${ref('address')}', { partial: true });
  validate({ rules: { a: 'required' } });
  for (const path of registry.list()) registry.get(path);
  registry.get('extensions.p.config.validators.y');
  return [known, cast, registry.get('plugins.p.config.validators.y')];
}`;

const STACKS = `${IMPORTS}
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { Router } from '@koa/router';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { useForm as useTanStackForm } from '@tanstack/react-form';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { useForm } from 'react-hook-form';
import { compile, type InputOf } from 'strapi-plugin-request-validator';
import type { ValidatedBy } from 'strapi-plugin-request-validator/koa';

const order = validate('${ref('order')}', { live: true });
new Router().post('/', koaBody(), order, (ctx) => {
  const { body, query } = ctx.state.validated;
  const known: ['s' | 'm', number] = [body.size, query.page];
  // @ts-expect-error
  body.sise;
  // @ts-expect-error
  query.page.length;
});
new Router<{ user: string }>().put('/', validate('${ref('order')}', { partial: true }), (ctx) => {
  const user: string = ctx.state.user;
  // @ts-expect-error
  const count: number = ctx.state.validated.body.count;
});
// @ts-expect-error
new Koa().use(order).use((ctx) => ctx.state.validated.body.sise);
// @ts-expect-error
validate('${ref('order')}', { live: true, partail: true });
new Router().post('/', validate({ rules: { a: 'required' } }), (ctx) => ctx.state.validated.body.a);
const fitsAnyStack: Koa.Middleware<{ user: string }> = order;
const controller = (ctx: Koa.ParameterizedContext<{ validated: ValidatedBy<'${ref('order')}'> }>): number =>
  ctx.state.validated.body.count;

const typed = registry.get('${ref('address')}');
const inline = compile({ rules: { city: 'required' } });
const standard: (StandardSchemaV1 & StandardJSONSchemaV1)[] = [typed, inline];
const form = useForm({ resolver: standardSchemaResolver(typed) });
form.register('city');
// @ts-expect-error
form.register('town');
form.handleSubmit((address) => {
  const city: string = address.city;
  // @ts-expect-error
  address.town;
});
useForm({ resolver: standardSchemaResolver(inline) });
useForm<{ city: string }>({ resolver: standardSchemaResolver(compile<{ city: string }>({})) });
const defaultValues: InputOf<'${ref('address')}'> = { city: '', floor: '' };
useTanStackForm({ defaultValues, validators: { onChange: typed, onBlur: inline } });

type Signup = InputOf<'${ref('signup')}'>;
const least: Signup = { plan: ' a ', user: 'ann', pin: '1', pin_confirmation: '1' };
const most: Signup = { ...least, nick: 'ann', page: '2', tags: 'a,b' };
// @ts-expect-error
const unconfirmed: Signup = { plan: 'a', pin: '1' };
const some: InputOf<'${ref('signup')}', { partial: true }> = {};
const beforeCast: InputOf<'${ref('order')}'>['count'] = '3';

new Router().post('/', validate(compile<{ n: number }>({})), (ctx) => {
  const n: number = ctx.state.validated.body.n;
  // @ts-expect-error
  ctx.state.validated.body.m;
});
new Router().post('/', validate(inline, { envelope: 'user' }), validate(typed, { partial: true }));
const email: string = compile<string>('required|email').assertSync('');

const named = createValidate({
  defaults: { status: 422, unknown: 'strip' },
  validators: { login: { unknown: 'reject', rules: { a: 'required' } } },
  errorFormat: ({ errors }, ctx: Koa.Context) => ({ path: ctx.path, fields: errors.map(({ field }) => field) }),
});
named('login');
// @ts-expect-error
named('logn');
loadValidators('.', { validators: { login: {} } }).get('login');
`;

/** Each line is a mistake. */
const WRONG = [
  `registry.get('${ref('ordr')}');`,
  `validate('${ref('ordr')}');`,
  `order.sise;`,
  `order.coupon;`,
  `order.size === 'xl';`,
  `order.count.length;`,
  `order['odd "key"'].length;`,
  `order.blocks[0].author;`,
  `const role: typeof order.role = 'admin';`,
  `const uncast: number | '' | null | undefined = (await registry.get('${ref('address')}').assert({})).floor;`,
  `const flag: boolean = (await registry.get('${ref('thread-')}').assert({})).flag;`,
  `(await registry.get('${ref('order')}', { partial: true }).assert({})).count.toFixed();`,
  `const city: string = (await registry.get('${ref('address')}', { ignoreRequired: true }).assert({})).city;`,
];

let root;

/** The places of the compiler's errors, as `file:line`. */
function compileFiles(...files) {
  const flags = [
    '--noEmit',
    '--strict',
    '--module',
    'node16',
    '--target',
    'es2022',
    '--types',
    'node',
    '--typeRoots',
    join(ROOT, 'node_modules/@types'),
  ];
  const { stdout, status } = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags, ...files], {
    cwd: root,
    encoding: 'utf8',
  });
  const places = [...stdout.matchAll(/^(\S+)\((\d+),\d+\): error/gm)].map(([, file, line]) => `${file}:${line}`);
  return { status, stdout, places: [...new Set(places)] };
}

beforeAll(async () => {
  execFileSync(process.execPath, ['scripts/prepare.mjs'], { cwd: ROOT, stdio: 'inherit' });
  root = project({ ...filesOf(VALIDATORS), 'extensions/p/config/validators.json': { validators: { y: {} } } });
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(ROOT, join(root, 'node_modules/strapi-plugin-request-validator'), 'junction');
  expect((await main(['types', '--out', 'validators.d.ts'], root)).code).toBe(0);
}, 300_000);

test('right uses and real outputs compile, and each wrong use does not', () => {
  const registry = loadValidators(root);
  const sent = { ...registry.get(ref('order')).example(), count: '3', gift: '', 'odd "key"': null };
  const outputs = [
    [ref('order'), registry.get(ref('order')).validateSync(sent, { query: { page: 1 } }).value],
    [ref('address'), registry.get(ref('address')).validateSync({ city: 'Porto', floor: '2' }).value],
    [ref('thread-'), registry.get(ref('thread-')).validateSync({ flag: '1' }).value],
  ].map(([path, value], index) => `export const output${index}: OutputOf<'${path}'> = ${JSON.stringify(value)};`);
  const opening = `${IMPORTS}export async function misuse() {\nconst order = await registry.get('${ref('order')}').assert({});\n`;
  writeFiles(root, {
    'right.ts': RIGHT,
    'outputs.ts': `import type { OutputOf } from 'strapi-plugin-request-validator';\n${outputs.join('\n')}`,
    'wrong.ts': `${opening}${WRONG.join('\n')}\n}`,
  });

  const { places, stdout } = compileFiles('validators.d.ts', 'right.ts', 'outputs.ts', 'wrong.ts');
  const expected = WRONG.map((_, index) => `wrong.ts:${opening.split('\n').length + index}`);
  expect({ places, stdout }).toEqual({ places: expected, stdout });
}, 120_000);

test('Koa’s handlers and form libraries are typed by the dot path, with no annotation', () => {
  const libraries = ['@hookform', '@koa', '@standard-schema', '@tanstack', '@types', 'koa-body', 'react-hook-form'];
  for (const name of libraries)
    symlinkSync(join(ROOT, 'node_modules', name), join(root, 'node_modules', name), 'junction');
  writeFiles(root, { 'stacks.mts': STACKS });
  expect(compileFiles('--skipLibCheck', 'validators.d.ts', 'stacks.mts')).toMatchObject({ status: 0, stdout: '' });
}, 120_000);

test('a custom rule can fail with a message, and a context or limits of version 0.1 still compile', () => {
  writeFiles(root, {
    'rules.ts': `import { compile, defineRule, type Limits, type RuleContext, type RuleDefinition } from 'strapi-plugin-request-validator';
      const used = defineRule({ test: (value, _, { fail }) => value !== 'X1' || fail('Used') });
      const even: RuleDefinition = { test: (value, _, context: RuleContext) => value === context.body };
      compile({}, { rules: { used, even: defineRule(even) } });
      const context: RuleContext = { params: {}, query: {}, headers: {}, locale: 'en', field: 'a', parent: {}, body: {} };
      compile({}, { limits: { depth: 1, lookups: 1, errors: 2, timeout: 1 } satisfies Limits });
      even.test?.(2, [], context);
      defineRule(even).test?.(2, [], context);`,
  });
  expect(compileFiles('rules.ts')).toMatchObject({ status: 0, stdout: '' });
}, 120_000);

test('without the generated file, any string is a path', () => {
  writeFiles(root, {
    'loose.ts': `${IMPORTS}const path: string = 'any';\nregistry.get(path, { partial: true });\nvalidate(path);`,
  });
  expect(compileFiles('loose.ts')).toMatchObject({ status: 0, stdout: '' });
}, 120_000);
