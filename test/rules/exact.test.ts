import fc from 'fast-check';
import { compile } from '../../server/src';
import { check } from '../support/property';

const LANDMARKS = [0n, 2n ** 53n, 2n ** 63n, 10n ** 21n, 10n ** 23n, 2n ** 1024n];

/** Near the places where doubles give out, and anywhere else. */
const whole = fc.oneof(
  fc
    .tuple(fc.constantFrom(...LANDMARKS), fc.constantFrom(1n, -1n), fc.bigInt(-3n, 3n))
    .map(([landmark, sign, step]) => landmark * sign + step),
  fc.bigInt(-(10n ** 40n), 10n ** 40n),
);

const spelling = fc.constantFrom(
  String,
  (n) => ` ${n} `,
  (n) => `${n}.00`,
  (n) => (n < 0n ? `-00${-n}` : `+00${n}`),
  (n) => (Number.isSafeInteger(Number(n)) ? Number(n) : String(n)),
);

const passes = (rules, body) => compile({ rules }).validateSync(body).valid;

beforeAll(() => jest.spyOn(console, 'warn').mockImplementation(() => undefined));

test('every numeric rule agrees with BigInt on whole numbers', () => {
  const type = fc.constantFrom('integer', 'float');
  check(
    fc.property(whole, fc.bigInt(-2n, 2n), spelling, spelling, type, (limit, gap, spell, spellOther, numeric) => {
      const n = limit + gap;
      const typed = { min: n >= limit, max: n <= limit, size: n === limit, in: n === limit, not_in: n !== limit };
      const related = { gt: n > limit, gte: n >= limit, lt: n < limit, lte: n <= limit };
      const expected = {
        integer: true,
        number: n >= 0n,
        [`above:${limit}`]: n > limit,
        [`under:${limit}`]: n < limit,
        [`range:${limit},${limit + 1n}`]: gap === 0n || gap === 1n,
        [`${numeric}|same:other`]: n === limit,
        [`${numeric}|confirmed`]: n === limit,
        ...Object.fromEntries([
          ...Object.entries(typed).map(([name, holds]) => [`${numeric}|${name}:${limit}`, holds]),
          ...Object.entries(related).flatMap(([name, holds]) => [limit, 'other'].map((to) => [`${name}:${to}`, holds])),
        ]),
      };
      const body = { v: spell(n), other: spellOther(limit), v_confirmation: spellOther(limit) };
      const verdicts = Object.keys(expected).map((rule) => [rule, passes({ v: rule, other: [] }, body)]);
      expect(Object.fromEntries(verdicts)).toEqual(expected);
    }),
    150,
  );
});

test('multiple_of agrees with BigInt', () => {
  const step = fc.oneof(
    whole.filter((n) => n > 0n),
    fc.constantFrom(2n, 7n, 1000n, 2n ** 40n, 5n ** 30n),
  );
  check(
    fc.property(step, whole, fc.bigInt(-1n, 1n), fc.nat(60), spelling, (by, times, gap, zeros, spell) => {
      const { validateSync } = compile({ rules: { v: `multiple_of:${by}` } });
      for (const n of [by * times + gap, times * 10n ** BigInt(zeros)])
        expect(validateSync({ v: spell(n) }).valid).toBe(n % by === 0n);
    }),
  );
});

test('a cast loses no digit', () => {
  const { assertSync } = compile({ cast: true, rules: { v: 'integer' } });
  check(fc.property(whole, spelling, (n, spell) => sameNumber(assertSync({ v: spell(n) }).v, n)));
});

/** A double stands for the decimal that JSON writes for it. */
function sameNumber(output, n) {
  const [digits, power = 0] = String(output).split('e+');
  const [units, fraction = ''] = digits.split('.');
  expect(BigInt(units + fraction) * 10n ** BigInt(power - fraction.length)).toBe(n);
}

test('example() meets limits that a double would round', () => {
  const rules = { a: 'integer|above:9007199254740993', b: 'integer|size:9223372036854775807', c: 'integer|gt:b' };
  const validator = compile({ rules });
  expect(validator.validateSync(validator.example()).errors).toBeUndefined();
});

