import type { Defaults, Entry, WrittenField } from './definition';
import { camelCase } from './names';
import { inside, Mistake, type Problems, type Spot } from './problems';
import type { Text } from './contexts';
import type { RuleSet } from './rule';
import { isObject } from './values';

export interface Reading {
  rules: RuleSet;
  problems: Problems;
  defaults?: Defaults;
}

export function readText(value: unknown): Text {
  if (typeof value === 'string') return value;
  if (isObject(value) && Object.values(value).every((text) => typeof text === 'string')) return value as Text;
  throw new Mistake('Expected a text, or an object of locale to text.');
}

/** Reads a field in any of its three forms. */
export function readField(written: unknown, spot: Spot, reading: Reading): WrittenField {
  const read = (at: Spot, action: () => Entry[]): Entry[] => reading.problems.attempt(at, action) ?? [];
  const readItem = (text: unknown, key: string | number, message: unknown): Entry[] => {
    const at = inside(spot, key);
    return read(at, () => {
      if (typeof text !== 'string') throw new Mistake('Expected a rule as a string.');
      const custom = message === true || message === '' ? undefined : readText(message);
      return readEntries(text, 'item', at, reading, custom);
    });
  };

  const entries = read(spot, () => {
    if (typeof written === 'string') return readEntries(written, 'string', spot, reading);
    if (Array.isArray(written)) return written.flatMap((text, index) => readItem(text, index, true));
    if (isObject(written)) return Object.entries(written).flatMap(([text, message]) => readItem(text, text, message));
    throw new Mistake('Expected an array of rules, an object of rule to message, or a string.');
  });
  return { entries: entries.slice(), spot };
}

function readEntries(text: string, form: 'item' | 'string', spot: Spot, reading: Reading, message?: Text): Entry[] {
  const entries: Entry[] = [];
  for (const { name, args } of reading.rules.split(text, form)) {
    // No rule has a dot in its name, so a misspelt `.config.validators.` is still taken for a reference.
    const isReference = name.includes('.') && args.length === 0;
    const rule = isReference ? undefined : reading.rules.find(name);
    if (rule) {
      entries.push({
        name: camelCase(name),
        args: args.length > 0 ? args : (rule.defaults ?? args),
        rule,
        message,
        spot,
      });
    } else if (isReference) {
      entries.push({ target: name, spot });
    } else {
      reading.problems.add(spot, reading.rules.unknown(name));
    }
  }
  return entries;
}
