import fc from 'fast-check';
import { compile, ConfigError, defineRule } from '../../server/src';
import { isBlank, isDate } from '../../server/src/language/values';
import { TRANSFORMS, VALUES } from '../rules/values';
import { memoryStore } from '../support/memory-store';
import { check } from '../support/property';
import { ref, registryOf, warningsOf } from '../support/verdicts';

const store = memoryStore({ plan: [{ id: 1, code: 'gold', owner: 1 }] });
const warningsFor = (validator, others) =>
  warningsOf(() => registryOf({ v: validator.rules ? validator : { rules: validator }, ...others }, { store }));

test.each(
  [
    // A name that leads nowhere.
    [{ password: 'string', again: 'same:pasword' }, 'reads "pasword", which is not declared', 'password'],
    [{ kind: [], a: 'required_when:knid,x' }, 'add "knid": []', 'kind'],
    [{ a: 'required_with_any:a2,zzz', a2: [] }, 'reads "zzz"'],
    [{ 'l.*.from': [], 'l.*.to': 'gt:l.*.form' }, 'reads "l.*.form"', 'l.*.from'],
    [{ kind: [], 'o.a': 'required_if:kind' }, 'reads "kind"', '/kind'],
    [{ 'o.a': 'required_if:/kind' }, 'add "kind": []'],
    [{ a: 'same:b', c: [] }, 'reads "b"'],
    [{ a: 'after:next_week' }, 'reads "next_week"'],
    [{ a: 'same:_ctx.usr.id' }, 'holds only "user", "params", "query", "headers" and "state"', '_ctx.user.id'],
    [{ '_ctx.session.a': 'required' }, 'holds only "user", "params"'],
    [{ a: 'exists:code,plan,scope=owner:onwer', owner: [] }, 'reads "onwer"', 'owner'],
    [{ a: 'exclude_when:knid,x', kind: [] }, 'reads "knid"', 'kind'],
    [{ a: 'different:a' }, 'names its own field'],
    [{ 'items[].sku': 'required' }, 'is one key here', 'items.*'],
    // A default.
    [{ n: 'integer|max:5|default:10' }, 'fails the field\'s own rule "max:5"'],
    [{ n: 'default:M|lower_case|in:s,l' }, 'own rule "in:s,l"'],
    [{ n: 'string|default:25' }, 'read as JSON'],
    [{ n: 'default:x', 'n.*': 'string' }, 'not the array'],
    [{ n: 'sometimes|default:1' }, 'never applies'],
    [{ n: 'default:1|default:2' }, 'comes first'],
    [{ 'n.*': 'default:1' }, 'never applies'],
    // Bounds.
    [{ a: 'min:9|max:5' }, 'No value passes both "min:9" and "max:5"'],
    [{ a: 'float|gt:5|lte:5' }, 'No value passes'],
    [{ a: 'integer|above:1|under:2' }, 'No whole number'],
    [{ a: 'range:1,9|multiple_of:10' }, 'No multiple of 10'],
    [{ a: 'range:9007199254740993,9007199254740992' }, 'No number is from'],
    [{ a: 'number|max:-1' }, 'No value passes'],
    [{ a: 'number|min:-5' }, 'refuses the negative', 'float'],
    [{ a: 'object|min:3|max:2' }, 'No value passes'],
    [{ a: 'digits:4|min:1000' }, 'No value passes'],
    [{ a: 'uuid|max:32' }, 'No value passes'],
    [{ a: 'password:12|max:10' }, 'No value passes'],
    [{ a: 'after:2030-01-01|before:2020-01-01' }, 'No value passes'],
    [{ a: 'after:today|before_offset_of:18,years' }, 'No value passes'],
    [{ a: 'time|after:17:00|before:09:00' }, 'No value passes'],
    [{ a: 'gt:b|lt:b', b: [] }, 'No value passes'],
    [{ a: 'required|prohibited' }, 'No value passes'],
    [{ rules: { a: 'max:5' }, publish: { a: 'min:9' } }, 'No value passes'],
    [{ a: 'min:0' }, 'holds for every length'],
    [{ a: 'file:image|max:2048' }, 'not kilobytes', 'max_size:2048kb'],
    [{ a: 'date|max:2030' }, 'characters of a date', 'before_or_equal'],
    // Types.
    [{ a: 'string|array' }, 'cannot judge a field that has "string"'],
    [{ a: 'integer|email' }, 'cannot judge a field that has "integer"'],
    [{ a: 'email|integer' }, 'cannot judge a field that has "email"'],
    [{ a: 'boolean|max:1' }, 'cannot judge'],
    [{ a: 'integer|in:a,b' }, 'cannot judge'],
    [{ a: 'array|in:a,b' }, 'put it on "a.*"', 'subset'],
    [{ a: 'split|email' }, 'has "split"'],
    [{ a: 'max:3', 'a.b': [] }, 'To count its keys, add "object"'],
    [{ a: 'array|different:b', b: [] }, 'cannot judge'],
    [{ s: 'date', e: 'date|gte:s' }, 'cannot judge a field that has "date"', 'after_or_equal'],
    [{ s: 'date', e: 'lt:s' }, 'cannot compare with "s"', 'before'],
    [{ s: 'boolean', e: 'after:s' }, 'cannot compare with "s"'],
    [{ s: 'time', e: 'date|after:s' }, 'cannot be compared with the times of day of "s"'],
    [{ a: 'date_format:HH:mm|after:today' }, 'holds times of day'],
    [{ a: 'date_format:DD/MM|after:today' }, 'has no year'],
    [{ a: 'array|trim' }, 'changes only text'],
    [{ a: 'split|lower_case' }, 'changes only text'],
    // Values.
    [{ a: 'lower_case|not_in:Admin' }, 'never sees "Admin"'],
    [{ a: 'in:a,b|min:2' }, 'No value passes'],
    [{ kind: 'in:person,company', a: 'required_when:kind,compnay' }, '"kind" is never "compnay"', 'company'],
    [{ on: 'boolean', a: 'invalid_when:on,yes' }, '"on" is never "yes"'],
    [{ tags: 'array', a: 'required_when:tags,x' }, 'compares one value'],
    [{ rules: { t: 'in:a' }, variants: { by: 't', cases: { b: ref('other') } } }, '"t" is never "b"'],
    [{ rules: { type: 'in:b' }, variants: { by: 'tpye', cases: { b: ref('other') } } }, 'goes by "tpye"', 'type'],
    // distinct.
    [{ 'lines.*.sku': 'distinct' }, 'Put "distinct:sku" on "lines"'],
    [{ 'lines.*.sku': 'distinct:strict' }, 'Put "distinct:sku" on "lines"'],
    [{ a: 'string|distinct' }, 'cannot judge'],
    [{ l: 'distinct:suk', 'l.*.sku': [] }, 'finds no "suk"', 'sku'],
    [{ l: 'distinct:sku', 'l.*': 'string' }, 'finds no "sku"'],
    // Idle rules.
    [{ a: 'nullable|not_null' }, 'never fails'],
    [{ a: 'sometimes|present' }, 'never fails'],
    [{ a: 'alias:a' }, 'own key'],
    [{ a: ['regex:[a-z]*'] }, 'matches every text'],
    [{ a: ['regex:^\\p{L}+$'] }, 'flag "u"'],
    [{ a: ['not_regex:\badmin'] }, 'backspace'],
    [{ a: ['regex:#^a$#'] }, 'matches nothing'],
    [{ a: ['not_regex:/-|-/'] }, 'write (?:/-|-/)'],
    [{ a: ['not_regex:/\\.\\.|%2e|\\.\\./'] }, 'read as delimiters'],
    [{ a: ['regex:/news/|/blog/'] }, 'read as delimiters'],
    [{ a: 'digits:0' }, 'No value'],
  ].map(([v, text, hint]) => ({ v, text, hint })),
)('$v: $text', ({ v, text, hint }) => {
  const warnings = warningsFor(v, { other: { rules: {} } });
  expect(warnings).toEqual([
    expect.stringMatching(/validators\.json:\d+:\d+: validator "api\.x\.config\.validators\.v"/),
  ]);
  expect(warnings[0]).toContain(text);
  expect(/Did you mean "(.*)"\?$/.exec(warnings[0])?.[1]).toBe(hint);
});

