/** The features of the language over HTTP, the recipes among them. A host serves `ROUTES` with a handler that echoes. */
import request from 'supertest';
import { blocksOf, validatorsOf } from '../../support/docs';
import { brief } from '../../support/verdicts';
import { TRANSFORMS, VALUES } from '../../rules/values';

export const shop = (name) => `api.shop.config.validators.${name}`;

const isJson = (value) => value !== undefined && !Number.isNaN(value) && value !== Infinity && !(value instanceof Date);
/** Each rule's values as one body, with an object for each value. */
const valuesBody = (kind) =>
  Object.fromEntries(
    VALUES.map((entry, n) => [`r${n}`, (entry[kind] ?? []).filter(isJson).map((v) => ({ ...entry.with, v }))]),
  );

export const VALIDATORS = {
  ...validatorsOf('docs/recipes.md'),
  rules: { rules: Object.fromEntries(VALUES.map(({ rule, before = [] }, n) => [`r${n}.*.v`, [before, rule].flat()])) },
  transforms: { rules: Object.fromEntries(TRANSFORMS.map(({ rule }, n) => [`t${n}`, [rule]])) },
  base: {
    status: 422,
    message: { en: 'No', es: 'Que no' },
    labels: { name: { en: 'Name', es: 'Nombre' } },
    rules: { name: 'required' },
  },
  heir: {
    extends: shop('base'),
    cast: true,
    rules: {
      contact: `${shop('customer')}.rules.email|alias:mail`,
      prices: 'object',
      'prices.*': 'number',
      'grid.*.*': 'boolean',
    },
  },
  parts: {
    unknown: 'reject',
    params: { id: 'integer' },
    query: { n: 'integer' },
    headers: { 'X-Key': 'required|trim|min:2' },
  },
  custom: { rules: { a: 'shout|later:A', b: 'boom', c: 'from_indicative' } },
};

/** The source of the host's options. `load` is the source of a `require` that finds the package's dependencies. */
export const optionsSource = (load = 'require') => `(() => {
  const { defineRule } = require('strapi-plugin-request-validator');
  const recipe = {};
  ((module) => { ${blocksOf('docs/recipes.md', 'js')[0]} })(recipe);
  ${load}('indicative/validator').extend('fromIndicative', { async: false, validate: (data, field) => data.tip[field] !== 'no' });
  return {
    errorFormat: 'classic',
    locales: ['en', 'pt-BR', 'es', 'indicative'],
    limits: { errors: 5000 },
    rules: {
      ...recipe.exports,
      shout: defineRule({ transform: (value) => String(value).toUpperCase() }),
      later: defineRule({ async: true, test: async (value, [wanted]) => value === wanted }),
      boom: defineRule({ test() { throw Object.assign(new Error('secret'), { status: 400, expose: true }); } }),
    },
  };
})()`;

const route = (name, config = {}, path = `/${name}`) => ({
  method: 'POST',
  path,
  handler: 'shop.echo',
  config: { validate: shop(name), ...config },
});

export const ROUTES = [
  ...[
    'signup',
    'change_password',
    'profile',
    'post',
    'customer',
    'page',
    'search',
    'delivery',
    'rules',
    'transforms',
    'heir',
    'custom',
  ].map((name) => route(name)),
  route('profile', { validate_partial: true }, '/profile-update'),
  route('post', { validate_partial: true }, '/post/:id'),
  route('parts', {}, '/parts/:id'),
];

export const ECHO = `(ctx) => { ctx.body = { body: ctx.request.body, query: ctx.query, params: ctx.params, validated: ctx.state.validated }; }`;

