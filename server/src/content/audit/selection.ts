/** What the audit reads of an entry: what publishing reads, without the columns and links that no rule looks at. */
import { lookupOf } from '../../engine/models';
import { fieldsReadBy } from '../../language/bind';
import { isIndex } from '../../language/field-path';
import { childrenOf, fieldsUnder, type BoundRule, type Field } from '../../language/plan';
import { reads, type Quota } from '../../language/rule';
import { own } from '../../language/values';
import type { Populate, Selection } from '../read/populate';
import { populateFor } from '../read/rows';
import { attributeOf, holdsComponents, isColumn, isList, isPolymorphic, type Attribute, type Schema } from '../schema';
import { attributesOf } from '../schema/typing';
import { shownBy } from '../schema/visibility';
import type { EntryValidator } from '../setup/entry-validator';
import { IDENTITY, type Tables } from './tables';

const isItemKey = (key: string): boolean => key === '*' || isIndex(key);

/** The keys that the rules of a field read without naming them by a path. */
const otherKeysOf = ({ checks }: Field): string[] => [
  ...checks.flatMap((check) => (check.rule.quota ? (check.params as Quota).key : [])),
  ...checks.flatMap((check) => (check.rule.lookup ? [lookupOf(check).column, ...lookupOf(check).scope] : [])),
];

/** Whether the rule can tell what is in a component, as `distinct` can and `required` cannot. */
const looksInside = ({ rule, implied }: BoundRule, isOnList: boolean): boolean =>
  !implied && !rule.quota && (reads(rule, 'value', 'repeats', 'spelling') || (!isOnList && reads(rule, 'length')));

/** The keys whose values the rules of a field take as a whole. All of a component there has to be read. */
function wholesOf({ key, checks, exclusions, typing, shape }: Field): string[] {
  const attributes = attributesOf(typing);
  const items = shape?.type === 'array' ? childrenOf(shape) : [];
  const isWhole =
    checks.some((check) => looksInside(check, attributes.every(isList))) ||
    items.some((item) => item.checks.some((check) => looksInside(check, false)));
  const paths = [...checks, ...exclusions].flatMap(fieldsReadBy).map(({ keys }) => keys.map(String));
  return [
    ...(isWhole ? [key] : []),
    ...paths.flatMap((keys) => keys.filter((one) => !isItemKey(one)).slice(-1)),
    ...attributes.flatMap(shownBy),
  ];
}

export function selectionOf(validator: EntryValidator, tables: Tables): Selection {
  const { app, dependencies, program } = validator;
  const fields = fieldsUnder([program.plan.body]);
  const named = new Set([...dependencies.names, ...fields.flatMap(otherKeysOf)]);
  const wholes = new Set(fields.flatMap(wholesOf));

  const columnsOf = (uid: string, keys: string[]): string[] =>
    [...new Set(keys)].filter((key) => tables.columnOf(uid, key) !== undefined);

  function ofRow(schema: Schema, { populate = {} }: Selection, isWhole: boolean, always: string[]): Selection {
    const isRead = (key: string): boolean => isWhole || named.has(key);
    const columns = Object.entries(schema.attributes).flatMap(([key, one]) =>
      isColumn(one) && isRead(key) ? key : [],
    );
    const held = Object.entries(populate).filter(([key]) => isRead(key));
    const narrowed = held.map(([key, all]): [string, Selection] => [
      key,
      ofAttribute(attributeOf(schema, key) as Attribute, all, isWhole || wholes.has(key)),
    ]);
    return {
      select: [
        ...columnsOf(schema.uid, [...always, ...columns]),
        ...held.flatMap(([key]) => tables.pointersOf(schema.uid, key)),
      ],
      populate: Object.fromEntries(narrowed),
    };
  }

  function ofAttribute(attribute: Attribute, all: Selection, isWhole: boolean): Selection {
    // Strapi would read every column of the entries that a polymorphic relation leads to.
    if (isPolymorphic(attribute)) {
      const uids = Object.keys({ ...app.contentTypes, ...app.components });
      return { on: Object.fromEntries(uids.map((uid) => [uid, { select: columnsOf(uid, IDENTITY) }])) };
    }
    if (!holdsComponents(attribute)) return all;
    const ofComponent = (uid: string, one: Selection): Selection =>
      ofRow(app.components[uid] as Schema, one, isWhole, ['id']);
    if (attribute.component !== undefined) return ofComponent(attribute.component, all);
    return { on: Object.fromEntries(Object.entries(all.on ?? {}).map(([uid, one]) => [uid, ofComponent(uid, one)])) };
  }

  const populate = populateFor(validator, { judges: 'all' });
  // When an entry is published, this hook gets every column, and may make of them what the rules see.
  const hasHook = own(own(validator.schema, 'lifecycles'), 'afterFindMany') !== undefined;
  // `updatedAt` shows a save that was undone by the next, between two readings of the entry.
  return ofRow(validator.schema, { populate }, dependencies.readsAnything || hasHook, [...IDENTITY, 'updatedAt']);
}

/** All that either of them reads. */
export function joinSelections(one: Selection, other: Selection): Selection {
  const joined = (ours: Populate = {}, theirs: Populate = {}): Populate => ({
    ...theirs,
    ...Object.fromEntries(
      Object.entries(ours).map(([key, held]) => [key, theirs[key] ? joinSelections(held, theirs[key]) : held]),
    ),
  });
  if (one.on) return { on: joined(one.on, other.on) };
  return {
    ...(one.select && other.select && { select: [...new Set([...one.select, ...other.select])] }),
    populate: joined(one.populate, other.populate),
  };
}
