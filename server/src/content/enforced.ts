/** The mistakes that only `enforce` makes of a validator. */
import { fieldsReadBy } from '../language/bind';
import { SOURCES } from '../language/definition';
import { nearest } from '../language/names';
import { childrenOf, fieldsUnder, type Field, type Plan, type Shape } from '../language/plan';
import { inside, Mistake, unknownName, type Problems } from '../language/problems';
import { own } from '../language/values';
import {
  attributeOf,
  componentUids,
  holdsComponents,
  isLink,
  isList,
  isStrapiKey,
  type Schema,
  type Schemas,
} from './schema';
import { isTransient } from './traits';

/** Strapi writes these with database queries, so a validator on them would guard nothing. */
const OUT_OF_SIGHT = /^(?:admin::|strapi::|plugin::(?:upload|i18n)\.|plugin::users-permissions\.(?:role|permission)$)/;

const needsRequest = (what: string): string =>
  `${what} needs a request, and "enforce" also judges writes that have none. ` +
  'Move it to a validator that extends this one, and put that one on the route.';

/** The enforced validators, by the uid of their content type. Records every mistake in `problems`. */
export function findEnforced(plans: Iterable<Plan>, schemas: Schemas, problems: Problems): Map<string, Plan> {
  const enforced = new Map<string, Plan>();
  for (const plan of plans) {
    const uid = plan.enforce;
    if (uid === undefined) continue;
    const spot = inside(plan.spot, 'enforce');
    const schema = own(schemas.contentTypes, uid) as Schema | undefined;
    const other = enforced.get(uid);
    if (!schema) {
      problems.add(spot, unknownContentType(uid, Object.keys(schemas.contentTypes)));
    } else if (OUT_OF_SIGHT.test(uid)) {
      problems.add(spot, `"${uid}" cannot be enforced: Strapi writes it straight to the database.`);
    } else if (other) {
      problems.add(spot, `"${other.id}" already enforces "${uid}". Join the two with "extends".`);
    } else {
      enforced.set(uid, plan);
      auditRequestRules(plan, problems);
      auditKeys(plan.body.shape as Shape, [schema], schemas, problems);
    }
  }
  return enforced;
}

/** A bare name, such as `article`, is far from its uid by spelling. */
function unknownContentType(name: string, uids: readonly string[]): Mistake {
  const named = uids.find((uid) => uid.endsWith(`.${name}`));
  return named ? new Mistake(`Unknown content type "${name}".`, named) : unknownName('content type', name, uids);
}

function auditRequestRules(plan: Plan, problems: Problems): void {
  for (const source of SOURCES) if (plan[source]) problems.add(inside(plan.spot, source), needsRequest(`"${source}"`));
  for (const field of fieldsUnder([plan.body])) {
    if (field.fromContext) problems.add(spotOf(field), needsRequest('"_ctx"'));
    for (const check of field.checks) {
      if (check.rule.password) problems.add(check.spot, needsRequest('"valid_password"'));
      if (fieldsReadBy(check).some(({ from }) => from === 'context')) problems.add(check.spot, needsRequest('"_ctx"'));
    }
  }
}

/** A field that the schema lacks is never stored, so its rules would refuse every entry or none. */
function auditKeys(shape: Shape, owners: readonly Schema[], schemas: Schemas, problems: Problems): void {
  for (const added of shape.variants?.cases.values() ?? []) auditKeys(added, owners, schemas, problems);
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
      for (const inner of items ?? [field.shape]) auditKeys(inner, components, schemas, problems);
    }
  }
}

/** A parent that only dotted keys imply has no place of its own in the file. */
const spotOf = (field: Field): Field['spot'] =>
  [field, ...fieldsUnder([field])].find(({ spot }) => spot.path.length > 0)?.spot ?? field.spot;
