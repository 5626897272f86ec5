/** The mistakes that only `enforce` makes of a validator. */
import { fieldsReadBy } from '../../language/bind';
import { SOURCES } from '../../language/definition';
import { nearest } from '../../language/names';
import {
  childrenOf,
  conditionsOf,
  fieldsUnder,
  withBlocks,
  type Field,
  type Plan,
  type Shape,
} from '../../language/plan';
import { inside, Mistake, type Problems } from '../../language/problems';
import { lintCaseField } from '../../lint/components';
import {
  attributeOf,
  componentUids,
  hasDrafts,
  isColumn,
  isLink,
  isList,
  isPolymorphic,
  isStrapiKey,
  MEDIA,
  targetOf,
  type Attribute,
  type Schema,
  type Schemas,
} from '../schema';
import { MEDIA_LIBRARY } from '../schema/media';
import { MOST_LINKS } from '../schema/typing';
import { fieldsOf, isTransient } from './dependencies';
import { checkOwners } from './owners';

const needsRequest = (what: string): string =>
  `${what} needs a request, and "enforce" also judges writes that have none. ` +
  'Move it to a validator that extends this one, and put that one on the route.';

const NEEDS_USER = `${needsRequest('"_ctx"')} To ask who writes, use "current_user" or "role".`;

export function checkEnforced(plan: Plan, schema: Schema, schemas: Schemas, problems: Problems): void {
  const roots = [plan.body, ...conditionsOf(plan)];
  checkRequestRules(plan, roots, problems);
  checkAllow(plan, schema, schemas, problems);
  checkOwners(roots, problems);
  if (schema.uid === MEDIA && !suitsMediaLibrary(plan, roots, problems)) return;
  for (const { shape } of roots) checkKeys(shape as Shape, [schema], schemas, problems);
}

function checkAllow({ allow, spot }: Plan, schema: Schema, { components }: Schemas, problems: Problems): void {
  if (allow && schema.uid in components)
    problems.add(inside(spot, 'allow'), '"allow" is about whole entries. Put it on the validator of a content type.');
  else if (allow?.unpublish !== undefined && !hasDrafts(schema))
    problems.add(inside(spot, 'allow', 'unpublish'), `"${schema.uid}" has no drafts, so it is never unpublished.`);
}

/** The rest of a file's row is made by Strapi after the verdict, so a rule on it would pass every upload. */
function suitsMediaLibrary(plan: Plan, roots: readonly Field[], problems: Problems): boolean {
  const [known, before] = [Object.keys(MEDIA_LIBRARY.attributes), problems.mistakes.length];
  if (plan.protect)
    problems.add(inside(plan.spot, 'protect'), 'Put "protect" on the validators of the types that use the files.');
  for (const field of roots.flatMap(({ shape }) => withBlocks(shape as Shape)).flatMap(fieldsOf)) {
    const { key, shape, checks, fromContext } = field;
    if (!fromContext && (shape || !known.includes(key))) {
      const message = `The media library's fields are "file", for the file rules, "name", "alternativeText" and "caption".`;
      problems.add(spotOf(field), new Mistake(message, shape ? undefined : nearest(key, known)));
    }
    for (const { spot } of checks.filter(({ rule }) => rule.needsRow))
      problems.add(spot, 'No upload passes this rule. Ask for the text with "alternativeText": "required".');
  }
  return problems.mistakes.length === before;
}

function checkRequestRules(plan: Plan, roots: readonly Field[], problems: Problems): void {
  for (const source of SOURCES) if (plan[source]) problems.add(inside(plan.spot, source), needsRequest(`"${source}"`));
  for (const field of fieldsUnder(roots)) {
    if (field.fromContext && field.outside === 'context') problems.add(spotOf(field), NEEDS_USER);
    for (const check of field.checks) {
      if (check.rule.kind === 'password') problems.add(check.spot, needsRequest('"valid_password"'));
      if (fieldsReadBy(check).some(({ from }) => from === 'context')) problems.add(check.spot, NEEDS_USER);
    }
  }
}

