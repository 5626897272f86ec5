/** Time zones, by the rules that Node's ICU has. A wall time is what a clock in the zone shows, counted as if in UTC. */

export interface Zone {
  toWall(instant: number): number;
  /** A time that the clocks skip is read as the one an hour later, and one that they repeat as the first. */
  toInstant(wall: number): number;
}

export const DAY = 86_400_000;

export const timeOfDay = (wall: number): number => ((wall % DAY) + DAY) % DAY;

/** The shape of a name in the database. Newer versions of Node take an offset such as `+01:00` too, which is no zone. */
const ZONE_NAME = /^[a-z][\w+-]{0,31}(?:\/[a-z][\w+-]{0,31}){0,2}$/i;

/** ICU also knows some of Java's abbreviations, where `BST` is Dhaka. These are the short names that IANA has. */
const SHORT_NAMES = /^(?:UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|RO[CK])$/i;

const formatIn = (timeZone: string): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-US', {
    timeZone,
    hourCycle: 'h23',
    weekday: 'short',
    hour: 'numeric',
    minute: 'numeric',
    second: 'numeric',
  });

/** Asking ICU is slow. Only real zones are kept, in lower case, so clients cannot make it grow. */
const knownNames = new Set(['utc']);

export function isTimeZone(name: unknown): boolean {
  if (typeof name !== 'string' || !ZONE_NAME.test(name)) return false;
  if (knownNames.has(name.toLowerCase())) return true;
  if ((name.length === 3 && !SHORT_NAMES.test(name)) || /^SystemV\//i.test(name)) return false;
  try {
    formatIn(name);
  } catch {
    return false;
  }
  knownNames.add(name.toLowerCase());
  return true;
}

export const UTC: Zone = { toWall: (instant) => instant, toInstant: (wall) => wall };

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const zones = new Map([['UTC', UTC]]);

/** `name` must pass `isTimeZone`. */
export function zoneNamed(name: string): Zone {
  const zone = zones.get(name) ?? createZone(formatIn(name));
  zones.set(name, zone);
  return zone;
}

function createZone(format: Intl.DateTimeFormat): Zone {
  /** From the weekday and the time alone, which no calendar or era can change. */
  function offsetAt(instant: number): number {
    const date = new Date(Math.floor(instant / 1000) * 1000);
    if (Number.isNaN(date.getTime())) return NaN;
    const [, weekday = '', hours, minutes, seconds] = /(\w+)\D+(\d+):(\d+):(\d+)/.exec(format.format(date)) ?? [];
    const days = ((WEEKDAYS.indexOf(weekday) - date.getUTCDay() + 8) % 7) - 1;
    const shown = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
    return days * DAY + shown - timeOfDay(date.getTime());
  }

  return {
    toWall: (instant) => instant + offsetAt(instant),
    toInstant(wall) {
      const [before, after] = [offsetAt(wall - DAY), offsetAt(wall + DAY)];
      const isAfter = before !== after && offsetAt(wall - before) !== before && offsetAt(wall - after) === after;
      return wall - (isAfter ? after : before);
    },
  };
}
