import { Mistake } from '../language/problems';
import { offsetOf } from './instants';
import { timeOfDay, UTC, type Zone } from './zones';

/** The instant of a real date that is written exactly in one pattern, or `NaN`. `zone` is for one without an offset. */
export type DateReader = (text: string, zone: Zone) => number;

/** In a leap year, so that a pattern without a year takes 29 February. */
const SAMPLE = Date.UTC(2024, 11, 28, 21, 45, 56, 789);
/** Gives the parts that a pattern lacks. */
const ASSUMED = SAMPLE - timeOfDay(SAMPLE);

const OFFSETS: Record<string, string> = {
  x: '[+-](?:[01]\\d|2[0-3])(?:[0-5]\\d)?',
  xx: '[+-](?:[01]\\d|2[0-3])[0-5]\\d',
  xxx: '[+-](?:[01]\\d|2[0-3]):[0-5]\\d',
};
const HOLE = '\uffff';

/** The pattern with its quoted words blanked out. */
export const tokensOf = (pattern: string): string => pattern.replace(/'[^']*'/g, (quoted) => ' '.repeat(quoted.length));

/** Compiles a date-fns pattern. Throws a `Mistake`. */
export function compilePattern(pattern: string): DateReader {
  const tokens = tokensOf(pattern);
  const confused = /Y+|D+/.exec(tokens)?.[0];
  if (confused)
    throw new Mistake(`"${confused}" is not a calendar year or a day of the month.`, confused.toLowerCase());

  const offset = /x+|X+/.exec(tokens);
  if (!offset) return compileLocal(pattern);

  // Written back in UTC an offset would differ, so it is matched by itself and the rest is matched around it.
  const [token = ''] = offset;
  const shape = OFFSETS[token.toLowerCase()] ?? OFFSETS[token.length === 4 ? 'xx' : 'xxx'];
  const offsets = new RegExp(token.startsWith('X') ? `Z|${shape}` : `${shape}`, 'g');
  const readRest = compileLocal(pattern.slice(0, offset.index) + HOLE + pattern.slice(offset.index + token.length));
  return (text) => {
    if (text.length > longestText(pattern)) return NaN;
    for (const { 0: found = '', index = 0 } of text.matchAll(offsets)) {
      const wall = readRest(text.slice(0, index) + HOLE + text.slice(index + found.length), UTC);
      if (!Number.isNaN(wall)) return wall - offsetOf(found);
    }
    return NaN;
  };
}

const longestText = (pattern: string): number => 20 * pattern.length;

function compileLocal(pattern: string): DateReader {
  const { parse } = require('date-fns/parse') as typeof import('date-fns/parse');
  const { format } = require('date-fns/format') as typeof import('date-fns/format');
  const { utc } = require('@date-fns/utc') as typeof import('@date-fns/utc');
  const options = { in: utc };

  // The parser takes `1` for `MM` and `21` for `yyyy`. Writing the date back shows whether the text was exact.
  const read = (text: string): number => {
    const wall = parse(text, pattern, ASSUMED, options).getTime();
    return !Number.isNaN(wall) && format(wall, pattern, options) === text ? wall : NaN;
  };
  try {
    if (Number.isNaN(read(format(SAMPLE, pattern, options))))
      throw new Error('It cannot read the dates that it writes');
  } catch (error) {
    throw new Mistake(`"${pattern}" is not a date pattern. ${(error as Error).message}.`);
  }
  const isTimestamp = /t/i.test(tokensOf(pattern));
  return (text, zone) => (text.length > longestText(pattern) ? NaN : (isTimestamp ? UTC : zone).toInstant(read(text)));
}

/** Writes an instant in a date-fns pattern, in UTC. */
export function formatInstant(instant: number, pattern: string): string {
  const { format } = require('date-fns/format') as typeof import('date-fns/format');
  const { utc } = require('@date-fns/utc') as typeof import('@date-fns/utc');
  return format(instant, pattern, { in: utc });
}

/** Indicative's tokens, which are those of date-fns 1, in today's spelling. */
const OLD_TOKENS: Record<string, string> = {
  YYYY: 'yyyy',
  YY: 'yy',
  Do: 'do',
  DD: 'dd',
  D: 'd',
  dddd: 'EEEE',
  ddd: 'EEE',
  A: 'a',
  a: 'aaa',
  ZZ: 'xx',
  Z: 'XXX',
  X: 't',
  x: 'T',
};
const OLD_TOKEN = /(YYYY|YY|M{1,4}|Do|DD?|d{3,4}|HH?|hh?|mm?|ss?|S{1,3}|ZZ?|[AaQXx])/;

/** Rewrites a `date_format` pattern for date-fns. Text in square brackets, and any other letter, is literal. */
export function modernize(pattern: string): string {
  let modern = '';
  let literal = '';
  const flush = (): void => {
    const escaped = literal.replace(/'/g, "''");
    modern += /[a-z]/i.test(literal) ? `'${escaped}'` : escaped;
    literal = '';
  };
  pattern.split(/\[([^\]]*)\]/).forEach((section, bracketed) => {
    (bracketed % 2 ? [section] : section.split(OLD_TOKEN)).forEach((piece, isToken) => {
      if (isToken % 2) {
        flush();
        modern += OLD_TOKENS[piece] ?? piece;
      } else if (bracketed % 2 === 0 && /[yd]/.test(piece)) {
        throw new Mistake(`"${pattern}" needs YYYY for the year and DD for the day, and [brackets] around words.`);
      } else {
        literal += piece;
      }
    });
  });
  flush();
  return modern;
}
