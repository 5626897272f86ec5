import fc from 'fast-check';
import { extend as extendSanitizer, sanitize } from 'indicative/sanitizer';
import { extend, validateAll, validations } from 'indicative/validator';
import { createRequire } from 'module';
import { isIPv6 } from 'net';
import { compile, parseRule } from '../../server/src';
import { showsNothing } from '../../server/src/language/characters';
import { camelCase } from '../../server/src/language/names';
import { isHollow } from '../../server/src/language/values';
import { check } from '../support/property';
import { brief, problemsOf } from '../support/verdicts';
import { VALUES } from './values';

const shipped = Object.keys(validations);

const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
const joined = (...parts) => fc.tuple(...parts).map((pieces) => pieces.join(''));
const twoDigits = (max) => fc.nat(max).map((n) => String(n).padStart(2, '0'));
const listed = VALUES.flatMap(({ good = [], bad = [] }) => [...good, ...bad]);

const simple = fc.constantFrom(undefined, null, '', ' ', 'a', 'b', '2', 2, 0, 1, true, false, 'true', [], {}, ['a']);
const anyValue = fc
  .oneof(
    simple,
    fc.constantFrom(
      ...listed.filter((v) => v === undefined || JSON.stringify(v) === JSON.stringify(structuredClone(v))),
    ),
    fc.jsonValue({ maxDepth: 1 }),
    fc.integer({ min: -3, max: 12 }),
    textOf('1', '2', '0', '.', '-', 'e', ' '),
    textOf('a', 'b', 'Z', '1', ',', ' ', '🌵'),
    joined(textOf('a', '.', '+'), fc.constant('@'), textOf('a', '1', '.', '-', 'b'.repeat(31))),
    joined(
      fc.constantFrom('http://', 'https://', 'ftp://'),
      textOf('www.', 'ab', '.', 'com', '/', ':1', 'localhost', ' '),
    ),
    joined(
      fc.constantFrom('2019-', '2020-', '2999-'),
      twoDigits(13),
      fc.constant('-'),
      twoDigits(32),
      fc.constantFrom('', 'T10:00:00Z'),
    ),
    fc.ipV4(),
    fc.ipV6(),
  )
  .map((v) => (v === undefined ? v : JSON.parse(JSON.stringify(v))));

