import { textMatching, type JsonSchema } from '../language/json-schema';
import { Mistake, unknownName } from '../language/problems';
import type { Draft, FieldTraits, Rule } from '../language/rule';
import { isBlank } from '../language/values';
import { compilePattern, formatInstant, modernize } from './date-patterns';
import { defineRule } from './define-rule';
import { DAY, ISO_8601, MINUTE, parseInstant, UNITS } from './instants';

type Clock = () => number;

const CLOCKS = new Map<string, Clock>([
  ['now', () => Date.now()],
  ['today', () => Math.floor(Date.now() / DAY) * DAY],
]);

/** As in Indicative, a comparison takes a timestamp too. */
const toInstant = (value: unknown): number =>
  typeof value === 'number' ? new Date(value).getTime() : parseInstant(value);

const EXAMPLE_DAY = Date.UTC(2030, 0, 15);

/** The instant that another date rule has put in a draft, if one has. */
const instantOf = ({ value, attempt }: Draft): number => parseInstant(value) || EXAMPLE_DAY + attempt * DAY;

const toIso = (instant: number): string => new Date(instant).toISOString().replace(/T00:00:00\.000Z|\.000(?=Z)/, '');

/** A whole day beyond the limit at first; later just a minute, in case another rule leaves no more room. */
function beyond(limit: number, sign: 1 | -1, draft: Draft): string {
  if (Number.isNaN(limit)) return toIso(instantOf(draft));
  if (draft.attempt % 4 === 3) return toIso(limit + sign * MINUTE);
  return toIso((Math.floor(limit / DAY) + sign * (2 + draft.attempt)) * DAY);
}

const instantSchema = (): JsonSchema => ({ type: ['string', 'number'] });

/** Gives a clock, or else the field to compare with. */
function readMoment([text]: [string], field: FieldTraits): [Clock | undefined, unknown?] {
  if (CLOCKS.has(text)) return [CLOCKS.get(text)];
  if (!/^\d|\s/.test(text)) return [undefined, field.other(text)];
  const instant = parseInstant(text);
  if (Number.isNaN(instant)) throw new Mistake(`"${text}" is not an ISO 8601 date, "now", "today" or a field.`);
  return [() => instant];
}

const comparison = (name: string, sign: 1 | -1): Rule =>
  defineRule({
    description: `A date ${name} this one, \`now\`, the start of \`today\` in UTC, or the other field unless that is blank.`,
    usage: `${name}:2030-01-01`,
    args: ['text'],
    prepare: readMoment,
    wording: (_, [clock]) => [...CLOCKS].find(([, named]) => named === clock)?.[0],
    test(value, [clock, other]) {
      if (!clock && isBlank(other)) return !Number.isNaN(toInstant(value));
      return sign * (toInstant(value) - (clock ? clock() : toInstant(other))) > 0;
    },
    schema: instantSchema,
    approximate: true,
    example: ([clock, other], draft) => beyond(clock ? clock() : toInstant(other), sign, draft),
  });

const offsetComparison = (description: string, usage: string, sign: 1 | -1): Rule =>
  defineRule({
    description,
    usage,
    args: ['number', 'text'],
    keywords: true,
    prepare([amount, unit]): Clock {
      const shift = UNITS.get(unit);
      if (!shift) throw unknownName('unit', unit, UNITS.keys());
      if (!Number.isInteger(amount)) throw new Mistake(`${amount} is not a whole number.`);
      return () => shift(Date.now(), sign * amount);
    },
    test: (value, clock) => sign * (toInstant(value) - clock()) > 0,
    schema: instantSchema,
    approximate: true,
    example: (clock, draft) => beyond(clock(), sign, draft),
  });

export const date = defineRule({
  description: 'A real ISO 8601 date, with or without a time. Without an offset it is read as UTC.',
  args: [],
  test: (value) => !Number.isNaN(parseInstant(value)),
  schema: () => textMatching(ISO_8601.source),
  approximate: true,
  example: (_, draft) => toIso(instantOf(draft)),
});

export const datetime = defineRule({
  description: 'A real date written exactly in this date-fns pattern, by default `yyyy-MM-dd HH:mm`.',
  usage: 'datetime:dd/MM/yyyy HH:mm',
  args: ['text'],
  defaults: ['yyyy-MM-dd HH:mm'],
  prepare: ([pattern]) => compilePattern(pattern),
  test: (value, matches) => typeof value === 'string' && matches(value),
  schema: () => ({ type: 'string' }),
  approximate: true,
  example: (_, draft) => formatInstant(instantOf(draft), String(draft.written[0])),
});

export const dateFormat = defineRule({
  description: 'A real date written exactly in one of these formats, in Indicative’s tokens.',
  usage: 'date_format:YYYY-MM-DD',
  args: ['text+'],
  prepare: (formats) => formats.map((format) => compilePattern(modernize(format))),
  test: (value, matchers) => typeof value === 'string' && matchers.some((matches) => matches(value)),
  schema: () => ({ type: 'string' }),
  approximate: true,
  example: (_, draft) => formatInstant(instantOf(draft), modernize(String(draft.written[0]))),
});

export const after = comparison('after', 1);
export const before = comparison('before', -1);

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
