import type { JsonSchema } from '../language/json-schema';
import type { Draft, Rule } from '../language/rule';
import { isBlank } from '../language/values';
import { builtIn } from './built-in';
import { dateLimit, readDateLimit, readShift, shifted, type Limit } from './date-limits';
import { instantOf } from './dates';
import { MINUTE, UNITS } from './instants';
import { DAY, zoneNamed } from './zones';

/** The limit and, if a field that is not blank gives it, where it is. */
type Params = readonly [Limit, number?];

const placeOf = ([limit, ofField]: Params): number | undefined => (limit.isField ? ofField : limit.at(undefined));

/** Well beyond the limit at first; later just a minute, or nothing, in case another rule leaves no more room. */
function beyond(params: Params, sign: 1 | -1, draft: Draft): string {
  const [{ holds, scale }] = params;
  const limit = placeOf(params) ?? NaN;
  const { attempt } = draft;
  if (Number.isNaN(limit)) return scale.write(instantOf(draft));
  if (attempt % 4 >= 2) return scale.write(limit + (attempt % 2) * sign * MINUTE);
  if (holds === 'times') return scale.write(limit + sign * (30 + attempt) * MINUTE);
  // A format may show no more than the month or the year.
  const days = attempt % 4 === 0 ? 2 + attempt : 2 + 100 * (attempt - 1);
  return scale.write((Math.floor(limit / DAY) + sign * days) * DAY);
}

const compared = (sign: 1 | -1, inclusive: boolean) =>
  ({
    keywords: true,
    test(value: unknown, params: Params): boolean {
      const moment = params[0].scale.read(value);
      const limit = placeOf(params);
      if (limit === undefined) return !Number.isNaN(moment);
      const past = sign * (moment - limit);
      return inclusive ? past >= 0 : past > 0;
    },
    bound: ([limit]: Params) =>
      limit.isField ? undefined : { of: limit.holds, sign, inclusive, at: limit.at(undefined) },
    schema: (): JsonSchema => ({ type: ['string', 'number'] }),
    approximate: true,
    example: (params: Params, draft: Draft) => beyond(params, sign, draft),
  }) as const;

const comparison = (description: string, usage: string, sign: 1 | -1, inclusive = false): Rule =>
  builtIn<['text', 'number?', 'text?'], Params>({
    description,
    usage,
    args: ['text', 'number?', 'text?'],
    lint: { opposites: sign < 0 ? [] : inclusive ? ['before'] : ['before', 'beforeOrEqual'] },
    prepare([text, amount, unit], field) {
      const named = readDateLimit(text, field);
      const limit = amount === undefined ? named : shifted(named, amount, unit, field);
      if (!limit.isField) return [limit];
      return [limit, field.other(text, (other) => (isBlank(other) ? undefined : limit.at(other))) as number];
    },
    wording: (_, [{ holds, name }]) => (holds === 'times' ? 'time' : name),
    explain: (_, [{ amount }]) =>
      amount === undefined
        ? undefined
        : { wording: 'shifted', values: { offset: `${amount < 0 ? '-' : '+'} ${Math.abs(amount)}` } },
    ...compared(sign, inclusive),
  });

const offsetComparison = (description: string, usage: string, sign: 1 | -1): Rule =>
  builtIn<['number', 'text'], Params>({
    description,
    usage,
    args: ['number', 'text'],
    prepare([amount, unit], field) {
      const shift = readShift(amount, unit);
      const zone = zoneNamed(field.timeZone);
      return [dateLimit(field, 'a date', () => shift(Date.now(), sign * amount, zone))];
    },
    ...compared(sign, false),
  });

export const after = comparison(
  'A date or time after this limit, or after the other field unless that is blank.',
  'after:2030-01-01',
  1,
);

export const afterOrEqual = comparison('As `after`, and at the limit.', 'after_or_equal:today', 1, true);

export const before = comparison(
  'A date or time before this limit, or before the other field unless that is blank.',
  'before:2030-01-01',
  -1,
);

export const beforeOrEqual = comparison('As `before`, and at the limit.', 'before_or_equal:now', -1, true);

export const afterOffsetOf = offsetComparison(
  `A date more than this far in the future. The units are ${[...UNITS.keys()].join(', ')}.`,
  'after_offset_of:2,days',
  1,
);

export const beforeOffsetOf = offsetComparison(
  'A date more than this far in the past, in the same units as `after_offset_of`.',
  'before_offset_of:18,years',
  -1,
);
