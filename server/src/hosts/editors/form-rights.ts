/** Strapi 5: what an administrator may do with a form, and how much of it the Content Manager would write for them. */
import { defaultLocale } from '../../content/app';
import { hasDrafts, isContent, isLocalized, type Schema } from '../../content/schema';
import { walkComponents } from '../../content/schema/components';
import { isIndex } from '../../language/field-path';
import type { Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { contentManager, isSingleType, permissionsOf, type Permissions } from './content-manager';
import type { Form } from './contract';
import { FieldRights } from './field-rights';

export interface PermittedForm extends Form {
  /** The fields that would be written. */
  permitted: Fields;
  /** There is a draft in this locale, and the form is not its copy. */
  isStored: boolean;
  maySave: boolean;
  mayPublish: boolean;
  /** Whether the edit view is given the stored value at these keys. */
  isShown(keys: readonly string[]): boolean;
}

/** `undefined` unless they may save or publish it. `state` is their request's `ctx.state`. */
export async function permittedForm(
  strapi: Strapi,
  schema: Schema,
  state: object,
  sent: Form,
): Promise<PermittedForm | undefined> {
  const { uid } = schema;
  const permissions = permissionsOf(strapi, state, uid);
  const { can } = permissions;
  if (!can.create() && !can.update() && !can.publish()) return undefined;

  const [single] = isSingleType(schema) ? await strapi.db.query(uid).findMany({ limit: 1 }) : [sent];
  const documentId = single?.documentId as string | undefined;
  const locale = isLocalized(schema) ? (sent.locale ?? (await defaultLocale(strapi))) : undefined;
  const draft = (action: 'update' | 'publish'): Promise<Fields | null> | null =>
    documentId === undefined || sent.clone ? null : draftFor(strapi, uid, permissions, action, documentId, locale);

  const edited = await draft('update');
  const maySave = edited ? can.update(edited) : can.create();
  // The button is disabled in the form of a copy. What is not stored yet is saved first, and is then its creator's.
  const publishes = hasDrafts(schema) && !sent.clone && can.publish();
  const created = { locale, createdBy: (state as Fields).user };
  const mayPublish =
    publishes && (edited ? can.publish((await draft('publish')) ?? edited) : maySave && can.publish(created));
  if (!maySave && !mayPublish) return undefined;

  const sanitize = edited ? permissions.sanitizeUpdateInput(edited) : permissions.sanitizeCreateInput;
  const allowed = maySave ? await sanitize(sent.data) : {};
  const permitted = sent.clone ? emptiedInCopy(strapi, schema, allowed, permissions) : allowed;
  const fields = new FieldRights(strapi, { mayRead: (_, path) => can.read(edited ?? undefined, path) });
  const isShown = (keys: readonly string[]): boolean =>
    fields.mayRead({ subject: { uid, row: 'any' }, schema, value: sent.data, prefix: '' }, keys);
  return { ...sent, documentId, locale, permitted, isStored: edited !== null, maySave, mayPublish, isShown };
}

/** A condition such as "is creator" reads the entry's relations. */
async function draftFor(
  strapi: Strapi,
  uid: string,
  { can, sanitizedQuery }: Permissions,
  action: 'update' | 'publish',
  documentId: string,
  locale: string | undefined,
): Promise<Fields | null> {
  const conditions = can[action]() ? await sanitizedQuery[action]({}) : {};
  const populate = await contentManager(strapi, 'populate-builder')(uid).populateFromQuery(conditions).build();
  return contentManager(strapi, 'document-manager').findOne(documentId, uid, { populate, locale, status: 'draft' });
}

/** A copy does not keep what its maker may not create. Strapi does not reach the items of a list with that. */
function emptiedInCopy(strapi: Strapi, schema: Schema, data: Fields, { can }: Permissions): Fields {
  return walkComponents(schema, data, strapi.components, (owner, fields, above) => {
    if (above.some(isIndex)) return;
    const emptied = Object.entries(owner.attributes).flatMap(([key, { type, visible }]) => {
      const isKept = type === 'component' || visible === false || !isContent(owner, key);
      if (isKept || can.create(undefined, [...above, key].join('.'))) return [];
      return [[key, type === 'relation' ? { set: [] } : null]];
    });
    return { ...fields, ...(Object.fromEntries(emptied) as Fields) };
  });
}
