import {
  ACTIONS,
  type BlankText,
  type Definition,
  type Mode,
  type Reference,
  type Section,
  type Settings,
  type UnknownKeys,
  type WrittenBlock,
  type WrittenField,
} from './definition';
import { CONTEXT_KEY } from './field-path';
import { inside, Mistake, unknownName, type Spot } from './problems';
import { readField, readText, type Reading } from './read-field';
import { isObject, type Fields } from './values';

const UNKNOWN_KEYS: readonly UnknownKeys[] = ['allow', 'strip', 'reject'];
const BLANK_TEXT: readonly BlankText[] = ['keep', 'null'];
const MODES: readonly Mode[] = ['refuse', 'report'];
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
      const key = part === 'headers' || written.startsWith(`${CONTEXT_KEY}.headers.`) ? written.toLowerCase() : written;
      const keys = key.split('.');
      if (keys.includes('')) reading.problems.add(at, 'A key has an empty segment.');
      else if (keys.length > MOST_LEVELS) reading.problems.add(at, `A key has more than ${MOST_LEVELS} segments.`);
      else if (fields.has(key)) reading.problems.add(at, `Duplicate key "${key}".`);
      else fields.set(key, readField(rules, at, reading));
    }
    into.parts[part] = fields;
  };

const TIER_KEYS = { rules: readPart('body'), publish: readPart('publish'), warn: readPart('warn') };

const KEYS: Record<string, KeyReader> = {
  ...TIER_KEYS,
  query: readPart('query'),
  params: readPart('params'),
  headers: readPart('headers'),
  description: (value, into) => (into.description = expectString(value)),
  mode: (value, into) => (into.mode = expectOneOf('mode', value, MODES)),
  enforce: (value, into) => (into.enforce = expectString(value)),
  message: (value, into) => (into.settings.message = readText(value)),
  variants: (value, into, spot, reading) => (into.settings.variants = readVariants(value, spot, reading)),
  when(value, into, spot, reading) {
    if (!Array.isArray(value)) throw new Mistake('"when" is a list of blocks, each with "if" or "unless".');
    into.when = value.flatMap((block, index) => {
      const at = inside(spot, index);
      return reading.problems.attempt(at, () => readBlock(block, at, reading)) ?? [];
    });
  },
  allow(value, into, spot, reading) {
    if (into.enforce === undefined) throw new Mistake('"allow" needs "enforce" beside it.');
    const written = expectObject(value);
    reading.problems.checkKeys(spot, written, ACTIONS, 'action');
    const allow: Definition['allow'] = (into.allow = {});
    for (const action of ACTIONS.filter((name) => written[name] !== undefined)) {
      const [given, at] = [written[action], inside(spot, action)];
      if (given !== false && !isObject(given)) reading.problems.add(at, `"${action}" is a condition, or false.`);
      else allow[action] = given && reading.problems.attempt(at, () => readCondition(given, at, reading));
    }
  },
  protect(value, into) {
    if (into.enforce === undefined) throw new Mistake('"protect" needs "enforce" beside it.');
    into.protect = expectBoolean('protect', value);
  },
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
  const keys = reading.problems.attempt(spot, () => expectObject(written)) ?? {};
  reading.problems.checkKeys(spot, keys, VALIDATOR_KEYS);
  const definition = readKeys(KEYS, keys, { ...emptyAt(spot), id }, reading);
  if (definition.enforce === undefined) return definition;
  for (const { parts } of [definition, ...(definition.when ?? []).map(({ then }) => then)])
    for (const fields of Object.values(parts)) fields.forEach((field) => (field.enforced = true));
  return definition;
}

const emptyAt = (spot: Spot): Definition => ({ spot, extends: [], settings: {}, parts: {}, labels: new Map() });

function readKeys(readers: Record<string, KeyReader>, keys: Fields, into: Definition, reading: Reading): Definition {
  for (const [key, read] of Object.entries(readers)) {
    if (keys[key] === undefined) continue;
    const at = inside(into.spot, key);
    reading.problems.attempt(at, () => read(keys[key], into, at, reading));
  }
  return into;
}

function readBlock(value: unknown, spot: Spot, reading: Reading): WrittenBlock {
  const written = expectObject(value);
  reading.problems.checkKeys(spot, written, ['if', 'unless', ...Object.keys(TIER_KEYS)]);
  const [key, other] = ['if', 'unless'].filter((name) => written[name] !== undefined);
  if (key === undefined || other !== undefined) throw new Mistake('A block has either "if" or "unless".');
  if (Object.keys(TIER_KEYS).every((name) => written[name] === undefined))
    throw new Mistake('A block needs "rules", "publish" or "warn".');
  return {
    condition: readCondition(written[key], inside(spot, key), reading),
    unless: key === 'unless',
    then: readKeys(TIER_KEYS, written, emptyAt(spot), reading),
  };
}

function readCondition(value: unknown, spot: Spot, reading: Reading): Definition {
  if (Object.keys(expectObject(value)).length === 0) throw new Mistake('A condition needs at least one field.');
  const condition = emptyAt(spot);
  TIER_KEYS.rules(value, condition, spot, reading);
  return condition;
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
