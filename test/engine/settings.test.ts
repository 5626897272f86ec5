import { compile } from '../../server/src';
import { isFormValue } from '../../server/src/engine/part';
import { acceptorOf } from '../export/support';
import { deepFreeze } from '../support/property';
import { brief, problemsOf, ref, registryOf } from '../support/verdicts';

const run = (validator, body, context) => compile(validator).validateSync(deepFreeze(body), context);

describe('blank', () => {
  test('nulls blank text at every level that has rules, and no deeper', () => {
    const rules = { qty: 'integer', day: 'date', 'o.a': 'string', 'l.*': 'nullable|integer', free: 'object' };
    const body = { qty: '', day: ' ', other: '\n', o: { a: '', b: '' }, l: ['', 1], free: { a: '' }, text: ' a' };
    expect(run({ blank: 'null', rules }, body).value).toEqual({
      ...body,
      qty: null,
      day: null,
      other: null,
      o: { a: null, b: null },
      l: [null, 1],
    });
    expect(run({ blank: 'keep', rules: { qty: 'integer' } }, body).value).toBe(body);
  });

  test('the rules see null, also where a transform left nothing', () => {
    const rules = { a: 'not_null', b: 'strip_tags|not_null', c: 'nullable|array', d: 'default:1' };
    expect(brief(run({ blank: 'null', rules }, { a: '', b: '<p></p>', c: '' }).errors)).toEqual([
      'a/notNull',
      'b/notNull',
    ]);
    expect(run({ blank: 'null', rules }, { d: '' }).value).toEqual({ d: null });
  });

  test('holds for the query, where a default comes first, and not for headers', () => {
    const validator = { blank: 'null', query: { page: 'default:1|integer', q: 'string' }, headers: { h: 'string' } };
    const result = run(validator, { a: '' }, { query: { page: '', q: '' }, headers: { h: '' } });
    expect(result).toEqual({ valid: true, value: { a: '' }, query: { page: 1, q: null }, headers: { h: '' } });
  });

  test('the schema takes blank text wherever null passes', () => {
    const accepts = acceptorOf(compile({ blank: 'null', rules: { 'l.*': 'nullable|email', a: 'not_null|string' } }));
    expect([{ l: [''] }, { a: '' }, { a: 'x' }].map(accepts)).toEqual([true, false, true]);
  });
});

describe('strict', () => {
  const rules = { n: 'integer', f: 'float', on: 'boolean', 'l.*': 'number', u: 'any_of:integer,email' };
  const text = { n: '123', f: '1.5', on: 1, l: ['1'], u: '1' };

  test('asks for the JSON type', () => {
    expect(brief(run({ strict: true, rules }, text).errors)).toEqual([
      'n/integer',
      'f/float',
      'on/boolean',
      'l.0/number',
      'u/anyOf',
    ]);
    expect(run({ strict: true, rules }, { n: 1, f: 1.5, on: false, l: [1], u: 1 }).valid).toBe(true);
    expect(run({ strict: true, rules }, { n: null, u: 'a@example.com' }).valid).toBe(true);
  });

  test('blank text fails once, unless it becomes null', () => {
    const validator = { strict: true, rules: { a: 'integer', b: 'required|boolean' } };
    expect(brief(run(validator, { a: '', b: '' }).errors)).toEqual(['a/integer', 'b/required']);
    expect(run({ ...validator, blank: 'null' }, { a: '', b: true }).value).toEqual({ a: null, b: true });
  });

  test('leaves a form and the query alone', () => {
    const validator = { strict: true, rules, query: { page: 'integer' } };
    expect(run(validator, { ...text, f: '', on: 'on' }, { mayBeList: isFormValue, query: { page: '1' } }).valid).toBe(
      true,
    );
  });
});

test('both are inherited, and a referenced validator follows unless it has its own', () => {
  const { validateSync, describe } = registryOf({
    base: { blank: 'null', strict: true },
    follows: { rules: { n: 'integer' } },
    own: { blank: 'keep', strict: false, rules: { n: 'integer' } },
    page: { extends: ref('base'), rules: { a: ref('follows'), b: ref('own') } },
  }).get(ref('page'));
  expect(brief(validateSync({ a: { n: '1' }, b: { n: '1' } }).errors)).toEqual(['a.n/integer']);
  expect(validateSync({ a: { n: '' }, b: { n: '' } }).value).toEqual({ a: { n: null }, b: { n: '' } });
  expect(describe().fields[1]).toMatchObject({ field: 'a.n', blank: 'null', strict: true });
});

test.each([
  [{ blank: null }, 'Expected a string: "keep" or "null".'],
  [{ blank: 'nul' }, 'Unknown setting for "blank" "nul".'],
  [{ strict: 'yes' }, '"strict" is true or false.'],
])('%j is a mistake', (validator, message) => {
  expect(problemsOf(() => compile(validator))[0].message).toBe(message);
});
