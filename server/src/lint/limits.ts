/** Limits that no value can meet together, or that measure something else than was meant. */
import { fieldsReadBy } from '../language/bind';
import { expectsList, type BoundRule, type Field } from '../language/plan';
import { reads } from '../language/rule';
import { refuses } from '../language/tiers';
import { quote, schemaOf, type Warn } from './warning';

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

/** Past any count of characters in a date, or of files in a field, a limit is surely meant as something else. */
const IMPLAUSIBLE_COUNT = 100;

function boundsOf(check: BoundRule): Bound[] {
  const { rule, params } = check;
  if (reads(rule, 'context') || fieldsReadBy(check).length > 0) return [];
  const own = rule.bound?.(params);
  if (own) return [{ ...own, check }];
  const [minLength, maxLength] = rule.lint?.lengths?.(params) ?? [];
  const schema = maxLength === undefined ? rule.schema?.(params) : { minLength, maxLength };
  return KEYWORDS.flatMap(([keyword, of, sign, inclusive]) => {
    const at = schema?.[keyword];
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
  const multiple = checks.map((check) => Number(schemaOf(check)?.multipleOf)).find(Number.isSafeInteger);
  return multiple ?? (checks.some(({ rule }) => rule.type === 'integer') ? 1 : undefined);
}

export function lintLimits(field: Field, warn: Warn): void {
  const checks = field.checks.filter((check) => !check.rule.custom && refuses(check));
  const never = (a: BoundRule, b: BoundRule, values = 'value'): void => {
    const [first, last] = checks.indexOf(a) < checks.indexOf(b) ? [a, b] : [b, a];
    warn(last, 'never-passes', `No ${values} passes both ${quote(first)} and ${quote(last)}.`);
  };

  for (const a of checks) {
    const opposites = a.rule.lint?.opposites;
    const b = opposites && checks.find(({ name, args }) => opposites.includes(name) && String(args) === String(a.args));
    if (b) return never(a, b);
  }

  const bounds = checks.flatMap(boundsOf);
  for (const low of bounds.filter(({ sign }) => sign === 1)) {
    for (const high of bounds.filter(({ sign, of }) => sign === -1 && of === low.of)) {
      if (!leavesRoom(low, high, undefined)) return never(low.check, high.check);
      const step = low.of === 'value' ? stepOf(checks) : undefined;
      if (step && !leavesRoom(low, high, step))
        return never(low.check, high.check, step === 1 ? 'whole number' : `multiple of ${step}`);
    }
  }

  const unsigned = bounds.find(({ check }) => check.rule.cast)?.check;
  const negative = bounds.find(({ of, sign, at }) => of === 'value' && sign === 1 && at < 0)?.check;
  if (unsigned && negative) {
    const message = `${quote(unsigned)} refuses the negative numbers that ${quote(negative)} allows.`;
    warn(negative, 'misread-limit', message, 'float');
  }

  for (const { check, at, of, sign } of bounds) {
    const isOneSided = !bounds.some((other) => other.check === check && other.sign !== sign);
    if (of === 'value' || !reads(check.rule, 'length') || !isOneSided) continue;
    const misread = (what: string, suggestion?: string): void =>
      warn(check, 'misread-limit', `${quote(check)} ${what}.`, suggestion);
    if (at === 0 && sign === 1)
      misread('holds for every length. To compare by value, add "number", "integer" or "float"');
    if (at < IMPLAUSIBLE_COUNT) continue;
    if (!expectsList(field) && checks.some(({ rule }) => rule.file))
      misread('counts files, not kilobytes', sign === -1 ? `max_size:${at}kb` : undefined);
    else if (sign === -1 && checks.some(({ rule }) => rule.format === 'date' && !reads(rule, 'spelling')))
      misread('counts the characters of a date', 'before_or_equal');
  }
}
