import Koa from 'koa';
import { compile, defineRule } from '../../server/src';
import { createValidate } from '../../server/src/koa';
import { serve } from '../support/koa';
import { memoryStore } from '../support/memory-store';
import { brief, problemsOf, ref, registryOf } from '../support/verdicts';

const outcome = ({ errors, warnings }) => [brief(errors), brief(warnings)];
const judge = (validator, body, options, context) => outcome(compile(validator, options).validateSync(body, context));
const DRAFT = { ruleFilter: (field, { tier }) => tier !== 'publish' };

describe('publish', () => {
  const validator = { rules: { title: 'string|max:5' }, publish: { title: 'min:3', 'seo.text': 'required' } };

  test('applies where there are no drafts, after the rules of its field', () => {
    expect(judge(validator, { title: 1, seo: {} })[0]).toEqual([
      'title/string',
      'title/max',
      'title/min',
      'seo.text/required',
    ]);
    expect(compile(validator).validateSync({})).toStrictEqual({ valid: true, value: {} });
  });

  test('a filter can spare a draft its rules, and the type that its children imply', () => {
    expect(judge(validator, { title: 'a', seo: 'x' })[0]).toEqual(['title/min', 'seo/object']);
    expect(judge(validator, { title: 'a', seo: 'x' }, {}, DRAFT)[0]).toEqual([]);
    expect(judge(validator, { title: 'abcdef' }, {}, DRAFT)[0]).toEqual(['title/max']);
  });

  test('has its own sometimes and nullable', () => {
    const lax = 'sometimes|nullable|required';
    for (const body of [{}, { a: null }]) {
      expect(judge({ rules: { a: lax }, publish: { a: 'required' } }, body)[0]).toEqual(['a/required']);
      expect(judge({ rules: { a: 'required' }, publish: { a: lax } }, body)[0]).toEqual(['a/required']);
    }
    expect(judge({ publish: { a: 'required' }, warn: { a: 'required' } }, {}, { partial: true })).toEqual([[], []]);
  });

  test('is in the schema and the example, and warn is not', () => {
    const { toJSONSchema, example, describe } = compile({
      rules: { a: 'nullable|string' },
      publish: { a: 'required' },
      warn: { a: 'max:0', 'b.c': 'required' },
    });
    expect(toJSONSchema()).toMatchObject({ required: ['a'], properties: { a: { type: 'string' } } });
    expect(JSON.stringify(toJSONSchema())).not.toMatch(/maxLength|"c"/);
    expect(example().a).toBe('example');
    expect(describe().fields[0].rules.map(({ tier }) => tier)).toEqual([undefined, undefined, 'publish', 'warn']);
  });
});

