import Koa from 'koa';
import { koaBody } from 'koa-body';
import request from 'supertest';
import { compile } from '../../server/src';
import { createValidate } from '../../server/src/koa';
import { brief, failures, ref, registryOf } from '../support/verdicts';

describe('a rule sees another field as its type rule does', () => {
  test.each(['true', '1'])('required_when:company,%s', (value) => {
    const rules = { company: 'boolean', vat: `required_when:company,${value}` };
    const asks = (company) => failures(rules, { company }).length > 0;
    expect([true, 1, '1', 'true', false, 0, '0', null].filter(asks)).toEqual([true, 1, '1', 'true']);
  });

  test('numbers, in every rule with a condition', () => {
    const rules = { n: 'float', a: 'required_when:n,1.50', b: 'required_unless:n,1.5', c: 'invalid_when:n,1.5' };
    expect(failures(rules, { n: '01.500', c: 1 })).toEqual(['a/requiredWhen', 'c/invalidWhen']);
    expect(failures({ ...rules, n: 'string' }, { n: '01.500', c: 1 })).toEqual(['b/requiredUnless']);
  });

  test('same and different, whichever field has the type', () => {
    const rules = { n: 'integer', a: 'same:n', b: 'different:n' };
    expect(failures(rules, { n: '5', a: '5', b: '6' })).toEqual([]);
    expect(failures(rules, { n: '5', a: 5, b: '5.0' })).toEqual(['b/different']);
  });

  test('by any path, in a case of variants, and under each root of a shared validator', () => {
    const line = { rules: { x: 'required_when:/on,true' } };
    const registry = registryOf({
      line,
      typed: { rules: { on: 'boolean', 'l.*': ref('line') } },
      text: { rules: { on: 'string', 'l.*': ref('line') } },
      dotted: { rules: { 'l.*.o.on': 'boolean', 'l.*.x': 'required_when:l.*.o.on,true' } },
      extra: { rules: { 'l.*.x': 'required_when:o.on,true' } },
      cased: { rules: { 'o.on': 'boolean' }, variants: { by: 'kind', cases: { a: ref('extra') } } },
    });
    const body = { on: '1', kind: 'a', o: { on: 1 }, l: [{ o: { on: 1 } }] };
    const asks = (name) => brief(registry.get(ref(name)).validateSync(body).errors).join() === 'l.0.x/requiredWhen';
    expect(['typed', 'text', 'dotted', 'cased'].filter(asks)).toEqual(['typed', 'dotted', 'cased']);
  });

  test('and so does the exported schema', () => {
    const schema = compile({ rules: { on: 'boolean', x: 'required_when:on,true' } }).toJSONSchema();
    expect(schema.allOf[0].if.properties.on.enum).toEqual(['true', true, '1', 1]);
  });
});

test('boolean takes a checkbox’s "on" in a form and a query, and not in JSON', async () => {
  const rules = { news: 'boolean', mail: 'required_when:news,true' };
  const app = new Koa()
    .use(koaBody({ multipart: true }))
    .use(createValidate()({ cast: true, rules, query: { all: 'boolean' } }))
    .use((ctx) => (ctx.body = { ...ctx.request.body, ...ctx.query }));
  const post = () => request(app.callback()).post('/?all=on');
  const output = { news: true, mail: 'x', all: true };
  await post().type('form').send('news=on&mail=x').expect(200, output);
  await post().field('news', 'on').field('mail', 'x').expect(200, output);
  await post()
    .type('form')
    .send('news=on')
    .expect(400, /requiredWhen/);
  await post()
    .send({ news: 'on', mail: 'x' })
    .expect(400, /boolean/);
});

describe('a reused field', () => {
  const order = {
    labels: { lines: 'Lines', 'lines.*.from': 'Start', 'lines.*.to': 'End' },
    rules: { lines: 'array|max:1', 'lines.*.from': 'integer', 'lines.*.to': 'gt:lines.*.from', 'ship.zip': 'required' },
  };
  const judge = (v, body) => registryOf({ order, v }).get(ref('v')).validateSync(body).errors ?? [];
  const lines = `${ref('order')}.rules.lines`;

  test('brings its children and labels, and their arguments follow it', () => {
    const errors = judge({ rules: { 'a.*.rows': lines } }, { a: [{ rows: [{ from: 2, to: 1 }, {}] }] });
    expect(errors.map(({ field, message }) => [field, message])).toEqual([
      ['a.0.rows', 'Lines must have at most 1 item'],
      ['a.0.rows.0.to', 'End must be greater than Start'],
    ]);
  });

  test('gives way to a child or a label that is written beside it', () => {
    const v = { labels: { rows: 'Rows' }, rules: { rows: lines, 'rows.*.from': 'float' } };
    expect(judge(v, { rows: [{ from: 0.5 }, {}] }).map(({ message }) => message)).toEqual([
      'Rows must have at most 1 item',
    ]);
  });

  test('may have only children', () => {
    expect(brief(judge({ rules: { to: `${ref('order')}.rules.ship` } }, { to: {} }))).toEqual(['to.zip/required']);
  });

  test('may be one that holds it', () => {
    const rules = { menu: 'array', 'menu.*.name': 'required', 'menu.*.sub': `${ref('v')}.rules.menu` };
    const menu = [1, 2, 3, 4].reduce((sub) => [{ name: 'a', sub }], [{}]);
    expect(brief(judge({ rules }, { menu }))).toEqual(['menu.0.sub.0.sub.0.sub.0.sub.0.name/required']);
  });
});
