import { fieldsReadBy } from '../../language/bind';
import {
  childrenOf,
  fieldsUnder,
  shapesUnder,
  withBlocks,
  withCases,
  type BoundRule,
  type Field,
  type Plan,
  type Shape,
} from '../../language/plan';
import { judgesChange, needsContext } from '../../language/rule';
import { readsPrevious } from '../../language/triggers';
import { attributesOf } from '../schema/typing';
import { shownBy } from '../schema/visibility';

/** What the rules of a validator on a content type depend on. It follows from what each declares that it reads. */
export interface Dependencies {
  /** The rules of fields that are sent but never stored: those with `omit`, and confirmations. */
  transient: Set<BoundRule>;
  /** For a rule that only some cases have, the keys that pick the case. */
  chosenBy: Map<BoundRule, string[]>;
  /** Every key that the validator declares or reads, at any depth. */
  names: Set<string>;
  rejectsUnknown: boolean;
  /** Some field has `exclude_when` or `exclude_unless`. */
  excludes: boolean;
  /** Every key that picks a case of `variants`. */
  choosers: string[];
  /** It may read any field: it has a custom rule, or `*` among the keys of an entry or a component. */
  readsAnything: boolean;
  /** A verdict can rest on the entry as it was, or on whether the write changes anything at all. */
  readsPrevious: boolean;
  /** Some rule compares with the published version. */
  readsPublished: boolean;
  /** For each rule that reads other fields, the keys of the entry under which it and they may be. */
  groups: string[][];
}

const checksIn = (shape: Shape): BoundRule[] =>
  withBlocks(shape)
    .flatMap(childrenOf)
    .flatMap((field) => [field, ...fieldsUnder([field])])
    .flatMap(({ checks }) => checks);

/** The fields of a shape and of all its cases. */
export const fieldsOf = (shape: Shape | undefined): Field[] =>
  shape ? withCases(shape).flatMap(({ fields }) => fields) : [];

export const isTransient = (shape: Shape, key: string): boolean =>
  shape.fields.some((field) => (field.key === key && field.omit) || field.confirmation === key);

/** The first key of each field that the rules of this one depend on. */
const keysReadBy = ({ checks, exclusions, typing }: Field): string[] => [
  ...[...checks, ...exclusions]
    .flatMap(fieldsReadBy)
    .flatMap(({ from, keys }) => (from === 'context' ? [] : String(keys[0]))),
  ...attributesOf(typing).flatMap(shownBy),
];

/** A key that is read further down may be a sibling's there. Taking it for the entry's too costs only a read. */
function groupsOf({ fields, variants, blocks = [] }: Shape, switches: readonly string[] = []): string[][] {
  const ofFields = fields.map((field) => [
    field.key,
    ...switches,
    ...[field, ...fieldsUnder([field])].flatMap(keysReadBy),
  ]);
  const ofBlocks = blocks.flatMap(({ shape, trigger }) =>
    groupsOf(shape, [...switches, ...trigger.paths.flatMap((keys) => keys.slice(0, 1))]),
  );
  const ofCases = [...(variants?.cases.values() ?? [])].flatMap((added) =>
    groupsOf(added, [...switches, String(variants?.by)]),
  );
  return [...ofFields.filter((keys) => keys.length > 1), ...ofCases, ...ofBlocks];
}

export function dependenciesOf({ body, allow }: Plan): Dependencies {
  const found: Dependencies = {
    transient: new Set(),
    chosenBy: new Map(),
    names: new Set(),
    rejectsUnknown: false,
    excludes: false,
    choosers: [],
    readsAnything: false,
    readsPrevious: allow?.update !== undefined,
    readsPublished: false,
    groups: body.shape ? groupsOf(body.shape) : [],
  };
  for (const shape of shapesUnder([body])) {
    if (shape.each && shape.typing?.keys.length) found.readsAnything = true;
    if (shape.unknown === 'reject') found.rejectsUnknown = true;
    for (const field of childrenOf(shape)) {
      const { key, checks, exclusions, typing } = field;
      const compares = (check: BoundRule): boolean => judgesChange(check) || readsPrevious(check, field);
      if (field.onChange || [...checks, ...exclusions].some(compares)) found.readsPrevious = true;
      if (checks.some(({ rule, params }) => rule.readsPublished?.(params))) found.readsPublished = true;
      if (exclusions.length > 0) found.excludes = true;
      const read = [...checks, ...exclusions].flatMap(fieldsReadBy).flatMap(({ keys }) => keys.map(String));
      for (const name of [key, ...read, ...attributesOf(typing).flatMap(shownBy)]) found.names.add(name);
      if (checks.some((check) => needsContext(check) && !judgesChange(check))) found.readsAnything = true;
    }
    for (const { key, checks } of withBlocks(shape).flatMap(childrenOf))
      if (isTransient(shape, key)) checks.forEach((check) => found.transient.add(check));

    if (!shape.variants) continue;
    const { by, cases } = shape.variants;
    found.choosers.push(by);
    found.names.add(by);
    const common = checksIn(shape);
    for (const check of [...cases.values()].flatMap(checksIn)) {
      if (common.some(({ spot, name }) => spot === check.spot && name === check.name)) continue;
      found.chosenBy.set(check, [...(found.chosenBy.get(check) ?? []), by]);
    }
  }
  return found;
}
