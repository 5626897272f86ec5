/** One form, one verdict: the same data as JSON, urlencoded, multipart and a query, through each parser. */
import fc from 'fast-check';
import Koa from 'koa';
import Koa2 from 'koa2';
import { compile } from '../../../server/src';
import { createValidate } from '../../../server/src/koa';
import { project } from '../../support/project';
import { brief } from '../../support/verdicts';
import { json, multipart, png, textNamedPng, urlencoded } from '../suite/forms';
import { PARSERS, start, startRoute } from './support';

const validate = createValidate();

/** The inputs of a form. `item` spells the index of a list of texts. */
function inputsOf(value, item = (index) => `[${index}]`, name = '') {
  if (typeof value === 'string') return [[name, value]];
  const ofTexts = Array.isArray(value) && value.every((inner) => typeof inner === 'string');
  return Object.entries(value).flatMap(([key, inner]) =>
    inputsOf(inner, item, name === '' ? key : name + (ofTexts ? item(key) : `[${key}]`)),
  );
}

const encode = (inputs) => new URLSearchParams(inputs).toString();
const numbers = (count) => Array.from({ length: count }, (_, index) => String(index));

describe.each(Object.entries(PARSERS))('%s', (parser, parsers) => {
  async function startFor(rules, App = Koa) {
    const { send, logged } = await start((router, handler) => {
      router.post('/', ...parsers(project({})), validate({ rules }), handler);
      router.get('/', validate({ query: rules }), handler);
    }, App);
    const outcome = ({ status, errors, body }, part) =>
      status === 200 ? body[part] : errors.length > 0 ? errors.map((error) => error.replace('query:', '')) : status;
    const body = async (request) => outcome(await send(request), 'body');
    const query = async (inputs) => outcome(await send({ method: 'GET', path: `/?${encode(inputs)}` }), 'query');
    const everyWay = (inputs) =>
      Promise.all([body(urlencoded(encode(inputs))), body(multipart(inputs)), query(inputs)]);
    return { body, query, everyWay, logged };
  }

  test('any nested value comes out as it went in', async () => {
    const { everyWay } = await startFor({ id: 'string' });
    const key = fc.constantFrom('a', 'b', 'city', 'año', 'x-y');
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 8, depthSize: 'medium' },
        fc.stringMatching(/^[a-z0-9 &=é[\].]{0,5}$/),
        fc.array(fc.stringMatching(/^[a-z]{1,2}$/), { minLength: 1, maxLength: 30, size: 'max' }),
        fc.array(tie('value'), { minLength: 1, maxLength: 2 }),
        fc.dictionary(key, tie('value'), { minKeys: 1, maxKeys: 2 }),
      ),
    }));
    const forms = fc.record({ data: value, b: value }).filter((data) => encode(inputsOf(data)).length < 12_000);
    await fc.assert(
      fc.asyncProperty(forms, fc.boolean(), async (data, appends) => {
        const inputs = inputsOf(data, appends ? () => '[]' : undefined);
        expect(await everyWay(inputs)).toEqual([data, data, data]);
      }),
      { seed: 15, numRuns: 40 },
    );
  });

  test.each([
    ['brackets', { 'address.zip': 'digits:4' }, 'address[zip]=abc', ['address.zip/digits']],
    ['dots', { 'lines.*.sku': 'alpha' }, 'lines[0].sku=a&lines[1].sku=2', ['lines.1.sku/alpha']],
    ['a list', { ids: 'required|array' }, 'ids[]=1&ids[]=2', { ids: ['1', '2'] }],
    ['a list of one', { ids: 'array' }, 'ids=1', { ids: ['1'] }],
    ['a list where a text belongs', { name: 'string' }, 'name[]=a', ['name/string']],
    ['a list with gaps', { 'l.*.a': 'required' }, 'l[70][a]=y&l[3][a]=x', { l: [{ a: 'x' }, { a: 'y' }] }],
    ['an index far out', { 'l.*': 'alpha' }, 'l[999999999]=a', { l: ['a'] }],
    ['an object with numbers for keys', { p: 'object', 'p.*': 'alpha' }, 'p[2031]=a', { p: { 2031: 'a' } }],
    ['nine levels', { 'a.b.c.d.e.f.g.h.i': 'integer' }, 'a[b][c][d][e][f][g][h][i]=x', ['a.b.c.d.e.f.g.h.i/integer']],
    ['a ticked checkbox after its hidden input', { ok: 'required|accepted' }, 'ok=0&ok=1', { ok: '1' }],
    ['an unticked one', { ok: 'required|accepted' }, 'ok=1&ok=0', ['ok/accepted']],
    ['one in a row', { 'l.*.ok': 'accepted' }, 'l[0][ok]=0&l[0][ok]=on', { l: [{ ok: 'on' }] }],
    ['a repeated text', { name: 'string' }, 'name=a&name=b', ['name/string']],
    ['a dot in a name without rules', { n: 'string' }, 'hub.mode=s&hub.a.b=t', { 'hub.mode': 's', 'hub.a.b': 't' }],
    ['brackets in a name without rules', { n: 'string' }, 'hub[mode]=s', { hub: { mode: 's' } }],
    ['too many levels', { a: 'object' }, `a${'[a]'.repeat(100)}=1`, ['a/limit']],
    ['ways to a prototype', { n: 'string' }, 'n=1&__proto__[p]=1&__proto__[__proto__][p]=1', { n: '1' }],
    ['one inside a field', { a: 'object' }, 'a[b]=1&a[__proto__][p]=1', { a: { b: '1' } }],
  ])('%s', async (_, rules, text, expected) => {
    const { everyWay } = await startFor(rules);
    expect(await everyWay([...new URLSearchParams(text)])).toEqual([expected, expected, expected]);
    expect({}.p).toBeUndefined();
  });

  test('the last of a boolean’s values counts', async () => {
    const { everyWay } = await startFor({ ok: 'boolean', no: 'boolean' });
    const inputs = [...new URLSearchParams('ok=0&ok=on&no=1&no=0')];
    const form = { ok: 'true', no: '0' };
    expect(await everyWay(inputs)).toEqual([form, form, { ok: true, no: false }]);
  });

  test('the library reads a FormData and a URLSearchParams as the route reads the form', async () => {
    const rules = { 'a.b': 'integer', ids: 'array', ok: 'boolean', 'l.*.sku': 'required|alpha' };
    const { body } = await startFor(rules);
    for (const text of ['a.b=1&ids=1&ok=0&ok=on&l[7][sku]=x&hub.mode=s', 'a[b]=x&l[0][sku]=1', 'a=1&a[b]=2']) {
      const params = new URLSearchParams(text);
      const data = new FormData();
      for (const [name, value] of params) data.append(name, value);
      const expected = await body(multipart([...params]));
      for (const form of [params, data]) {
        const { valid, value, errors } = compile({ rules }).validateSync(form);
        expect(valid ? value : brief(errors)).toEqual(expected);
      }
    }
  });

  test('no output has a way through constructor to a prototype', async () => {
    const { everyWay } = await startFor({ a: 'object' });
    const inputs = [...new URLSearchParams('a[b]=1&a[constructor][prototype][p]=1&constructor[prototype][p]=1')];
    expect(JSON.stringify(await everyWay(inputs))).not.toContain('prototype');
  });

  test('a name that is both a text and an object is refused', async () => {
    const { everyWay } = await startFor({ 'a.b': 'integer' });
    const outcomes = await everyWay([...new URLSearchParams('a=1&a[b]=2')]);
    expect(outcomes).toEqual([['a/object'], ['a/unknown'], ['a/unknown']]);
  });

  test.each([
    ['indices', (index) => `[${index}]`],
    ['[]', () => '[]'],
    ['repeats', () => ''],
  ])('a long list with %s is whole, or refused', async (spelling, item) => {
    for (const App of [Koa, Koa2]) {
      const { body, query, logged } = await startFor({ i: 'array', 'i.*': 'alpha_numeric' }, App);
      for (const count of [21, 150, 999, 1000, 1100]) {
        const data = { i: numbers(count) };
        const inputs = inputsOf(data, item);
        // Plain koa-body keeps neither the rest of the fields nor the text.
        // At the limit, only the shortest spelling leaves no room for more.
        const isCut = count > (spelling === 'repeats' ? 1000 : 999) && parser === 'koa-body';
        expect(await body(urlencoded(encode(inputs)))).toEqual(isCut ? 413 : data);
        expect(await body(multipart(inputs))).toEqual(data);
        if (count < 1000 || spelling !== 'indices') expect(await query(inputs)).toEqual(data);
      }
      expect([...new Set(logged)]).toEqual(parser === 'koa-body' ? [expect.stringContaining('includeUnparsed')] : []);
    }
  });

  test('files and texts of one list close up together', async () => {
    const { body } = await startFor({ 'l.*.photo': 'file:image', 'l.*.label': 'string' });
    const form = (last) =>
      multipart([
        ['l[2][photo]', png()],
        ['l[5][label]', 'b'],
        ['l[9][label]', 'c'],
        ['l[9][photo]', last],
      ]);
    expect(await body(form(png('c.png')))).toEqual({
      l: [{ photo: '<a.png>' }, { label: 'b' }, { label: 'c', photo: '<c.png>' }],
    });
    expect(await body(form(textNamedPng))).toEqual(['l.2.photo/file']);
  });

  test('JSON is never taken for a form', async () => {
    const { body } = await startFor({ a: 'object' });
    expect(await body(json({ 'a[b]': 1, c: { 0: 'x' } }))).toEqual({ 'a[b]': 1, c: { 0: 'x' } });
  });
});

