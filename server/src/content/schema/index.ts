/** What is read of a content type's or a component's schema. It is the same on Strapi 4 and 5. */
import { own } from '../../language/values';

interface Localizable {
  pluginOptions?: { i18n?: { localized?: boolean } };
}

export interface Attribute extends Localizable {
  type: string;
  default?: unknown;
  required?: boolean;
  visible?: boolean;
  writable?: boolean;
  relation?: string;
  /** Absent on a polymorphic relation. */
  target?: string;
  /** On the side of a two-way relation that does not own it: the attribute that does. */
  mappedBy?: string;
  /** On the side that owns it: the other attribute. */
  inversedBy?: string;
  multiple?: boolean;
  component?: string;
  repeatable?: boolean;
  components?: string[];
  enum?: string[];
  /** The uid of a plugin's field. In a schema file its `type` is `customField`, and in the app that of its column. */
  customField?: string;
  /** The app's own definition of the database column. */
  column?: object;
  /** JSON Logic over the sibling fields. */
  conditions?: { visible?: object };
}

export interface Schema extends Localizable {
  uid: string;
  modelName: string;
  kind?: string;
  attributes: Record<string, Attribute>;
  options?: { draftAndPublish?: boolean };
}

/** The components by uid. */
export type Components = Readonly<Record<string, Schema>>;

export interface Schemas {
  contentTypes: Readonly<Record<string, Schema>>;
  components: Components;
}

export const MEDIA = 'plugin::upload.file';

export const USER = 'plugin::users-permissions.user';

/** Strapi writes these types with database queries, so no validator hears of it. */
export const isOutOfSight = (uid: string): boolean =>
  /^(?:admin::|strapi::|plugin::i18n\.|plugin::upload\.(?!file$)|plugin::users-permissions\.(?:role|permission)$)/.test(
    uid,
  );

/** A component's place in the database and in the admin panel's form, which is no part of its content. */
export const COMPONENT_HANDLES = ['id', '__temp_key__'];

const STRAPI_KEYS = new Set([
  ...COMPONENT_HANDLES,
  ...['documentId', '__component', 'locale', 'localizations', 'status'],
  ...['createdAt', 'updatedAt', 'publishedAt', 'firstPublishedAt', 'createdBy', 'updatedBy'],
]);

/** Sign-up, confirmation and password reset write these. */
const ACCOUNT_KEYS = new Set(['provider', 'role', 'confirmed', 'blocked', 'confirmationToken', 'resetPasswordToken']);

export const attributeOf = (schema: Schema, key: string): Attribute | undefined =>
  own(schema.attributes, key) as Attribute | undefined;

/** A key that Strapi adds to a write by itself. */
export function isStrapiKey(schema: Schema, key: string): boolean {
  const attribute = attributeOf(schema, key);
  if (attribute?.visible === false || attribute?.writable === false) return true;
  // `status` is Strapi's only where the schema has no attribute of that name.
  if (key === 'status' && attribute) return false;
  return STRAPI_KEYS.has(key) || (schema.uid === USER && ACCOUNT_KEYS.has(key));
}

export const isLink = ({ type }: Attribute): boolean => type === 'relation' || type === 'media';

export const isPolymorphic = ({ type, target }: Attribute): boolean => type === 'relation' && target === undefined;

export const targetOf = ({ type, target }: Attribute): string | undefined => (type === 'media' ? MEDIA : target);

export const holdsComponents = ({ type }: Attribute): boolean => type === 'component' || type === 'dynamiczone';

/** Its value is in the entry's own row. */
export const isColumn = (attribute: Attribute): boolean => !isLink(attribute) && !holdsComponents(attribute);

export const isList = ({ type, multiple, repeatable, relation }: Attribute): boolean =>
  type === 'dynamiczone' || multiple === true || repeatable === true || /Many$|^manyWay$/.test(relation ?? '');

export const hasDrafts = (schema: Schema): boolean => schema.options?.draftAndPublish === true;

export const isLocalized = ({ pluginOptions }: Localizable): boolean => pluginOptions?.i18n?.localized === true;

/** What an editor or a client can change, as opposed to what Strapi notes of a write. */
export function isContent(schema: Schema, key: string): boolean {
  const attribute = attributeOf(schema, key);
  return attribute !== undefined && attribute.writable !== false && (key === 'status' || !STRAPI_KEYS.has(key));
}

/** i18n keeps one value for all locales. Relations and uids are always localized. */
export function isShared(schema: Schema, key: string): boolean {
  const attribute = attributeOf(schema, key) as Attribute;
  return isContent(schema, key) && !isLocalized(attribute) && attribute.type !== 'relation' && attribute.type !== 'uid';
}

export const componentUids = ({ component, components }: Attribute): string[] =>
  component === undefined ? (components ?? []) : [component];

/** The schema of one item of a component or dynamic zone; `undefined` if Strapi will refuse the item. */
export function componentOf(attribute: Attribute, item: unknown, components: Components): Schema | undefined {
  const uid = attribute.component ?? attribute.components?.find((name) => name === own(item, '__component'));
  return uid === undefined ? undefined : components[uid];
}

export function defaultOf(schema: Schema, key: string): unknown {
  const fallback = attributeOf(schema, key)?.default;
  // Strapi's own timestamps and ids have functions for defaults, which give another value each time.
  return typeof fallback === 'function' ? undefined : fallback;
}
