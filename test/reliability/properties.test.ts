import fc from 'fast-check';
import { compile, ConfigError, formatRule, parseRule } from '../../server/src';
import { Problems } from '../../server/src/language/problems';
import { parseJsonFile } from '../../server/src/loader/json-file';
import { BUILT_IN } from '../../server/src/rules';
import { snakeCase } from '../../server/src/language/names';
import { TRANSFORMS, VALUES } from '../rules/values';
import { memoryStore } from '../support/memory-store';
import { check, deepFreeze } from '../support/property';
import { brief } from '../support/verdicts';

const HOSTILE = ['__proto__', 'constructor', 'prototype', 'toString', 'valueOf', 'toJSON', 'then', 'length'];
const key = fc.constantFrom('a', 'b', 'v', 'v_confirmation', 'polluted', ...HOSTILE);

/** Through the parser, so that `__proto__` is an own key, as it is in a request. */
const json = fc
  .letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.jsonValue({ maxDepth: 0, stringUnit: 'binary' }),
      fc.constantFrom(...VALUES.flatMap(({ good = [] }) => good.filter((v) => typeof v === 'string'))),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
    ),
  }))
  .value.map((value) => JSON.parse(JSON.stringify(value)));

const store = memoryStore({ plan: [{ id: 1, a: 1 }] });
const HOSTED = [
  'exists:id,plan',
  'unexists:id,plan',
  'available:id,plan,scope=a',
  'valid_password',
  'file',
  'mimes:png',
  'max_size:1kb',
];
const RULES = [
  ...[...VALUES, ...TRANSFORMS].map(({ rule, before }) => (before ? `${before}|${rule}` : rule)),
  ...HOSTED,
];

/** The result of `action`, or `undefined` if it throws a `ConfigError`. Anything else that it throws fails the test. */
function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}

test('no JSON value makes a built-in rule throw, or is changed by one', async () => {
  const validators = RULES.map((rule) =>
    compile(
      {
        cast: true,
        rules: { v: [rule], ...(!/^(valid_password|confirmed|distinct)/.test(rule) && { 'l.*': [rule] }) },
      },
      { store },
    ),
  );
  await check(
    fc.asyncProperty(json, json, async (v, a) => {
      const body = deepFreeze({ v, a, l: [v], v_confirmation: a });
      const results = await Promise.all(
        validators.map(({ validate }) => validate(body, { user: {}, params: { id: a } })),
      );
      expect(results.filter(({ valid, errors }) => valid === errors?.length > 0)).toEqual([]);
    }),
  );
}, 120_000);

test('under transforms the input is never mutated, and hostile keys pollute nothing', () => {
  const path = fc.array(fc.oneof(key, fc.constant('*')), { minLength: 1, maxLength: 3 }).map((keys) => keys.join('.'));
  const rule = fc.constantFrom(
    'trim',
    'split',
    'integer',
    'omit',
    'object',
    'trim|confirmed',
    'alias:__proto__',
    'alias:a',
    'default:{"polluted":1}',
    'default:{}',
  );
  const validator = fc.record({
    cast: fc.boolean(),
    unknown: fc.constantFrom('allow', 'strip', 'reject'),
    rules: fc.array(fc.tuple(path, rule), { maxLength: 4 }).map(Object.fromEntries),
  });
  const isOrdinary = (value) =>
    typeof value !== 'object' ||
    value === null ||
    ((Array.isArray(value) || Object.getPrototypeOf(Object.getPrototypeOf(value)) === null) &&
      Object.values(value).every(isOrdinary));

  check(
    fc.property(validator, json, (definition, body) => {
      const compiled = unlessRefused(() => compile(definition));
      fc.pre(compiled !== undefined);
      const before = JSON.stringify(body);
      const { value } = compiled.validateSync(deepFreeze(body));
      expect([JSON.stringify(body), isOrdinary(value), {}.polluted, Object.polluted, [].polluted]).toEqual([
        before,
        true,
        undefined,
        undefined,
        undefined,
      ]);
    }),
    2000,
  );
}, 120_000);

