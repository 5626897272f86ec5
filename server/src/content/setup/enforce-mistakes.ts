/** The mistakes that only `enforce` makes of a validator. */
import { fieldsReadBy } from '../../language/bind';
import { SOURCES } from '../../language/definition';
import { nearest } from '../../language/names';
import { childrenOf, fieldsUnder, type Field, type Plan, type Shape } from '../../language/plan';
import { inside, Mistake, type Problems } from '../../language/problems';
import { lintCaseField } from '../../lint/components';
import {
  attributeOf,
  componentUids,
  holdsComponents,
  isLink,
  isList,
  isStrapiKey,
  type Schema,
  type Schemas,
} from '../schema';
import { isTransient } from './dependencies';

const needsRequest = (what: string): string =>
  `${what} needs a request, and "enforce" also judges writes that have none. ` +
  'Move it to a validator that extends this one, and put that one on the route.';

export function checkEnforced(plan: Plan, schema: Schema, schemas: Schemas, problems: Problems): void {
  checkRequestRules(plan, problems);
  checkKeys(plan.body.shape as Shape, [schema], schemas, problems);
}

function checkRequestRules(plan: Plan, problems: Problems): void {
  for (const source of SOURCES) if (plan[source]) problems.add(inside(plan.spot, source), needsRequest(`"${source}"`));
  for (const field of fieldsUnder([plan.body])) {
    if (field.fromContext) problems.add(spotOf(field), needsRequest('"_ctx"'));
    for (const check of field.checks) {
      if (check.rule.kind === 'password') problems.add(check.spot, needsRequest('"valid_password"'));
      if (fieldsReadBy(check).some(({ from }) => from === 'context')) problems.add(check.spot, needsRequest('"_ctx"'));
    }
  }
}

/** A field that the schema lacks is never stored, so its rules would refuse every entry or none. */
function checkKeys(shape: Shape, owners: readonly Schema[], schemas: Schemas, problems: Problems): void {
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
    if (field.fromContext || isTransient(shape, key) || owners.some((schema) => isStrapiKey(schema, key))) continue;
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
    if (!field.shape || !attribute || attributes.length > 1) continue;
    if (!isLink(attribute) && !holdsComponents(attribute)) continue;
    const items =
      field.shape.type === 'array' ? childrenOf(field.shape).flatMap((item) => item.shape ?? []) : undefined;
    if (isLink(attribute) && (!items || items.length > 0)) {
      report(`Rules see the ids that "${key}" links to, and not the fields of those entries.`);
    } else if (isList(attribute) !== (items !== undefined)) {
      report(items ? `"${key}" is not a list.` : `"${key}" is a list. Its items are "${key}.*".`);
    } else {
      const components = componentUids(attribute).flatMap((uid) => schemas.components[uid] ?? []);
      for (const inner of items ?? [field.shape]) checkKeys(inner, components, schemas, problems);
    }
  }
}

/** A parent that only dotted keys imply has no place of its own in the file. */
const spotOf = (field: Field): Field['spot'] =>
  [field, ...fieldsUnder([field])].find(({ spot }) => spot.path.length > 0)?.spot ?? field.spot;