describe('warn', () => {
  test('is listed in either result, and reads the field by its type', () => {
    const { validateSync } = compile({ rules: { n: 'integer', t: 'string' }, warn: { n: { 'max:5': 'Many' } } });
    expect(validateSync({ n: '3' })).toStrictEqual({ valid: true, value: { n: '3' }, warnings: [] });
    expect(validateSync({ n: '6' }).warnings).toEqual([{ message: 'Many', validation: 'max', field: 'n' }]);
    expect(outcome(validateSync({ n: 6, t: 1 }))).toEqual([['t/string'], ['n/max']]);
  });

  test.each([
    [{ rules: { a: 'max:2' } }, { a: 'integer' }, { a: '99' }],
    [{ rules: { a: 'required' } }, { a: 'nullable|sometimes' }, {}],
    [{ rules: { 'a.b': 'string' } }, { a: 'object' }, { a: 1 }],
    [{ rules: {} }, { 'a.b': 'string' }, { a: 1 }],
    [{ rules: { a: 'object' }, unknown: 'strip' }, { 'a.b': 'string' }, { a: { b: 1, c: 2 } }],
    [{ rules: { 'a.b': 'string' }, unknown: 'reject' }, { 'a.*': 'string' }, { a: { c: 2 } }],
    [{ rules: { 'a.*': 'string' } }, { 'a.b': 'string' }, { a: ['x'] }],
    [{ rules: { a: [] }, cast: true }, { a: 'integer' }, { a: '1' }],
  ])('changes neither verdict nor output: %j with %j', (validator, warn, body) => {
    const { warnings, ...result } = compile({ ...validator, warn }).validateSync(body);
    expect(result).toEqual(compile(validator).validateSync(body));
  });

  test('its limits refuse nothing, and leave the rules running', () => {
    const validator = { rules: { l: 'array', z: 'required' }, warn: { 'l.*': 'string' } };
    const limits = { errors: 3 };
    expect(judge(validator, { l: [1, 1, 1, 1] }, { limits })).toEqual([
      ['z/required'],
      ['l.0/string', 'l.1/string', '/limit'],
    ]);
    const tree = registryOf({ t: { warn: { t: ref('t'), n: 'string' } } }, { limits: { depth: 2 } }).get(ref('t'));
    expect(outcome(tree.validateSync({ t: { n: 1, t: { t: { n: 1 } } } }))).toEqual([[], ['t.n/string']]);
  });

  test('lookups and async rules warn, and keep no rule from being asked', async () => {
    const options = {
      store: memoryStore({ post: [{ id: 1, slug: 'a', title: 'a' }] }),
      rules: { nice: defineRule({ async: true, test: async () => false }) },
    };
    const { validate } = compile(
      { rules: { slug: 'unexists:slug,post' }, warn: { slug: 'nice', title: 'unexists:title,post' } },
      options,
    );
    expect(outcome(await validate({ slug: 'a', title: 'a' }))).toEqual([
      ['slug/unexists'],
      ['slug/nice', 'title/unexists'],
    ]);
    expect(outcome(await validate({ title: 'a' }))).toEqual([[], ['title/unexists']]);
  });

  test.each([3, 30])('%i values past the limit on lookups are a warning', async (length) => {
    const options = { store: memoryStore({ post: [{ id: 1 }] }), limits: { lookups: 2 } };
    const l = Array.from({ length }, (_, index) => index);
    expect(outcome(await compile({ warn: { 'l.*': 'exists:id,post' } }, options).validate({ l }))).toEqual([
      [],
      ['/limit'],
    ]);
  });

  test('a rule that gets no answer is logged, and its field is unchecked', async () => {
    const log = jest.spyOn(console, 'warn').mockImplementation(() => {});
    const rules = { down: defineRule({ async: true, test: () => Promise.reject(new Error('No route')) }) };
    const result = await compile({ warn: { a: 'down' } }, { rules }).validate({ a: 1 });
    expect(outcome(result)).toEqual([[], ['a/unchecked']]);
    expect(log).toHaveBeenCalledWith(expect.stringContaining('No route'));
    log.mockRestore();
  });

  test.each(['trim', 'omit', 'alias:b', 'valid_password'])('%s is a mistake', (rule) => {
    expect(problemsOf(() => compile({ warn: { a: rule } }))[0].message).toContain('cannot go in "warn"');
  });

  test('a handler finds them in ctx.state.validated', async () => {
    const app = new Koa();
    app.use((ctx, next) => Object.assign(ctx.request, { body: { a: 1 } }) && next());
    app.use(createValidate()({ warn: { a: 'string' } })).use((ctx) => (ctx.body = ctx.state.validated.warnings));
    expect(brief(await (await fetch(await serve(app))).json())).toEqual(['a/string']);
  });
});

test('both follow extends, references and variants', () => {
  const registry = registryOf({
    seo: { rules: { title: 'trim|string' }, publish: { title: 'required' }, warn: { text: 'required' } },
    base: { warn: { a: 'required', b: 'required' }, labels: { a: 'A' } },
    zone: { variants: { by: 'type', cases: { seo: ref('seo') } } },
    page: { extends: ref('base'), rules: { seo: ref('seo'), z: ref('zone') }, warn: { b: [], soft: ref('zone') } },
  });
  const { validateSync } = registry.get(ref('page'));
  const body = { seo: {}, z: { type: 'seo' }, soft: { type: 'seo' } };
  const warnings = ['seo.text/required', 'z.text/required', 'a/required', 'soft.title/required', 'soft.text/required'];
  expect(outcome(validateSync(body))).toEqual([['seo.title/required', 'z.title/required'], warnings]);
  expect(outcome(validateSync(body, DRAFT))).toEqual([[], warnings]);
  const soft = { type: 'seo', title: ' a ' };
  expect(validateSync({ soft })).toMatchObject({ value: { soft }, warnings: [{ message: 'A is required' }, {}] });
  expect(outcome(validateSync({ a: 1, soft: { type: [] } }))).toEqual([[], ['soft.type/string']]);
});
