/** What the rules of a protected type need of each content type. It is worked out at start-up. */
import { lookupOf } from '../../engine/models';
import { fieldsUnder } from '../../language/plan';
import { own } from '../../language/values';
import { isOperations, isUntouched, operationsOf } from '../merge/relation-input';
import {
  attributeOf,
  componentUids,
  hasDrafts,
  isContent,
  isLink,
  isList,
  isLocalized,
  isPolymorphic,
  isShared,
  MEDIA,
  targetOf,
  type Attribute,
  type Schema,
} from '../schema';
import { FILE_COLUMNS } from '../schema/media';
import { attributesOf } from '../schema/typing';
import type { EntryValidator } from '../setup/entry-validator';
import type { Writing } from './change';

/** An attribute of an entry or a component. `kind` picks one of the components of a dynamic zone. */
export interface Step {
  uid: string;
  key: string;
  kind?: string;
}

/** A relation or a media field that some rule sees. */
export interface ProtectedLink extends Step {
  attribute: Attribute;
  /** The components on the way from the entry to it. */
  through: Step[];
}

/** A two-way relation of the written type, through which a write changes the links of protected entries. */
export interface Side {
  key: string;
  /** The protected link that is its other side. */
  opposite?: ProtectedLink;
  /** It is itself a protected link, whose targets have one holder each. */
  takes?: ProtectedLink;
}

export interface Watch {
  schema: Schema;
  /** The protected links that can lead to it. */
  links: ProtectedLink[];
  /** The keys that rules read in the version that is linked. */
  fields: string[];
  /** The keys that `exists` compares, in any version. */
  lookedUp: string[];
  sides: Side[];
  /** For the protected type itself: the keys that its rules see, and that i18n copies to its other locales. */
  shared: string[];
}

function linksOf(validator: EntryValidator, schema: Schema, through: Step[] = []): ProtectedLink[] {
  const { app, dependencies } = validator;
  const { uid } = schema;
  return Object.entries(schema.attributes).flatMap(([key, attribute]) => {
    // A custom rule gets all of an entry but the relations that the validator does not name.
    const isGiven = dependencies.readsAnything && (through.length > 0 || attribute.type !== 'relation');
    if (!isContent(schema, key) || !(dependencies.names.has(key) || isGiven)) return [];
    if (isLink(attribute)) return { uid, key, attribute, through };
    return componentUids(attribute).flatMap((kind) =>
      linksOf(validator, app.components[kind] as Schema, [...through, { uid, key, kind }]),
    );
  });
}

function sidesOf({ schema: own }: EntryValidator, links: readonly ProtectedLink[], schema: Schema): Side[] {
  const linkAt = (key: unknown): ProtectedLink | undefined =>
    links.find((link) => link.uid === own.uid && link.key === key);
  return Object.entries(schema.attributes).flatMap(([key, attribute]) => {
    const { relation = '', target, mappedBy, inversedBy: otherKey = mappedBy } = attribute;
    if (otherKey === undefined) return [];
    const opposite = target === own.uid ? linkAt(otherKey) : undefined;
    const takes = schema.uid === own.uid && relation.startsWith('oneTo') ? linkAt(key) : undefined;
    return (opposite ?? takes) ? { key, opposite, takes } : [];
  });
}

/** By the uid of each content type whose writes can make an entry of the validator's type invalid. */
export function watchesOf(validator: EntryValidator): Map<string, Watch> {
  const { app, reaches, dependencies, program } = validator;
  const all = linksOf(validator, validator.schema);
  const fields = fieldsUnder([program.plan.body]);
  const watches = new Map<string, Watch>();
  for (const schema of Object.values(app.contentTypes)) {
    const leadsHere = (one: Attribute): boolean => isPolymorphic(one) || targetOf(one) === schema.uid;
    const checks = fields.flatMap(({ typing, checks }) => (attributesOf(typing).some(leadsHere) ? checks : []));
    const lookups = checks.filter(({ rule }) => rule.lookup === 'found').map(lookupOf);
    const judgesFiles = schema.uid === MEDIA && checks.some(({ rule }) => rule.kind === 'file');
    const isSeen = (key: string): boolean => dependencies.readsAnything || dependencies.names.has(key);
    const sharesFields = schema.uid === validator.schema.uid && isLocalized(schema);
    const watch: Watch = {
      schema,
      links: all.filter(({ attribute }) => leadsHere(attribute)),
      fields: [...(reaches.byTarget.get(schema.uid)?.keys() ?? []), ...(judgesFiles ? FILE_COLUMNS : [])],
      lookedUp: lookups.flatMap(({ where, published }) => [
        ...where.map(([column]) => column),
        ...(published ? ['publishedAt'] : []),
      ]),
      sides: sidesOf(validator, all, schema),
      shared: sharesFields ? Object.keys(schema.attributes).filter((key) => isShared(schema, key) && isSeen(key)) : [],
    };
    if (watch.links.length + watch.sides.length + watch.shared.length > 0) watches.set(schema.uid, watch);
  }
  return watches;
}

/** Whether the data changes this key. The admin panel sends every relation, with nothing to connect or disconnect. */
export function sends({ schema, data }: Pick<Writing, 'schema' | 'data'>, key: string): boolean {
  const sent = own(data, key);
  const isRelation = attributeOf(schema, key)?.type === 'relation';
  return sent !== undefined && !(isRelation && isOperations(sent) && isUntouched(operationsOf(sent)));
}

/** Strapi 5 gives a published entry the one-way links of its draft, as soon as their target of the same type is published. */
export const followsDraft = ({ schema, behavior }: EntryValidator, { uid, attribute }: ProtectedLink): boolean =>
  behavior.documents &&
  behavior.keepsSelfLinks &&
  uid === schema.uid &&
  attribute.target === uid &&
  isList(attribute) &&
  (attribute.mappedBy ?? attribute.inversedBy) === undefined;

export const polymorphicLinks = ({ links }: Watch): ProtectedLink[] =>
  links.filter(({ attribute }) => isPolymorphic(attribute));

/** The part of a watch that one write can bear on. */
export function narrowed(validator: EntryValidator, watch: Watch, writing: Writing): Watch {
  const { schema } = watch;
  const isCopied = (key: string): boolean =>
    writing.spreads && attributeOf(schema, key) !== undefined && isShared(schema, key);
  const isWritten = (key: string): boolean =>
    (!writing.isNew && (writing.isWhole || sends(writing, key))) || isCopied(key);
  // A published version links to published versions, so it reads nothing of a draft.
  const isOutOfSight = writing.isDraft && validator.behavior.documents && hasDrafts(validator.schema);
  return {
    ...watch,
    fields: isOutOfSight ? [] : watch.fields.filter(isWritten),
    lookedUp: watch.lookedUp.filter(isWritten),
    sides: watch.sides.filter(({ key }) => writing.isWhole || sends(writing, key)),
    shared: isOutOfSight ? [] : watch.shared.filter(isCopied),
  };
}
