/** Rules that name another field: one that is not there, or whose value can never be what they look for. */
import { fieldsReadBy } from '../bind';
import { CONTEXT_KEY, isIndex, type FieldPath } from '../field-path';
import { intersect } from '../json-schema';
import { nearest } from '../names';
import type { BoundRule, Field, Shape } from '../plan';
import { reads, takesAbsent, type Lookup } from '../rule';
import type { Typing } from '../typing';
import { doubt, named, quote, type Doubt } from './doubt';
import { followTypes, forDates, formatAgainst, typesJudgedBy } from './types';
import { whatRefuses, whyNever } from './values';

/** Where a field is: the shapes that hold it, from the root of its part, and the body's own. */
export interface Whereabouts {
  shapes: readonly Shape[];
  body: Shape | undefined;
}

/** The declared field that some keys lead to, if they lead to one, and the names known where they went astray. */
type Found = { field?: Field; among?: undefined } | { field?: undefined; among: string[]; missing: string };

const withCases = (shape: Shape): Shape[] => [shape, ...[...(shape.variants?.cases.values() ?? [])].flatMap(withCases)];

function find(start: Shape | undefined, typed: Typing | undefined, [key, ...rest]: readonly string[]): Found {
  const shapes = start ? withCases(start) : [];
  const typing = start?.typing ?? typed;
  const name = key ?? '';
  const fields = shapes.flatMap((shape) => shape.fields.find((field) => field.key === name) ?? shape.each ?? []);
  const among = [...shapes.flatMap(({ known }) => [...known]), ...(typing?.keys ?? [])];
  const child = typing?.child(name);
  if (fields.length === 0 && !child && !among.includes(name)) return { among, missing: name };
  // In another case of `variants` the field may have other rules.
  if (rest.length === 0) return { field: shapes.length === 1 ? fields[0] : undefined };
  // An attribute that the schema says no more of, such as JSON or a relation, may hold anything.
  if (typing?.keys.includes(name) && !child?.keys.length && !child?.child('*')?.keys.length) return {};
  const below = (fields.length > 0 ? fields : [undefined]).map((field) => find(field?.shape, child, rest));
  return below.find(({ among }) => !among) ?? (below[0] as Found);
}

function resolve({ from, keys }: FieldPath, { shapes, body }: Whereabouts): Found {
  const names = keys.map((key) => (typeof key === 'string' ? key : '*'));
  if (from === 'context') {
    const among = ['user', 'params'];
    return among.includes(names[0] ?? 'user') ? {} : { among, missing: names[0] ?? '' };
  }
  // A sibling is in the field's own case of `variants`, or in none.
  return find(from === 'body' ? body : shapes[shapes.length - from], undefined, names);
}

/** A confirmation needs no rules, and a scope that is named after its column has been found in the model. */
const needsNoField = ({ rule, params }: BoundRule, { keys }: FieldPath): boolean =>
  Boolean(rule.confirms) ||
  (rule.lookup !== undefined && (params as [Lookup])[0].scope.includes(String(keys[keys.length - 1])));

/** One doubt or `undefined` for each name, so that a name which one use of a validator finds is not held against it. */
export function strayNames(check: BoundRule, field: Field, where: Whereabouts): Map<string, Doubt | undefined> {
  const names = new Map<string, Doubt | undefined>();
  const stray = (text: string, found: Found, message: string): void => {
    // Any two names of one letter are a slip apart.
    const others = found.among?.filter((name) => name !== field.key && name.length > 1);
    const near = found.among && nearest(found.missing, others ?? []);
    const isAtRoot = where.shapes.length > 1 && check.name !== 'distinct' && where.body?.known.has(text);
    const suggestion = isAtRoot ? `/${text}` : found.among && near && text.replace(found.missing, near);
    // The rule of a reused field is sound where it is written.
    const about =
      check.spot.validator === field.spot.validator && check.spot.field === field.spot.field ? check : field;
    names.set(text, found.among && doubt(about, message, suggestion));
  };

  for (const path of fieldsReadBy(check).filter((other) => !needsNoField(check, other))) {
    const why =
      path.from === 'context'
        ? `but "${CONTEXT_KEY}" holds only "user" and "params".`
        : `which is not declared. If it needs no rules, add "${path.text.replace(/^\//, '')}": [].`;
    stray(path.text, resolve(path, where), `${quote(check)} reads "${path.text}", ${why}`);
  }

  const [key] = named([check], 'distinct')?.args ?? [];
  const item = field.shape?.each;
  const typing = field.typing?.child('*');
  if (key !== undefined && (item?.shape || typing?.keys.length || (item && !mayHoldKeys(item))))
    stray(key, find(item?.shape, typing, key.split('.')), `${quote(check)} finds no "${key}" in the items.`);
  return names;
}