test('no field name, argument, label or message can change the generated code', () => {
  const pieces = [
    '"',
    "'",
    '`',
    '\\',
    '\n',
    '\u2028',
    '${',
    '}',
    '];',
    ')',
    '//',
    '/',
    '\0',
    'globalThis.injected=1;',
    '+',
  ];
  const text = fc
    .string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 6 })
    .map((s) => `x${s.replaceAll('.', '')}x`);

  function build(name, arg, message) {
    const sources = [];
    const Real = Function;
    const spy = jest
      .spyOn(globalThis, 'Function')
      .mockImplementation((...args) => (sources.push(args.at(-1)), new Real(...args)));
    const rules = {
      [formatRule({ name: 'in', args: [arg] })]: message,
      [formatRule({ name: 'required_if', args: [name] })]: true,
    };
    const validator = compile({
      message,
      unknown: 'reject',
      labels: { [`${name}.*.${name}`]: message },
      rules: { [`${name}.*.${name}`]: rules },
    });
    validator.validateSync({});
    spy.mockRestore();
    return { validator, skeleton: sources.join().replace(/"(?:[^"\\]|\\.)*"/gs, '""') };
  }

  const { skeleton } = build('a', 'b', 'c');
  expect(skeleton).toContain('for (');
  check(
    fc.property(text, text, text, (name, arg, message) => {
      const built = build(name, arg, message);
      expect(built.skeleton).toBe(skeleton);
      const result = built.validator.validateSync({ [name]: [{ [name]: arg }, { [name]: 1 }] });
      expect([brief(result.errors), result.errors[0].message]).toEqual([[`${name}.1.${name}/in`], message]);
    }),
  );
});

test('any rule string gives a validator that runs, or a ConfigError', async () => {
  const names = [...BUILT_IN.keys()].map(snakeCase);
  const tail = fc.string({
    unit: fc.constantFrom(...':,|"*./=-1a (\'[', '0', 'yyyy', 'X', 'scope=', 'days', 'id,plan', '__proto__'),
    maxLength: 8,
  });
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.tuple(fc.constantFrom(...names), tail).map((parts) => parts.join(':')),
  );
  await check(
    fc.asyncProperty(text, json, async (rule, v) => {
      expect(unlessRefused(() => parseRule(rule))?.name).not.toBe('');
      for (const field of [rule, [rule]]) {
        const result = await unlessRefused(() => compile({ rules: { v: field } }, { store }))?.validate({ v });
        expect([true, false, undefined]).toContain(result?.valid);
      }
    }),
    3000,
  );
}, 120_000);

test('any JSON gives a validator or a ConfigError', () => {
  const keys = fc.constantFrom(
    'rules',
    'query',
    'extends',
    'labels',
    'variants',
    'message',
    'status',
    'unknown',
    'cast',
    'enforce',
  );
  check(
    fc.property(fc.oneof(json, fc.dictionary(keys, json)), (definition) => {
      expect([true, false, undefined]).toContain(unlessRefused(() => compile(definition))?.validateSync({}).valid);
    }),
    1000,
  );
});

test('any bytes give a file’s value or a ConfigError', () => {
  const damaged = fc
    .tuple(fc.json(), fc.nat(20), fc.string({ unit: fc.constantFrom(...'{}[]",:/*\\\n') }))
    .map(([text, at, noise]) => text.slice(0, at) + noise + text.slice(at + 1));
  check(
    fc.property(fc.oneof(fc.uint8Array(), damaged), (content) => {
      const problems = new Problems();
      if (parseJsonFile(Buffer.from(content), 'f', problems) === undefined)
        expect(() => problems.throwIfAny()).toThrow(ConfigError);
    }),
    2000,
  );
});
