/** Rules that name another field: one that is not there, or whose value can never be what they look for. */
import { fieldsReadBy } from '../language/bind';
import { CONTEXT_PARTS, isIndex, type FieldPath } from '../language/field-path';
import { intersect } from '../language/json-schema';
import { nearest } from '../language/names';
import { withCases, type BoundRule, type Field, type Shape } from '../language/plan';
import type { Lookup } from '../language/lookup';
import { reads, takesAbsent } from '../language/rule';
import type { Typing } from '../language/typing';
import { CONTEXT_HOLDS, quote, type Warn, type Warning } from './warning';
import { followTypes, forDates, formatAgainst, typesJudgedBy } from './types';
import { whatRefuses, whyNever } from './values';

/** The shapes that hold a field, from the root of its part, and the shape of the body. */
export interface Parents {
  shapes: readonly Shape[];
  body: Shape | undefined;
  /** For the shape of a block or a condition, the validator's own shape of the same value. */
  homes?: ReadonlyMap<Shape, Shape>;
}

/** The declared field that some keys lead to, if they lead to one, and the names known where they went astray. */
type Found = { field?: Field; among?: undefined } | { field?: undefined; among: string[]; missing: string };

/** What Strapi gives every entry, though no schema file lists it. */
const ENTRY_KEYS = /^(?:id|documentId|locale|localizations|(?:created|updated)(?:At|By)|publishedAt|firstPublishedAt)$/;

function find(start: Shape | undefined, typed: Typing | undefined, [key, ...rest]: readonly string[]): Found {
  if (key === undefined) return {};
  const shapes = start ? withCases(start) : [];
  const typing = start?.typing ?? typed;
  const name = key;
  const fields = shapes.flatMap((shape) => shape.fields.find((field) => field.key === name) ?? shape.each ?? []);
  const among = [...shapes.flatMap(({ known }) => [...known]), ...(typing ? [...typing.keys, ...typing.handles] : [])];
  const child = typing?.child(name);
  const isEntry = typing?.handles.length === 0 && typing.keys.length > 0;
  if (fields.length === 0 && isEntry && ENTRY_KEYS.test(name)) return {};
  if (fields.length === 0 && !child && !among.includes(name)) return { among, missing: name };
  // In another case of `variants` the field may have other rules.
  if (rest.length === 0) return { field: shapes.length === 1 ? fields[0] : undefined };
  const isOnList = child?.isLink && rest[0] === '*';
  const target = (isOnList ? child.child('*') : child)?.target;
  const beyond = rest.slice(Number(isOnList));
  // A route's rules on the form in which a link is sent say what it holds there.
  if (target && !fields.some(({ shape }) => shape?.type === 'object'))
    return beyond.length > 0 ? find(undefined, target, beyond) : {};
  // An attribute that the schema says no more of, such as JSON, may hold anything.
  const isFar = child?.isLink && (child.isLinked || child.child('*')?.target);
  if (isFar) return { among: [], missing: rest[0] ?? '' };
  if (typing?.keys.includes(name) && !child?.keys.length && !child?.child('*')?.keys.length) return {};
  const below = (fields.length > 0 ? fields : [undefined]).map((field) => find(field?.shape, child, rest));
  return below.find(({ among }) => !among) ?? (below[0] as Found);
}

function resolve({ from, keys }: FieldPath, { shapes, body, homes }: Parents): Found {
  const names = keys.map((key) => (typeof key === 'string' ? key : '*'));
  if (from === 'context') {
    const among = CONTEXT_PARTS;
    return among.includes(names[0] ?? 'user') ? {} : { among, missing: names[0] ?? '' };
  }
  // A sibling is in the field's own case of `variants`, or in none.
  const start = from === 'body' ? body : shapes[shapes.length - from];
  const found = find(start, undefined, names);
  // In a block, the validator's own fields are there too.
  const home = found.among && start && homes?.get(start);
  return home ? resolve({ from: 1, keys } as FieldPath, { shapes: [home], body, homes }) : found;
}

/** A confirmation needs no rules, and a scope that is named after its column has been found in the model. */
const needsNoField = ({ rule, params }: BoundRule, { keys }: FieldPath): boolean =>
  Boolean(rule.confirms) ||
  (rule.lookup !== undefined && (params as [Lookup])[0].scope.includes(String(keys[keys.length - 1])));

