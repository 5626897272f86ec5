/** The form in which a field holds its dates, from its `date`, `time`, `datetime` and `date_format` rules. */
import type { FieldInfo } from '../language/rule';
import { compilePattern, formatInstant, modernize, tokensOf, type DateReader } from './date-patterns';
import { parseInstant, parseTime } from './instants';
import { timeOfDay, UTC, type Zone } from './zones';

export type Holds = 'dates' | 'times';

export interface DateForm {
  /** `undefined` if no rule says. */
  holds: Holds | undefined;
  patterns: { text: string; read: DateReader }[];
}

/** Reads a value as an instant or as the time since midnight, and writes one back for an example. */
export interface Scale {
  read(value: unknown): number;
  write(moment: number): string;
}

export function formOf(rules: ReturnType<FieldInfo['rulesOf']> = []): DateForm {
  // A custom rule may have one of these names.
  const ours = rules.filter(({ rule }) => !rule.custom);
  const has = (name: string): boolean => ours.some((written) => written.name === name);
  const patterns = ours.flatMap(({ name, args }) => {
    try {
      const texts = name === 'datetime' ? args : name === 'dateFormat' ? args.map(modernize) : [];
      return texts.map((text) => ({ text, read: compilePattern(text) }));
    } catch {
      // The rule itself reports a wrong pattern.
      return [];
    }
  });
  const hasDates = has('date') || patterns.some(({ text }) => /[yuRMLdQqwItTP]/.test(tokensOf(text)));
  return { holds: hasDates ? 'dates' : has('time') || patterns.length > 0 ? 'times' : undefined, patterns };
}

export const lacksYear = ({ holds, patterns }: DateForm): boolean =>
  holds === 'dates' && patterns.length > 0 && !patterns.some(({ text }) => /[yuRtTP]/.test(tokensOf(text)));

export const toIso = (instant: number): string =>
  new Date(instant).toISOString().replace(/T00:00:00\.000Z|\.000(?=Z)/, '');

export const toTime = (moment: number): string => new Date(moment).toISOString().slice(11, 16);

/** The field's own patterns are tried first, then ISO 8601. */
export function scaleOf({ patterns }: DateForm, holds: Holds, zone: Zone): Scale {
  const isTime = holds === 'times';
  // As in Indicative, a comparison takes a timestamp too.
  const plain = (value: unknown): number =>
    isTime ? parseTime(value) : typeof value === 'number' ? new Date(value).getTime() : parseInstant(value, zone);
  const [first] = patterns;
  if (!first) return { read: plain, write: isTime ? toTime : toIso };

  return {
    read(value) {
      if (typeof value !== 'string') return plain(value);
      for (const { read } of patterns) {
        const instant = read(value, isTime ? UTC : zone);
        if (!Number.isNaN(instant)) return isTime ? timeOfDay(instant) : instant;
      }
      return plain(value);
    },
    write: (moment) => formatInstant(moment, first.text),
  };
}
