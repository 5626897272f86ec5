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