describe('the query', () => {
  const get = (send, query) => send({ method: 'GET', path: `/?${query}` });

  test('is cast, and names without rules can still be read as Koa gave them', async () => {
    const read = (ctx) => (ctx.body = [ctx.query, ctx.query['page[size]'], ctx.query['ids[]'] ?? null]);
    const { send } = await startRoute([validate({ query: { ids: 'required', 'ids.*': 'integer' } }), read]);
    const { body } = await get(send, 'ids[]=1&ids[]=2&page[size]=5&hub.mode=on&x=1&x[y]=2');
    expect(body).toEqual([{ ids: [1, 2], page: { size: '5' }, 'hub.mode': 'on', x: '1', 'x[y]': '2' }, '5', null]);
  });

  test.each([
    ['querystring', 'page=3'],
    ['search', '?page=3'],
    ['url', '/?page=3'],
    ['query', { page: 3 }],
  ])('follows a later change of ctx.%s', async (key, value) => {
    const change = (ctx) => {
      const before = ctx.query;
      ctx[key] = value;
      ctx.body = [before, ctx.query];
    };
    for (const App of [Koa, Koa2]) {
      const { send } = await startRoute([validate({ query: { page: 'integer' } }), change], App);
      expect((await get(send, 'page=2')).body).toEqual([{ page: 2 }, { page: '3' }]);
    }
  });
});
