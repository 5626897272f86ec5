/** What a date comparison's argument stands for: a named moment, a date, a time of day or another field. */
import { Mistake, unknownName } from '../language/problems';
import type { FieldInfo } from '../language/rule';
import { formOf, lacksYear, scaleOf, type Holds, type Scale } from './date-forms';
import { parseInstant, parseTime, UNITS, type Shift } from './instants';
import { DAY, timeOfDay, UTC, zoneNamed, type Zone } from './zones';

export interface Limit {
  holds: Holds;
  /** Of the field that the rule is on. */
  scale: Scale;
  /** Where the limit is now, given the other field's value. */
  at(other: unknown): number;
  /** It is that of another field. */
  isField?: boolean;
  /** `now`, `today`, `tomorrow` or `yesterday`. */
  name?: string;
  /** How many units were added to it. */
  amount?: number;
}

/** How many days from today each one starts. */
const DAYS = new Map([
  ['yesterday', -1],
  ['today', 0],
  ['tomorrow', 1],
]);

const NOUNS = { dates: 'dates', times: 'times of day' };

const startOfDay = (days: number, zone: Zone): number =>
  zone.toInstant((Math.floor(zone.toWall(Date.now()) / DAY) + days) * DAY);

/** A declared field keeps its name, other than `now` and `today`, which have never named one. */
function momentNamed(text: string, field: FieldInfo): string | undefined {
  const name = text.toLowerCase();
  if (name !== 'now' && !DAYS.has(name)) return undefined;
  return text === 'now' || text === 'today' || !field.rulesOf(text) ? name : undefined;
}

/** A limit for the field's values. `what` is its name in a warning. */
export function limitOf(field: FieldInfo, holds: Holds, what: string, at: Limit['at']): Limit {
  const form = formOf(field.rulesOf());
  if (form.holds && form.holds !== holds)
    field.warn('wrong-type', `The field holds ${NOUNS[form.holds]}, which cannot be compared with ${what}.`);
  // A time of day in a pattern would be read as one on the day that the parser assumes.
  const usable = form.holds === holds ? form : formOf();
  return { holds, scale: scaleOf(usable, holds, zoneNamed(field.timeZone)), at };
}

export function dateLimit(field: FieldInfo, what: string, at: Limit['at']): Limit {
  if (lacksYear(formOf(field.rulesOf())))
    field.warn('wrong-type', `The field's format has no year, so it cannot be compared with ${what}.`);
  return limitOf(field, 'dates', what, at);
}

/** Throws a `Mistake`. */
export function readDateLimit(text: string, field: FieldInfo): Limit {
  const zone = zoneNamed(field.timeZone);
  const own = formOf(field.rulesOf()).holds;
  const quoted = `"${text}"`;

  const name = momentNamed(text, field);
  if (name === 'now' && own === 'times')
    return limitOf(field, 'times', quoted, () => timeOfDay(zone.toWall(Date.now())));
  if (name) {
    const days = DAYS.get(name);
    return { ...dateLimit(field, quoted, days === undefined ? () => Date.now() : () => startOfDay(days, zone)), name };
  }

  if (!/^\d|\s/.test(text)) {
    const form = formOf(field.rulesOf(text));
    const holds = form.holds ?? own ?? 'dates';
    const what = `the ${NOUNS[holds]} of ${quoted}`;
    return { ...limitOf(field, holds, what, scaleOf(form, holds, zone).read), isField: true };
  }

  const time = own === 'dates' ? NaN : parseTime(text);
  if (!Number.isNaN(time)) return limitOf(field, 'times', quoted, () => time);
  const instant = parseInstant(text, zone);
  if (!Number.isNaN(instant)) return dateLimit(field, quoted, () => instant);
  const literal = own === 'times' ? 'a time such as 09:30' : 'an ISO 8601 date';
  throw new Mistake(`${quoted} is not ${literal}, "now", "today", "tomorrow", "yesterday" or a field.`);
}

/** Throws a `Mistake`. */
export function readShift(amount: number, unit: string): Shift {
  const shift = UNITS.get(unit);
  if (!shift) throw unknownName('unit', unit, UNITS.keys());
  if (!Number.isInteger(amount)) throw new Mistake(`${amount} is not a whole number.`);
  return shift;
}

/** The limit with an amount added, as in `starts,14,days`. Throws a `Mistake`. */
export function shifted(limit: Limit, amount: number, unit: string | undefined, field: FieldInfo): Limit {
  if (unit === undefined) throw new Mistake(`${amount} needs a unit after it, such as days.`);
  const shift = readShift(amount, unit);
  const length = Math.abs(shift(0, amount, UTC));
  if (Number.isNaN(new Date(length).getTime())) throw new Mistake(`No date is ${amount} ${unit} away.`);
  if (limit.holds === 'times' && length >= DAY)
    throw new Mistake('A time of day can be moved only by less than a day.');
  const zone = zoneNamed(field.timeZone);
  return { ...limit, amount, at: (other) => shift(limit.at(other), amount, zone) };
}