describe('fractions', () => {
  const SCALE = 30;
  const UNIT = 10n ** BigInt(SCALE);

  /** In units of the last of 30 decimal places. Most are near a short decimal, where a double cannot tell them apart. */
  const scaled = fc
    .tuple(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.nat(SCALE), fc.bigInt(-1n, 1n), fc.boolean())
    .map(([digits, zeros, gap, isShort]) => (isShort ? digits % 100n : digits) * 10n ** BigInt(zeros) + gap);

  function withPoint(n) {
    const digits = String(n < 0n ? -n : n).padStart(SCALE + 1, '0');
    return `${n < 0n ? '-' : ''}${digits.slice(0, -SCALE)}.${digits.slice(-SCALE)}`;
  }
  const written = fc.constantFrom(
    withPoint,
    (n) => withPoint(n).replace(/\.?0*$/, ''),
    (n) => `${n}e-${SCALE}`,
  );

  function scaledOf(output) {
    const [mantissa, power = 0] = String(output).split('e');
    const [units, fraction = ''] = mantissa.split('.');
    return BigInt(units + fraction) * 10n ** BigInt(SCALE + Number(power) - fraction.length);
  }

  test('every numeric rule agrees with BigInt', () => {
    check(
      fc.property(scaled, fc.bigInt(-1n, 1n), written, written, (limit, gap, spell, spellLimit) => {
        const [n, to] = [limit + gap, spellLimit(limit)];
        const related = { gt: gap > 0n, gte: gap >= 0n, lt: gap < 0n, lte: gap <= 0n };
        const expected = {
          integer: n % UNIT === 0n,
          number: n >= 0n,
          [`above:${to}`]: gap > 0n,
          [`under:${to}`]: gap < 0n,
          [`range:${to},${to}`]: gap === 0n,
          [`float|min:${to}`]: gap >= 0n,
          [`float|max:${to}`]: gap <= 0n,
          ...Object.fromEntries([
            ...[`size:${to}`, `in:${to}`, 'same:other', 'confirmed'].map((rule) => [`float|${rule}`, gap === 0n]),
            ...Object.entries(related).flatMap(([name, holds]) =>
              [to, 'other'].map((one) => [`${name}:${one}`, holds]),
            ),
          ]),
          ...(limit > 0n && { [`multiple_of:${to}`]: n % limit === 0n }),
          'multiple_of:0.01': n % (UNIT / 100n) === 0n,
        };
        const body = { v: spell(n), other: to, v_confirmation: to };
        const verdicts = Object.keys(expected).map((rule) => [rule, passes({ v: rule, other: [] }, body)]);
        expect(Object.fromEntries(verdicts)).toEqual(expected);
      }),
      200,
    );
  });

  test('a cast changes no amount', () => {
    const { assertSync } = compile({ cast: true, rules: { v: 'float' } });
    check(fc.property(scaled, written, (n, spell) => scaledOf(assertSync({ v: spell(n) }).v) === n));
    expect(['12.50', '0.1000000000000000000', '1e-999'].map((v) => assertSync({ v }).v)).toEqual([12.5, 0.1, '1e-999']);
  });

  test('a JSON number is compared with all the digits of a limit', () => {
    expect(passes({ v: 'float|min:0.10000000000000000001' }, { v: 0.1 })).toBe(false);
    expect(passes({ v: 'above:0.09999999999999999999' }, { v: 0.1 })).toBe(true);
    expect(passes({ v: 'number' }, { v: '-1e-999' })).toBe(false);
  });
});

test('with cast, a rule about spelling passes the text that was sent, or the number that is given out', () => {
  const { validateSync } = compile({ cast: true, rules: { v: 'integer|digits:3' } });
  expect(['012', '+123', '12'].map((v) => validateSync({ v }).value?.v)).toEqual([12, 123, undefined]);
});

test.each([
  ['number', '12,50', 'v must be a number written like 12.50 or 1200, and not negative'],
  ['integer', '1 200', 'v must be a whole number written like 1200'],
  ['number', '-1', 'v must be a number that is not negative'],
])('%s says of %j: %s', (rule, v, message) => {
  expect(compile({ rules: { v: rule } }).validateSync({ v }).errors).toMatchObject([{ message }]);
});

test('NaN is judged as the null that JSON makes of it', () => {
  for (const v of ['nullable|integer', 'required|integer', 'nullable|required', 'integer|min:1', 'array', 'present'])
    expect([v, passes({ v }, { v: NaN })]).toEqual([v, passes({ v }, { v: null })]);
});
