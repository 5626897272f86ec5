import type { BlankText, Definition, Reference, Section, Settings, UnknownKeys, WrittenField } from './definition';
import { inside, Mistake, unknownName, type Spot } from './problems';
import { readField, readText, type Reading } from './read-field';
import { isObject, type Fields } from './values';

const UNKNOWN_KEYS: readonly UnknownKeys[] = ['allow', 'strip', 'reject'];
const BLANK_TEXT: readonly BlankText[] = ['keep', 'null'];
const MOST_LEVELS = 64;

type KeyReader = (value: unknown, into: Definition, spot: Spot, reading: Reading) => unknown;

const readPart =
  (part: Section): KeyReader =>
  (value, into, spot, reading) => {
    const fields = new Map<string, WrittenField>();
    for (const [written, rules] of Object.entries(expectObject(value))) {
      const at = inside(spot, written);
      at.field = written;
      // Node gives header names in lower case.
      const key = part === 'headers' ? written.toLowerCase() : written;
      const keys = key.split('.');
      if (keys.includes('')) reading.problems.add(at, 'A key has an empty segment.');
      else if (keys.length > MOST_LEVELS) reading.problems.add(at, `A key has more than ${MOST_LEVELS} segments.`);
      else if (fields.has(key)) reading.problems.add(at, `Duplicate key "${key}".`);
      else fields.set(key, readField(rules, at, reading));
    }
    into.parts[part] = fields;
  };

const KEYS: Record<string, KeyReader> = {
  rules: readPart('body'),
  publish: readPart('publish'),
  warn: readPart('warn'),
  query: readPart('query'),
  params: readPart('params'),
  headers: readPart('headers'),
  description: (value, into) => (into.description = expectString(value)),
  enforce: (value, into) => (into.enforce = expectString(value)),
  message: (value, into) => (into.settings.message = readText(value)),
  variants: (value, into, spot, reading) => (into.settings.variants = readVariants(value, spot, reading)),
  extends(value, into, spot) {
    into.extends = Array.isArray(value)
      ? value.map((item, index) => readReference(item, inside(spot, index)))
      : [readReference(value, spot)];
  },
  labels(value, into, spot, { problems }) {
    for (const [key, text] of Object.entries(expectObject(value))) {
      const at = inside(spot, key);
      problems.attempt(at, () => into.labels.set(key, { text: readText(text), spot: at }));
    }
  },
  unknown: (value, into) => (into.settings.unknown = expectOneOf('unknown', value, UNKNOWN_KEYS)),
  blank: (value, into) => (into.settings.blank = expectOneOf('blank', value, BLANK_TEXT)),
  cast: (value, into) => (into.settings.cast = expectBoolean('cast', value)),
  strict: (value, into) => (into.settings.strict = expectBoolean('strict', value)),
  status(value, into) {
    const isClientError = typeof value === 'number' && Number.isInteger(value) && value >= 400 && value <= 499;
    if (!isClientError) throw new Mistake('"status" is a whole number from 400 to 499.');
    into.settings.status = value;
  },
};

export const VALIDATOR_KEYS = Object.keys(KEYS);

/** Checks the form of one validator. What is wrong goes to `problems`, and the rest is kept so as to check it too. */
export function readDefinition(written: unknown, spot: Spot, reading: Reading, id?: string): Definition {
  const definition: Definition = { id, spot, extends: [], settings: {}, parts: {}, labels: new Map() };
  const keys = reading.problems.attempt(spot, () => expectObject(written)) ?? {};
  reading.problems.checkKeys(spot, keys, VALIDATOR_KEYS);
  for (const [key, read] of Object.entries(KEYS)) {
    if (keys[key] === undefined) continue;
    const at = inside(spot, key);
    reading.problems.attempt(at, () => read(keys[key], definition, at, reading));
  }
  return definition;
}

function readVariants(value: unknown, spot: Spot, { problems }: Reading): Settings['variants'] {
  const written = expectObject(value);
  problems.checkKeys(spot, written, ['by', 'cases']);
  const { by, cases } = written;
  if (typeof by !== 'string' || !/^[^.*]+$/.test(by) || !isObject(cases)) {
    throw new Mistake('"variants" needs "by", the key of one field, and "cases", an object of value to reference.');
  }
  const references = Object.entries(cases).map(
    ([name, target]) => [name, readReference(target, inside(spot, 'cases', name))] as const,
  );
  return { by, cases: new Map(references) };
}

function readReference(value: unknown, spot: Spot): Reference {
  if (typeof value !== 'string') throw new Mistake('Expected the dot path of a validator.');
  return { target: value, spot };
}

function expectObject(value: unknown): Fields {
  if (!isObject(value)) throw new Mistake('Expected an object.');
  return value;
}

function expectOneOf<Name extends string>(key: string, value: unknown, names: readonly Name[]): Name {
  const name = names.find((known) => known === value);
  if (name) return name;
  if (typeof value === 'string') throw unknownName(`setting for "${key}"`, value, names);
  throw new Mistake(`Expected a string: ${names.map((known) => `"${known}"`).join(' or ')}.`);
}

function expectBoolean(key: string, value: unknown): boolean {
  if (typeof value !== 'boolean') throw new Mistake(`"${key}" is true or false.`);
  return value;
}

function expectString(value: unknown): string {
  if (typeof value !== 'string') throw new Mistake('Expected a string.');
  return value;
}
