/** Rules that no value can meet together. */
import { fieldsReadBy } from '../bind';
import { expectsList, type BoundRule, type Field } from '../plan';
import { reads } from '../rule';
import { refuses } from '../tiers';
import { doubt, isOurs, named, quote, type Doubt } from './doubt';

type Bound = NonNullable<ReturnType<NonNullable<BoundRule['rule']['bound']>>> & { check: BoundRule };

const KEYWORDS = [
  ['minimum', 'value', 1, true],
  ['exclusiveMinimum', 'value', 1, false],
  ['maximum', 'value', -1, true],
  ['exclusiveMaximum', 'value', -1, false],
  ['minLength', 'length', 1, true],
  ['maxLength', 'length', -1, true],
  ['minProperties', 'keys', 1, true],
  ['maxProperties', 'keys', -1, true],
] as const;

/** The shortest and the longest text of a format. */
const LENGTHS: Readonly<Record<string, readonly number[]>> = {
  date: [10, 35],
  time: [5, 18],
  uuid: [36, 36],
  md5: [32, 32],
  objectid: [24, 24],
  ipv4: [7, 15],
  e164: [3, 16],
  hexColor: [3, 9],
};

/** With the same arguments, a value passes at most one rule of each pair. */
const OPPOSITES = [
  'required prohibited',
  'present prohibited',
  'requiredWhen invalidWhen',
  'same different',
  'regex notRegex',
  ...['gt lt', 'gt lte', 'gte lt'],
  ...['after before', 'after beforeOrEqual', 'afterOrEqual before'],
].map((pair) => pair.split(' '));

function boundsOf(check: BoundRule): Bound[] {
  const { rule, name, params, args } = check;
  if (reads(rule, 'context') || fieldsReadBy(check).length > 0) return [];
  const own = rule.bound?.(params);
  if (own) return [{ ...own, check }];
  const lengths = name === 'digits' ? [Number(args[0]), Number(args[0])] : LENGTHS[name];
  const schema = lengths ? { minLength: lengths[0], maxLength: lengths[1] } : rule.schema?.(params);
  return KEYWORDS.flatMap(([keyword, of, sign, inclusive]) => {
    const at = (schema as Record<string, unknown> | undefined)?.[keyword];
    return typeof at === 'number' ? { of, sign, inclusive, at, check } : [];
  });
}

/** `step` is what every value is a multiple of, if the rules say. */
function leavesRoom(low: Bound, high: Bound, step: number | undefined): boolean {
  if (!step || !Number.isSafeInteger(Math.ceil(low.at / step) * step))
    return low.at < high.at || (low.at === high.at && low.inclusive && high.inclusive);
  const first = (low.inclusive ? Math.ceil(low.at / step) : Math.floor(low.at / step) + 1) * step;
  return high.inclusive ? first <= high.at : first < high.at;
}

function stepOf(checks: readonly BoundRule[]): number | undefined {
  const multiple = Number(named(checks, 'multipleOf')?.args[0]);
  return Number.isSafeInteger(multiple) ? multiple : named(checks, 'integer') && 1;
}

export function* boundDoubts(field: Field): Generator<Doubt> {
  const checks = field.checks.filter((check) => isOurs(check) && refuses(check));
  const never = (a: BoundRule, b: BoundRule, values = 'value'): Doubt => {
    const [first, last] = checks.indexOf(a) < checks.indexOf(b) ? [a, b] : [b, a];
    return doubt(last, `No ${values} passes both ${quote(first)} and ${quote(last)}.`);
  };

  for (const [one = '', other = ''] of OPPOSITES) {
    const a = named(checks, one);
    const b = a && checks.find(({ name, args }) => name === other && String(args) === String(a.args));
    if (a && b) return yield never(a, b);
  }

  const bounds = checks.flatMap(boundsOf);
  for (const low of bounds.filter(({ sign }) => sign === 1)) {
    for (const high of bounds.filter(({ sign, of }) => sign === -1 && of === low.of)) {
      if (!leavesRoom(low, high, undefined)) return yield never(low.check, high.check);
      const step = low.of === 'value' ? stepOf(checks) : undefined;
      if (step && !leavesRoom(low, high, step))
        return yield never(low.check, high.check, step === 1 ? 'whole number' : `multiple of ${step}`);
    }
  }

  const negative = named(checks, 'number') && bounds.find(({ of, sign, at }) => of === 'value' && sign === 1 && at < 0);
  if (negative)
    yield doubt(negative.check, `"number" refuses the negative numbers that ${quote(negative.check)} allows.`, 'float');
  yield* misreadSizes(field, checks);
}

/** Past any count of characters in a date, or of files in a field, a limit is surely meant as something else. */
const IMPLAUSIBLE_COUNT = 100;

function* misreadSizes(field: Field, checks: readonly BoundRule[]): Generator<Doubt> {
  for (const { check, at, of, sign } of checks
    .filter(({ name }) => name === 'min' || name === 'max')
    .flatMap(boundsOf)) {
    if (of === 'value') continue;
    if (at === 0 && sign === 1) {
      yield doubt(check, '"min:0" holds for every length. To compare by value, add "number", "integer" or "float".');
    } else if (at >= IMPLAUSIBLE_COUNT && !expectsList(field) && checks.some(({ rule }) => rule.file)) {
      yield doubt(check, `${quote(check)} counts files, not kilobytes.`, sign === -1 ? `max_size:${at}kb` : undefined);
    } else if (at >= IMPLAUSIBLE_COUNT && sign === -1 && named(checks, 'date', 'time')) {
      yield doubt(check, `${quote(check)} counts the characters of a date.`, 'before_or_equal');
    }
  }
}