/** A field that the schema lacks is never stored, so its rules would refuse every entry or none. */
function checkKeys(shape: Shape, owners: readonly Schema[], schemas: Schemas, problems: Problems, home = shape): void {
  for (const block of shape.blocks ?? [])
    for (const part of [block.condition, block.shape]) checkKeys(part, owners, schemas, problems, home);
  for (const [name, added] of shape.variants?.cases ?? []) {
    checkKeys(added, owners, schemas, problems);
    const component = shape.variants?.by === '__component' ? owners.find(({ uid }) => uid === name) : undefined;
    if (!component) continue;
    for (const field of added.fields)
      if (!shape.known.has(field.key) && !isTransient(added, field.key))
        lintCaseField(field.key, spotOf(field), component, owners, problems);
  }
  for (const field of shape.fields) {
    const { key } = field;
    if (field.fromContext && field.outside === 'previous' && field.shape)
      checkKeys(field.shape, owners, schemas, problems);
    if (
      field.fromContext ||
      isTransient(home, key) ||
      isTransient(shape, key) ||
      owners.some((schema) => isStrapiKey(schema, key))
    )
      continue;
    const attributes = owners.flatMap((schema) => attributeOf(schema, key) ?? []);
    const report = (mistake: string | Mistake): void => problems.add(spotOf(field), mistake);
    if (attributes.length === 0) {
      const uids = owners.map(({ uid }) => `"${uid}"`).join(' or ');
      const known = owners.flatMap((schema) => Object.keys(schema.attributes));
      const message = `"${key}" is no attribute of ${uids}. A field that is sent but not stored needs "omit".`;
      report(new Mistake(message, nearest(key, known)));
      continue;
    }

    const [attribute] = attributes;
    if (!attribute || attributes.length > 1 || isColumn(attribute)) continue;
    if (isLink(attribute)) checkLink(field, attribute, schemas, problems);
    if (!field.shape || isLink(attribute)) continue;
    const items =
      field.shape.type === 'array' ? childrenOf(field.shape).flatMap((item) => item.shape ?? []) : undefined;
    if (isList(attribute) !== (items !== undefined)) {
      report(listMistake(key, attribute));
    } else {
      const components = componentUids(attribute).flatMap((uid) => schemas.components[uid] ?? []);
      for (const inner of items ?? [field.shape]) checkKeys(inner, components, schemas, problems);
    }
  }
}

const listMistake = (key: string, attribute: Attribute): string =>
  isList(attribute) ? `"${key}" is a list. Its items are "${key}.*".` : `"${key}" is not a list.`;

function checkLink(field: Field, attribute: Attribute, schemas: Schemas, problems: Problems): void {
  const { key, shape } = field;
  const report = (mistake: string): void => problems.add(spotOf(field), mistake);
  const target = schemas.contentTypes[targetOf(attribute) ?? ''];
  const links = shape?.type === 'array' ? childrenOf(shape) : [field];
  if ((shape ?? field.linked) && isList(attribute) !== (shape?.type === 'array'))
    return report(listMistake(key, attribute));

  for (const { shape: unread, linked } of links) {
    if (linked?.each) report(`"*" cannot stand for the fields of the entry that "${key}" links to. Name them.`);
    else if (linked && target) checkKeys(linked, [target], schemas, problems);
    else if (unread && isPolymorphic(attribute)) report(`"${key}" may link to any type, so rules see only its ids.`);
    // Without the app, the schema of a plugin's type may not be known.
    else if (unread && target) report(`"${key}" is too far: rules read at most ${MOST_LINKS} links deep.`);
  }
}

/** A parent that only dotted keys imply has no place of its own in the file. */
const spotOf = (field: Field): Field['spot'] =>
  [field, ...fieldsUnder([field])].find(({ spot }) => spot.path.length > 0)?.spot ?? field.spot;