test.each([
  { a: 'same:x', x: [] },
  { a: 'confirmed|required_if:_ctx.user.role|gt:_ctx.params.n' },
  { a: 'available:code,plan,scope=owner' },
  { 'l.*.a': 'required_if:b', 'l.*.b': [], 'l.*.c': 'gte:l.0.c', 'tags.*': 'different:l2', l2: [] },
  { a: 'required_if:m.x', m: 'object', 'm.*': 'string' },
  { a: 'string|integer|min:0|max:0', b: 'max:5|integer', c: 'boolean|accepted', d: 'integer|in:1,2|regex:^1' },
  { a: 'default:5|integer|max:5', b: 'default:a,b|split|array', c: 'default:null|email', d: 'default: X|trim|alpha' },
  { a: 'default:{}', 'a.b': 'required' },
  { a: 'default:x|trim|any_of:string,array|not_in:y', 'a.*': 'string' },
  { a: 'trim|split|array|distinct', 'l.*.tags': 'array|distinct', m: 'distinct:sku' },
  { a: 'in:a,b,c|not_in:c', b: 'digits:4|under:100', c: 'date|max:10', d: 'file|max:3' },
  { a: 'date_format:YYYY|gte:2000', b: 'integer|after:2020-01-01' },
  { a: 'after_or_equal:2030-01-01|before_or_equal:2030-01-01', b: 'float|above:1|under:2' },
  { a: 'nullable|required', b: 'sometimes|required', c: ['regex:^[a-z]*$'], d: ['regex:/^\\p{L}/u'] },
  { n: 'integer|min:1', a: 'required_when:n,1,2', on: 'boolean', b: 'required_unless:on,0' },
  { 'a.*.users': 'distinct:name', 'b.*.o.users': 'distinct:address.city' },
  { a: ['not_regex:(?:/-|-/)', 'not_regex:/^-|-$/', 'regex:/a|b/i', 'regex:/^https?://x/', 'not_regex:/^/|/$/'] },
  { a: ['regex:/admin/', 'regex:/(a|b)|a/', 'not_regex:/a\\/|\\/b/', 'regex:/image/png|image/gif/', 'regex:/a\\|a/'] },
  { rules: { a: 'min:9' }, warn: { a: 'max:5' } },
  { rules: { a: 'default:TODO' }, publish: { a: 'not_in:TODO' } },
])('%j is sound', (validator) => {
  expect(warningsFor(validator)).toEqual([]);
});

