/** The content types and components that `init` looks at. */
import { isOutOfSight, MEDIA, type Schema, type Schemas } from '../content/schema';
import { enforcedSchema } from '../content/schema/typing';
import { componentsUnder } from '../content/setup/composition';
import { unknownUid } from '../content/setup/enforced';
import { Mistake } from '../language/problems';
import { own } from '../language/values';

/** A plugin hides the types in which it keeps its own records, such as releases and workflows. */
const isContentOfApp = (schema: Schema): boolean =>
  schema.uid.startsWith('api::') ||
  (!isOutOfSight(schema.uid) &&
    schema.uid !== MEDIA &&
    own(own(schema.pluginOptions, 'content-manager'), 'visible') !== false);

function named(schemas: Schemas, uid: string): Schema {
  const schema = enforcedSchema(schemas, uid);
  if (!schema) throw unknownUid(uid, schemas);
  if (isOutOfSight(uid)) throw new Mistake(`"${uid}" cannot be enforced: Strapi writes it straight to the database.`);
  return schema;
}

/** All that editors write, or the one that `uid` names, and then the components in those. Throws a `Mistake`. */
export function subjectsOf(schemas: Schemas, uid?: string): Schema[] {
  const { contentTypes, components } = schemas;
  const roots = uid === undefined ? Object.values(contentTypes).filter(isContentOfApp) : [named(schemas, uid)];
  const held = roots.flatMap((root) => [...componentsUnder(root, components)]).flatMap((one) => components[one] ?? []);
  const byUid = (a: Schema, b: Schema): number => (a.uid < b.uid ? -1 : 1);
  return [...new Set([...roots.sort(byUid), ...held.sort(byUid)])];
}