const mayHoldKeys = (item: Field): boolean =>
  followTypes(item).types?.some((type) => type === 'object' || type === 'array') ?? true;

/** A case of `variants` that the field which chooses can never name. */
export function* caseDoubts({ variants, fields }: Shape): Generator<Doubt> {
  const chooser = fields.find(({ key }) => key === variants?.by);
  if (!chooser) return;
  for (const name of variants?.cases.keys() ?? []) {
    const why = whyImpossible(chooser, name);
    if (why) yield doubt(chooser, `"${chooser.key}" is never "${name}", so that case never applies: ${why}.`);
  }
}

/** The key that picks a case needs no rules, so it is in doubt only if a field is a slip away from it. */
export function* chooserDoubts({ variants, fields, typing }: Shape, field: Field): Generator<Doubt> {
  const by = variants?.by;
  if (by === undefined || by.length < 2 || fields.some(({ key }) => key === by) || typing?.keys.includes(by)) return;
  if (by !== '__component' && nearest(by, [field.key]))
    yield doubt(
      field,
      `"variants" goes by "${by}", which is not declared. If it needs no rules, add "${by}": [].`,
      field.key,
    );
}

function whyImpossible(field: Field, value: string): string | undefined {
  const broken = whatRefuses(field, value);
  return whyNever(field, value) ?? (broken && `it fails ${quote(broken)}`);
}

const CONDITIONS = ['requiredWhen', 'requiredUnless', 'invalidWhen', 'excludeWhen', 'excludeUnless'];

export function* otherFieldDoubts(check: BoundRule, field: Field, where: Whereabouts): Generator<Doubt> {
  if (reads(check.rule, 'context') || check.rule.lookup) return;
  for (const path of fieldsReadBy(check)) {
    const other = resolve(path, where).field;
    const isCondition = CONDITIONS.includes(check.name);
    if (!other) continue;
    if (other === field) {
      // A condition on a field's own value can be meant, and an index can name another item.
      const hasIndex = path.keys.some((key) => typeof key === 'string' && isIndex(key));
      if (!isCondition && !check.ifPresent && !hasIndex && field.key !== '*')
        yield doubt(check, `${quote(check)} names its own field.`);
    } else if (isCondition) {
      yield* impossibleValues(check, other, check.args.slice(1), path.text);
    } else if (!takesAbsent(check)) {
      const { types, cause } = followTypes(other);
      const format = formatAgainst(check, other);
      const cannot = `${quote(check)} cannot compare with "${path.text}", which`;
      if (intersect(types, typesJudgedBy(check))?.length === 0) yield doubt(check, `${cannot} ${cause}.`);
      else if (format && !formatAgainst(check, field))
        yield doubt(check, `${cannot} has ${quote(format)}.`, forDates(check, format));
    }
  }
}

/** The values that a condition waits for, and that the other field's own rules refuse. */
function* impossibleValues(check: BoundRule, other: Field, values: readonly string[], name: string): Generator<Doubt> {
  const choices = named(other.checks, 'in')?.args ?? [];
  const { types, cause } = followTypes(other);
  if (types?.every((type) => type === 'array' || type === 'object'))
    return yield doubt(check, `${quote(check)} compares one value, and "${name}" ${cause}.`);
  for (const value of values) {
    const why = whyImpossible(other, value);
    if (why)
      yield doubt(
        check,
        `"${name}" is never "${value}": ${why}.`,
        nearest(
          value,
          choices.filter((one) => one !== value),
        ),
      );
  }
}