/** `host()` gives `{ target, prefix, signedIn, postId }`: alice has the password `alicepass`, and there are posts `a` in `news` (that one) and in `tech`. */
export function languageSuite(host) {
  const post = (path, body, headers = {}) =>
    request(host().target)
      .post(host().prefix + path)
      .set(headers)
      .send(body);
  const errorsOf = async (...args) => brief((await post(...args)).body.data);
  async function passed(...args) {
    const { status, body } = await post(...args);
    expect([status, body.data]).toEqual([200, undefined]);
    expect(body.validated).toMatchObject({ body: body.body, query: body.query, params: body.params });
    return body;
  }

  test('every rule passes its good values and fails its bad ones', async () => {
    await passed('/rules', valuesBody('good'));
    const bad = valuesBody('bad');
    const fields = Object.entries(bad).flatMap(([key, items]) => items.map((_, index) => `${key}.${index}.v`));
    expect((await post('/rules', bad)).body.data.map(({ field }) => field)).toEqual(fields);
  });

  test('the controller gets the output of every transform', async () => {
    const side = (n) => Object.fromEntries(TRANSFORMS.map(({ pairs }, index) => [`t${index}`, pairs[0][n]]));
    expect((await passed('/transforms', side(0))).body).toEqual(side(1));
  });

  test('sign-up looks up the transformed address, and refuses extra keys', async () => {
    const good = {
      username: ' carol ',
      email: ' Carol@Example.com',
      password: 'Long-enough-1',
      password_confirmation: 'Long-enough-1',
      terms: 'on',
    };
    const { body } = await passed('/signup', good);
    expect(body).toMatchObject({ username: 'carol', email: 'carol@example.com' });
    expect(body).not.toHaveProperty('terms');
    expect(await errorsOf('/signup', { ...good, email: ' ALICE@example.com ', password: 'short', role: 1 })).toEqual([
      'email/available',
      'password/password',
      'password/confirmed',
      'role/unknown',
    ]);
  });

  test('password change', async () => {
    const body = { currentPassword: 'alicepass', password: 'Long-enough-1', passwordConfirmation: 'Long-enough-1' };
    await passed('/change_password', body, host().signedIn);
    expect(
      await errorsOf(
        '/change_password',
        { ...body, currentPassword: undefined, passwordConfirmation: 'x' },
        host().signedIn,
      ),
    ).toEqual(['currentPassword/validPassword', 'passwordConfirmation/same']);
  });

  test('partial update', async () => {
    expect((await passed('/profile', { name: ' A ', admin: true })).body).toEqual({ name: 'A', language: 'en' });
    expect((await passed('/profile-update', { bio: 'Hi' })).body).toEqual({ bio: 'Hi' });
    expect(await errorsOf('/profile-update', { name: '' })).toEqual(['name/required']);
    expect(await errorsOf('/profile', { bio: 'Hi' })).toEqual(['name/required']);
  });

  test('slug unique per category', async () => {
    await passed('/post', { slug: 'A', category: 'sport' });
    await passed(`/post/${host().postId}`, { slug: 'a' });
    expect(await errorsOf('/post', { slug: 'A', category: 'news' })).toEqual(['slug/available']);
    expect(await errorsOf(`/post/${host().postId}`, { category: 'tech' })).toEqual(['slug/available']);
  });

  test('conditional fields', async () => {
    expect((await passed('/customer', { kind: 'person', cpf: '529.982.247-25', email: 'a@b.c' })).body.cpf).toBe(
      '52998224725',
    );
    expect(await errorsOf('/customer', { kind: 'company', cpf: '52998224725' })).toEqual([
      'cpf/invalidWhen',
      'cnpj/requiredWhen',
      'phone/requiredWithoutAll',
    ]);
  });

  test('variants', async () => {
    const blocks = [
      { __component: 'shared.quote' },
      { __component: 'shared.link', url: 'x' },
      { __component: 'other' },
    ];
    expect(await errorsOf('/page', { blocks })).toEqual([
      'blocks.0.text/required',
      'blocks.1.url/url',
      'blocks.2.__component/in',
    ]);
  });

  test('pagination', async () => {
    expect((await passed('/search?page=2&tags=a,b')).query).toEqual({ page: 2, size: 25, tags: ['a', 'b'] });
    expect(await errorsOf('/search?page=0&size=x')).toEqual([
      'query:page/min',
      'query:size/integer',
      'query:size/range',
    ]);
  });

  test('params and headers', async () => {
    const { params, validated } = await passed('/parts/7?n=1', {}, { 'X-Key': 'ab' });
    expect([params.id, validated.headers['x-key']]).toEqual([7, 'ab']);
    expect(await errorsOf('/parts/x?other=1', {})).toEqual([
      'query:other/unknown',
      'params:id/integer',
      'headers:x-key/required',
    ]);
  });

  test('extends, a reused field, alias, cast and wildcards', async () => {
    const { body } = await passed('/heir', { name: 'n', mail: 'a@b.c', prices: { eur: '1.5' }, grid: [['1', 0]] });
    expect(body).toEqual({ name: 'n', contact: 'a@b.c', prices: { eur: 1.5 }, grid: [[true, false]] });
    const answer = await post('/heir', { mail: 'x', prices: { eur: 'x' }, grid: [[2]] });
    expect([answer.status, answer.body.error]).toEqual([422, 'Unprocessable Entity']);
    expect(brief(answer.body.data)).toEqual([
      'name/required',
      'contact/email',
      'prices.eur/number',
      'grid.0.0/boolean',
    ]);
  });

  test.each([
    ['fr', 'No', 'Name is required'],
    ['de, es-MX;q=0.9, en;q=0.1', 'Que no', 'Nombre es obligatorio'],
    ['pt', 'No', 'Name é obrigatório'],
    ['indicative', 'No', 'required validation failed on name'],
  ])('Accept-Language: %s', async (language, top, message) => {
    const { body, headers } = await post('/heir', {}, { 'Accept-Language': language });
    expect([body.message, body.data[0].message]).toEqual([top, message]);
    expect(headers.vary).toContain('Accept-Language');
  });

  test('custom rules: sync, async, transforms and Indicative’s extend', async () => {
    await passed('/delivery', { day: '2027-01-04' });
    expect((await post('/delivery', { day: '2027-01-03' })).body.data[0].message).toBe('day must be a weekday');
    expect((await passed('/custom', { a: 'a' })).body).toEqual({ a: 'A' });
    expect(await errorsOf('/custom', { a: 'b', c: 'no' })).toEqual(['a/later', 'c/fromIndicative']);
  });

  test('a custom rule that throws is a 500 that tells nothing', async () => {
    const { status, text } = await post('/custom', { b: 1 });
    expect(status).toBe(500);
    expect(text).not.toContain('secret');
  });
}