const WHOLE_URL = /^https?:\/\/((\w+\.)+[a-z]{2,}|localhost)(:\d{1,4})?(\/[^\s"<>]*)?$/;

const isContainer = (v) => typeof v === 'object' && v !== null;
const isCoerced = (v) => isContainer(v) || typeof v === 'boolean';
const isText = (v) => typeof v === 'string';
const isOddNumber = (v) => isText(v) && (/^\s*0[xob]/i.test(v) || Math.abs(Number(v)) === Infinity);
const hasAstral = (v) => isText(v) && [...v].length !== v.length;
/** Indicative reads a date without a time in the server's zone, so the days around the one compared with are left out. */
const isLooseDate = (v) => {
  if (v === undefined || v === null || v === '') return false;
  const day = isText(v) && /^(\d{4}-\d\d-\d\d)(T[01]\d:[0-5]\d:[0-5]\dZ)?$/.exec(v)?.[1];
  return !day || /^20(19-12-3|20-01-01)/.test(day) || !new Date(day).toJSON()?.startsWith(day);
};
const differsByText = (v, text) =>
  isContainer(v) || (!isText(v) && (String(v) === text) !== (Number(v) === Number(text)));

const isInvisible = ({ v }) => isText(v) && v.trim() !== '' && showsNothing(v);

/** Each rule that we share with Indicative, and the inputs on which we differ on purpose. */
const SHARED = {
  // Invisible text is missing, and an empty list does not stand in for another field.
  required: isInvisible,
  'required_if:a': isInvisible,
  'required_with_all:a,b': isInvisible,
  'required_with_any:a,b': isInvisible,
  'required_without_all:a,b': (body) => isInvisible(body) || [body.a, body.b].some(isHollow),
  'required_without_any:a,b': (body) => isInvisible(body) || [body.a, body.b].some(isHollow),
  string: null,
  boolean: null,
  array: null,
  object: null,
  alpha: null,
  alpha_numeric: null,
  'starts_with:a': null,
  'ends_with:b': null,
  'includes:a': null,
  'same:a': null,
  'different:a': null,
  // Scalars are compared by their text.
  'required_when:a,2': ({ a }) => differsByText(a, '2'),
  'in:a,2': ({ v }) => v === 2,
  'not_in:a,2': ({ v }) => v === 2 || isContainer(v),
  'equals:2': ({ v }) => differsByText(v, '2'),
  'not_equals:2': ({ v }) => differsByText(v, '2'),
  // Lengths are in code points.
  'min:2': ({ v }) => hasAstral(v),
  'size:2': ({ v }) => hasAstral(v),
  // White space counts too.
  'max:2': ({ v }) => hasAstral(v) || (isText(v) && v.trim() === ''),
  // Nothing is coerced, and numbers are finite and decimal.
  number: ({ v }) => isOddNumber(v),
  float: ({ v }) => isOddNumber(v),
  integer: ({ v }) => isOddNumber(v),
  'above:1': ({ v }) => isCoerced(v) || isOddNumber(v),
  'under:5': ({ v }) => isCoerced(v) || isOddNumber(v),
  'range:1,5': ({ v }) => isCoerced(v) || isOddNumber(v),
  'regex:^[a-z1]+$': ({ v }) => isCoerced(v),
  email: ({ v }) => isContainer(v),
  ipv4: ({ v }) => isContainer(v),
  'subset:a,b,1': ({ v }) => Array.isArray(v) && v.some(isCoerced),
  confirmed: ({ v, v_confirmation }) =>
    typeof v !== typeof v_confirmation && (isCoerced(v_confirmation) || String(v_confirmation).trim() === ''),
  // The whole string is the address, and its host is well-formed.
  url: ({ v }) => isContainer(v) || (/\.[a-z]{2}|localhost/i.test(v) && !WHOLE_URL.test(v)),
  // Dates are real ISO 8601 dates.
  date: ({ v }) => isText(v) && isLooseDate(v),
  'date_format:YYYY-MM-DD': ({ v }) => isLooseDate(v),
  'after:2019-12-31': ({ v }) => typeof v !== 'number' && isLooseDate(v),
  'before:2019-12-31': ({ v }) => typeof v !== 'number' && isLooseDate(v),
  'after_offset_of:-5,years': ({ v }) => isLooseDate(v),
  'before_offset_of:5,years': ({ v }) => isLooseDate(v),
  // Six values accept.
  accepted: ({ v }) => ![true, 1, '1', 'true', 'yes', 'on', false, 0, '', null, undefined].includes(v),
  // JSON that parses to a falsy value is JSON.
  json: ({ v }) => isText(v) && /^\s*(-?0(\.0+)?(e-?\d+)?|-?\de-\d{3,}|false|null|"")\s*$/.test(v),
  // Indicative's pattern takes `1:2:3`, refuses `::1`, and needs exponential time on long input.
  ipv6: ({ v }) =>
    isContainer(v) || (isText(v) && v.includes(':') && !(isIPv6(v) && v.split(':').length === 8 && !v.includes('::'))),
  ip: (body) => SHARED.ipv6(body),
};

test('every rule that Indicative ships is compared', () => {
  expect(new Set(Object.keys(SHARED).map((rule) => camelCase(parseRule(rule).name)))).toEqual(new Set(shipped));
});

test.each(Object.entries(SHARED))('%s gives Indicative’s verdicts', async (rule, differs) => {
  const { validateSync } = compile({ rules: { v: [rule] } });
  const seen = new Set();
  const bodies = fc.record({ v: fc.oneof(simple, anyValue, anyValue), a: simple, b: simple, v_confirmation: simple });
  await check(
    fc.asyncProperty(bodies, async (body) => {
      fc.pre(!differs?.(body));
      const theirs = await validateAll({ ...body }, { v: rule }).then(
        () => true,
        () => false,
      );
      seen.add(theirs);
      expect(validateSync(body).valid).toBe(theirs);
    }),
    600,
  );
  expect(seen).toEqual(new Set([true, false]));
});

test.each(['trim', 'lower_case', 'upper_case', 'escape', 'plural', 'singular'])(
  '%s gives Indicative’s output',
  (rule) => {
    const { validateSync } = compile({ rules: { v: rule } });
    const text = textOf('<a href="x">', '</a>', '<b>', '<a', '>', ' ', 'Box', 'é', '&', 's');
    check(fc.property(text, (v) => void expect(validateSync({ v }).value).toEqual(sanitize({ v }, { v: rule }))));
  },
);

test.each([
  ['slug', ['Olá', 'Жил', 'straße', '&', '42', 'it’s', '€', '...']],
  ['strip_tags', ['<i class="x">', '</i>', '<b>', '<!-- a -->', 'Box', '&amp;', '1 < 2', '>']],
  ['strip_links', ['<a href="x">a b</a>', '<a> é </a>', '<b>', 'Box']],
])('%s gives Indicative’s output where that loses nothing', (rule, words) => {
  const { validateSync } = compile({ rules: { v: rule } });
  const text = fc.array(fc.constantFrom(...words)).map((some) => some.join(' '));
  check(fc.property(text, (v) => void expect(validateSync({ v }).value).toEqual(sanitize({ v }, { v: rule }))));
});

describe('what is added with Indicative’s extend', () => {
  extend('largerThan', {
    async: false,
    compile(args) {
      if (args.length !== 1) throw new Error('largerThan needs a field');
      return args;
    },
    validate: (data, field, args) => data.tip[field] > data.tip[args.shift()],
  });
  extend('isOwner', { async: true, validate: async (data, field) => data.tip[field] === data.original._ctx.user?.id });
  extendSanitizer('reverse', {
    sanitize: (data, field) => void (data.tip[field] = [...(data.tip[field] ?? '')].reverse().join('')),
  });

  test('judges, with its siblings and fresh arguments each time', () => {
    const { validateSync } = compile({ rules: { 'l.*.b': 'larger_than:a' } });
    const l = [
      { a: 1, b: 2 },
      { a: 1, b: 2 },
      { a: 3, b: 2 },
    ];
    expect(brief(validateSync({ l }).errors)).toEqual(['l.2.b/largerThan']);
  });

  test('may be async, and sees a `_ctx` that the client cannot forge', async () => {
    const { validate } = compile({ rules: { id: 'is_owner' } });
    expect((await validate({ id: 1 }, { user: { id: 1 } })).valid).toBe(true);
    expect((await validate({ id: 1, _ctx: { user: { id: 1 } } })).valid).toBe(false);
  });

  test('keeps a name that a built-in rule has taken since 0.1', () => {
    extend('phone', { async: false, validate: (data, field) => data.tip[field] === 'ours' });
    const { validateSync } = compile({ rules: { v: 'phone' } });
    expect(['ours', '+14155550123'].map((v) => validateSync({ v }).valid)).toEqual([true, false]);
    delete createRequire(require.resolve('indicative'))('indicative-rules').validations.phone;
  });

  test('transforms a copy', () => {
    const body = Object.freeze({ v: 'abc' });
    expect(compile({ rules: { v: 'reverse' } }).validateSync(body).value).toEqual({ v: 'cba' });
  });

  test('has its arguments checked at start-up', () => {
    expect(problemsOf(() => compile({ rules: { v: 'larger_than' } }))[0].message).toContain('largerThan needs a field');
  });
});

test('running Indicative’s sanitizers loads neither its executor nor lodash.set', () => {
  jest.isolateModules(() => {
    const advised = ['lodash.set', 'indicative-compiler'];
    for (const name of advised) jest.doMock(name, () => expect(name).toBe('never loaded'));
    const { validateSync } = require('../../server/src').compile({ rules: { v: 'escape|normalize_email' } });
    expect(validateSync({ v: 'A&B@example.com' }).value).toEqual({ v: 'a&amp;b@example.com' });
  });
});