test('a name that some use of a validator declares is not held against it', () => {
  const part = { rules: { a: 'required_if:b', c: 'required_if:/top' } };
  const uses = { heir: { extends: ref('v'), rules: { b: [] } }, holder: { rules: { top: [], o: ref('v') } } };
  expect(warningsFor(part)).toHaveLength(2);
  expect(warningsFor(part, uses)).toEqual([]);
});

test('a reused field is warned of where its argument leads nowhere', () => {
  const other = { rules: { password: [], again: 'same:password' } };
  expect(warningsFor({ b: `${ref('other')}.rules.again` }, { other })).toEqual([
    expect.stringMatching(/validators\.v", field "b": .*reads "password"/),
  ]);
});

test('children that a reused field brings never keep a file from loading', () => {
  const other = { rules: { list: [], 'list.*': 'string' } };
  expect(warningsFor({ a: `string|${ref('other')}.rules.list` }, { other })).toContainEqual(
    expect.stringContaining('its children are'),
  );
});

test('a custom rule is not run at start-up, nor taken for the built-in one of its name', () => {
  const test = jest.fn(() => false);
  const rules = { email: defineRule({ test }), near: defineRule({ args: ['field'], test }) };
  const warnings = warningsOf(() => compile({ rules: { a: 'default:1|integer|email', b: 'near:c' } }, { rules }));
  expect([warnings, test.mock.calls]).toEqual([[expect.stringContaining('reads "c"')], []]);
});

test('each is logged once, however often the validator is used', () => {
  const warnings = warningsOf(() => {
    const registry = registryOf({ v: { rules: { a: 'min:9|max:5' } }, w: { rules: { x: ref('v'), y: ref('v') } } });
    for (const flags of [{}, { partial: true }]) registry.get(ref('v'), flags).validateSync({ a: 'x' });
  });
  expect(warnings).toHaveLength(1);
});

test('a field that is said to pass no value passes none', () => {
  const alone = VALUES.filter((entry) => !entry.with && !/confirmed|alias|default/.test(entry.rule));
  const rule = fc.constantFrom(...alone.map((entry) => entry.rule), 'trim', 'lower_case', 'split');
  const values = [...alone.flatMap(({ good = [] }) => good), ...TRANSFORMS.flatMap(({ pairs }) => pairs[0])].filter(
    // Digits that a double would round stay text after a numeric rule, and so get past a rule for text.
    (value) => !isBlank(value) && !isDate(value) && !(typeof value === 'string' && Number(value) >= 2 ** 53),
  );
  let seen = 0;
  check(
    fc.property(fc.uniqueArray(rule, { minLength: 2, maxLength: 3 }), (v) => {
      let validator;
      const warnings = warningsOf(() => {
        try {
          validator = compile({ rules: { v } });
        } catch (error) {
          if (!(error instanceof ConfigError)) throw error;
        }
      });
      if (!warnings.some((line) => /: No |cannot judge/.test(line))) return;
      seen++;
      expect(values.filter((value) => validator.validateSync({ v: value }).valid)).toEqual([]);
    }),
    300,
  );
  expect(seen).toBeGreaterThan(50);
});
