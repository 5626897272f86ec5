import { textMatching } from '../language/json-schema';
import type { Draft } from '../language/rule';
import { builtIn } from './built-in';
import { toIso, toTime } from './date-forms';
import { compilePattern, formatInstant, modernize, type DateReader } from './date-patterns';
import { ISO_8601, isIsoDate, MINUTE, parseInstant, TIME_OF_DAY } from './instants';
import { matches } from './text';
import { DAY, isTimeZone, UTC } from './zones';

const EXAMPLE_DAY = Date.UTC(2030, 0, 15);

/** The instant that another date rule has put in a draft, if one has. */
export const instantOf = ({ value, attempt }: Draft): number => parseInstant(value) || EXAMPLE_DAY + attempt * DAY;

const fits = (value: unknown, read: DateReader): boolean =>
  typeof value === 'string' && !Number.isNaN(read(value, UTC));

export const date = builtIn({
  description: 'A real ISO 8601 date, with or without a time and an offset.',
  args: [],
  format: 'date',
  lint: { lengths: () => [10, 35] },
  test: (value) => (typeof value === 'string' ? isIsoDate(value) : !Number.isNaN(parseInstant(value))),
  schema: () => textMatching(ISO_8601.source),
  approximate: true,
  example: (_, draft) => toIso(instantOf(draft)),
});

export const datetime = builtIn({
  description: 'A real date written exactly in this date-fns pattern, by default `yyyy-MM-dd HH:mm`.',
  usage: 'datetime:dd/MM/yyyy HH:mm',
  args: ['text'],
  format: 'date',
  reads: ['spelling'],
  defaults: ['yyyy-MM-dd HH:mm'],
  verbatim: 'text',
  prepare: ([pattern]: [string]) => compilePattern(pattern),
  test: fits,
  schema: () => ({ type: 'string' }),
  approximate: true,
  example: (_, draft) => formatInstant(instantOf(draft), String(draft.written[0])),
});

export const dateFormat = builtIn({
  description: 'A real date written exactly in one of these formats, in Indicative’s tokens.',
  usage: 'date_format:YYYY-MM-DD',
  args: ['text+'],
  format: 'date',
  reads: ['spelling'],
  prepare: (formats) => formats.map((format) => compilePattern(modernize(format))),
  test: (value, readers) => readers.some((read) => fits(value, read)),
  schema: () => ({ type: 'string' }),
  approximate: true,
  example: (_, draft) => formatInstant(instantOf(draft), modernize(String(draft.written[0]))),
});

export const time = builtIn({
  description: 'A time of day as `HH:mm`, with optional seconds and fraction.',
  args: [],
  format: 'date',
  lint: { lengths: () => [5, 18] },
  test: (value) => matches(value, TIME_OF_DAY),
  schema: () => textMatching(TIME_OF_DAY.source),
  example: (_, { attempt }) => toTime((9 * 60 + attempt) * MINUTE),
});

const EXAMPLE_ZONES = ['Europe/Paris', 'America/New_York', 'Asia/Tokyo', 'Africa/Lagos', 'UTC'];

export const timezone = builtIn({
  description: 'The name of an IANA time zone, in any case, such as `Europe/Paris` or `UTC`.',
  args: [],
  format: 'text',
  test: isTimeZone,
  schema: () => textMatching('^[A-Za-z][\\w+/-]*$'),
  approximate: true,
  example: (_, { attempt }) => EXAMPLE_ZONES[attempt % EXAMPLE_ZONES.length],
});
