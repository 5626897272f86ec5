/** Days and times in the spellings that mean one thing to every database: year first, and in digits. */
import { isDate } from '../../../language/values';
import { isIsoDate, offsetOf } from '../../../rules/instants';
import type { Zone } from '../../../rules/zones';
import { trimmed, type Given } from './reader';

export interface Time {
  /** Whole seconds as milliseconds: since midnight, or for a moment since 1970 on a clock in UTC. */
  wall: number;
  /** The digits after the point. */
  fraction: string;
}

export interface Moment extends Time {
  day: string;
  /** Milliseconds ahead of UTC, if it says. */
  offset?: number;
}

const ZONE = '(?: ?(Z|[+-](?:0\\d|1[0-5])(?::?[0-5]\\d)?))?';
const CLOCK = '(\\d\\d?):([0-5]?\\d)(?::([0-5]?\\d|60)(?:\\.(\\d{1,20}))?)?';
const TIME = new RegExp(`^${CLOCK}${ZONE}$`, 'i');
const MOMENT = new RegExp(`^(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)(?:[T ]${CLOCK}${ZONE})?$`, 'i');
const COMPACT_MOMENT = new RegExp(`^(\\d{4})(\\d\\d)(\\d\\d)(?:T(\\d\\d)([0-5]\\d)([0-5]\\d)()${ZONE})?$`, 'i');

/** Shorter numbers are days to the databases, and twelve digits that can be a date are one to MySQL. */
const MILLISECONDS = /^(?:-\d{1,14}|(?!\d\d(?:0[1-9]|1[0-2])[0-3]\d{7}$)\d{11,13})$/;

const two = (number: number | string): string => String(number).padStart(2, '0');

function timeOf([hours = '0', minutes = '0', seconds = '0', fraction = '']: (string | undefined)[]): Time {
  return { wall: ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000, fraction };
}

/** The hours may pass 24. A zone is dropped, as a column for a time of day does. */
export function parseClock(value: Given): Time | undefined {
  const match = TIME.exec(trimmed(value));
  return match ? timeOf(match.slice(1)) : undefined;
}

/** `24:00` and a leap second run over into what follows, as in PostgreSQL. */
export function parseMoment(value: Given): Moment | undefined {
  const text = trimmed(value);
  const [, year, month = '', date = '', ...rest] = MOMENT.exec(text) ?? COMPACT_MOMENT.exec(text) ?? [];
  const day = `${year}-${two(month)}-${two(date)}`;
  const { wall, fraction } = timeOf(rest);
  if (!isIsoDate(day) || year === '0000' || wall > 86_400_000) return undefined;
  const zone = rest[4]?.toUpperCase();
  return { day, wall: Date.parse(day) + wall, fraction, offset: zone ? offsetOf(zone) : undefined };
}

/** As `parseMoment`, and also a `Date` or its milliseconds. */
export function parseDatetime(value: Given): (Time & Pick<Moment, 'offset'>) | undefined {
  if (!isDate(value) && !MILLISECONDS.test(String(value))) return parseMoment(value);
  const wall = Math.floor(Number(value) / 1000) * 1000;
  return { wall, fraction: String(Number(value) - wall).padStart(3, '0'), offset: 0 };
}

/** Takes a time's fraction to the microseconds that a column keeps of it, which may be a whole second. */
export type Rounding = (time: Time) => number;

export function rounded(time: Time, rounding: Rounding): Time {
  const micros = rounding(time);
  return { wall: time.wall + Math.floor(micros / 1e6) * 1000, fraction: String(micros % 1e6).padStart(6, '0') };
}

export const shifted = ({ wall, fraction }: Time, by: number): Time => ({ wall: wall + by, fraction });

export const toMilliseconds = ({ wall, fraction }: Time): number => wall + Number(fraction.slice(0, 3).padEnd(3, '0'));

/** As the databases write a moment. `undefined` outside the years 1 to 9999. */
export function momentText({ wall, fraction }: Time): string | undefined {
  const iso = new Date(wall).toISOString();
  return /^(?!0000)\d/.test(iso) ? `${iso.slice(0, 10)} ${iso.slice(11, 19)}.${fraction}` : undefined;
}

export const momentKey = (time: Time): string => new Date(toMilliseconds(time)).toISOString();

export function clockText({ wall, fraction }: Time): string {
  const parts = [Math.floor(wall / 3_600_000), Math.floor(wall / 60_000) % 60, (wall / 1000) % 60];
  return `${parts.map(two).join(':')}.${fraction}`;
}

export const clockKey = ({ wall, fraction }: Time): string =>
  clockText({ wall, fraction: fraction.slice(0, 3).padEnd(3, '0') });

/** Node's own zone, in which the drivers write a `Date` unless they are told another. */
export const LOCAL: Zone = {
  toWall(instant) {
    const [local, wall] = [new Date(instant), new Date(0)];
    wall.setUTCFullYear(local.getFullYear(), local.getMonth(), local.getDate());
    return wall.setUTCHours(local.getHours(), local.getMinutes(), local.getSeconds());
  },
  toInstant: (wall) => Date.parse(new Date(wall).toISOString().slice(0, -1)),
};