/** For each name that a rule reads, a warning or `undefined`: a name that one use of a validator finds is no mistake. */
export function unknownNames(check: BoundRule, field: Field, parents: Parents): Map<string, Warning | undefined> {
  const names = new Map<string, Warning | undefined>();
  const inItems = reads(check.rule, 'repeats');
  const note = (text: string, found: Found, message: string, mayBeOwn = false): void => {
    // Any two names of one letter are a slip apart.
    const others = found.among?.filter((name) => (mayBeOwn || name !== field.key) && name.length > 1);
    const near = found.among && nearest(found.missing, others ?? []);
    const isAtRoot = parents.shapes.length > 1 && !inItems && parents.body?.known.has(text);
    const suggestion = isAtRoot ? `/${text}` : found.among && near && text.replace(found.missing, near);
    // The rule of a reused field is sound where it is written.
    const about =
      check.spot.validator === field.spot.validator && check.spot.field === field.spot.field ? check : field;
    names.set(text, found.among && [about, 'unknown-field', message, suggestion]);
  };

  // Without a schema, nothing says which fields the previous record has.
  const isOpen = ({ previous }: FieldPath): boolean => previous && !parents.body?.typing;
  for (const path of fieldsReadBy(check).filter((other) => !needsNoField(check, other) && !isOpen(other))) {
    const why =
      path.from === 'context'
        ? `but ${CONTEXT_HOLDS}`
        : path.typing?.isLinked || path.previous
          ? 'which that entry does not have.'
          : undeclared(path.text.replace(/^\//, ''));
    note(path.text, resolve(path, parents), `${quote(check)} reads "${path.text}", ${why}`, path.previous);
  }

  const [key] = inItems ? check.args : [];
  const item = field.shape?.each;
  const typing = field.typing?.child('*');
  if (key !== undefined && (item?.shape || typing?.keys.length || (item && !mayHoldKeys(item))))
    note(key, find(item?.shape, typing, key.split('.')), `${quote(check)} finds no "${key}" in the items.`);
  return names;
}

const mayHoldKeys = (item: Field): boolean =>
  followTypes(item).types?.some((type) => type === 'object' || type === 'array') ?? true;

/** `field` is a child of the shape that has these `variants`. */
export function lintVariants({ variants, fields, typing }: Shape, field: Field, warn: Warn): void {
  const by = variants?.by ?? '';
  for (const name of field.key === by ? (variants?.cases.keys() ?? []) : []) {
    const why = whyImpossible(field, name);
    if (why) warn(field, 'impossible-value', `"${by}" is never "${name}", so that case never applies: ${why}.`);
  }
  // The key that picks a case needs no rules, so it is warned of only if a field is a slip away from it.
  if (by.length < 2 || by === '__component' || fields.some(({ key }) => key === by) || typing?.keys.includes(by))
    return;
  if (nearest(by, [field.key]))
    warn(field, 'unknown-field', `"variants" goes by "${by}", ${undeclared(by)}`, field.key);
}

const undeclared = (key: string): string => `which is not declared. If it needs no rules, add "${key}": [].`;

function whyImpossible(field: Field, value: string): string | undefined {
  const broken = whatRefuses(field, value);
  return whyNever(field, value) ?? (broken && `it fails ${quote(broken)}`);
}

export function lintOtherFields(check: BoundRule, field: Field, parents: Parents, warn: Warn): void {
  if (reads(check.rule, 'context') || check.rule.lookup) return;
  for (const path of fieldsReadBy(check)) {
    const other = resolve(path, parents).field;
    const isCondition = check.rule.lint?.condition;
    if (!other) continue;
    if (other === field) {
      // A condition on a field's own value can be meant, and an index can name another item.
      const hasIndex = path.keys.some((key) => typeof key === 'string' && isIndex(key));
      if (!isCondition && !path.previous && !check.ifPresent && !hasIndex && field.key !== '*')
        warn(check, 'self-reference', `${quote(check)} names its own field.`);
    } else if (isCondition) {
      lintCondition(check, other, path.text, warn);
    } else if (!takesAbsent(check)) {
      const { types, cause } = followTypes(other);
      const format = formatAgainst(check, other);
      const cannot = `${quote(check)} cannot compare with "${path.text}", which`;
      if (intersect(types, typesJudgedBy(check))?.length === 0) warn(check, 'wrong-type', `${cannot} ${cause}.`);
      else if (format && !formatAgainst(check, field))
        warn(check, 'wrong-type', `${cannot} has ${quote(format)}.`, forDates(check, format));
    }
  }
}

/** A key that a linked entry, or the previous one, does not have by its schema. */
export function lintStoredKey(field: Field, { typing }: Shape, warn: Warn): void {
  const { key, belowLink, outside, fromContext } = field;
  const isStored = belowLink !== undefined || (outside === 'previous' && !fromContext);
  if (!isStored || field.typing || !typing?.keys.length || key === '*' || key === '__component' || ENTRY_KEYS.test(key))
    return;
  warn(field, 'unknown-field', `"${key}" is no attribute of that entry.`, nearest(key, typing.keys));
}

/** A field of a block's condition, which `home` may declare: it has to be there, and be able to have those values. */
export function lintBlockCondition(field: Field, home: Shape, warn: Warn): void {
  if (field.outside || field.key === '*') return;
  const { field: declared = field, among } = find(home, undefined, [field.key]);
  if (among)
    warn(
      field,
      'unknown-field',
      `The condition reads "${field.key}", ${undeclared(field.key)}`,
      nearest(field.key, among),
    );
  const enumeration = field.typing?.implies([]).find(({ rule }) => rule.choices)?.args;
  for (const check of field.checks.filter(({ rule, implied }) => rule.choices && !implied)) {
    const stray = enumeration && check.args.find((value) => !enumeration.includes(value));
    if (!stray) lintValues(check, check.args, declared, field.key, warn);
    else
      warn(
        check,
        'impossible-value',
        `"${field.key}" is never "${stray}": its enumeration lacks it.`,
        nearest(stray, enumeration),
      );
  }
}

/** The values that a condition waits for, and that the other field's own rules refuse. */
function lintCondition(check: BoundRule, other: Field, name: string, warn: Warn): void {
  const { types, cause } = followTypes(other);
  if (types?.every((type) => type === 'array' || type === 'object'))
    return warn(check, 'wrong-type', `${quote(check)} compares one value, and "${name}" ${cause}.`);
  lintValues(check, check.args.slice(1), other, name, warn);
}

function lintValues(check: BoundRule, values: readonly string[], other: Field, name: string, warn: Warn): void {
  const choices = other.checks.find((one) => one !== check && one.rule.choices)?.args ?? [];
  for (const value of values) {
    const why = whyImpossible(other, value);
    const rest = choices.filter((one) => one !== value);
    if (why) warn(check, 'impossible-value', `"${name}" is never "${value}": ${why}.`, nearest(value, rest));
  }
}
