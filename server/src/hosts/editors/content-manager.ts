/** As much of the Content Manager's services as we use. */
import { MEDIA, type Schema } from '../../content/schema';
import { own, type Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';

/** What "Configure the view" sets for a content type or a component. */
export interface ViewConfiguration {
  settings?: { mainField?: string };
  metadatas?: Record<string, { edit?: { label?: string } } | undefined>;
}

type Action = 'read' | 'create' | 'update' | 'publish';

/** An administrator's permissions on one content type. */
export interface Permissions {
  can: Record<Action, (entry?: Fields, field?: string) => boolean>;
  sanitizedQuery: Record<Action, (query: object) => Promise<Fields>>;
  sanitizeCreateInput(data: Fields): Promise<Fields>;
  sanitizeUpdateInput(entry: Fields): (data: Fields) => Promise<Fields>;
}

interface PopulateBuilder {
  populateFromQuery(query: object): PopulateBuilder;
  populateDeep(levels: number): PopulateBuilder;
  countRelations(): PopulateBuilder;
  build(): Promise<Fields | undefined>;
}

interface Services {
  'content-types': {
    findConfiguration(schema: Schema): Promise<ViewConfiguration>;
    findComponentsConfigurations(schema: Schema): Promise<Record<string, ViewConfiguration>>;
  };
  'permission-checker': { create(subject: { userAbility: unknown; model: string }): Permissions };
  'populate-builder': (uid: string) => PopulateBuilder;
  /** Strapi 5 only. */
  'document-manager': { findOne(documentId: string, uid: string, params: object): Promise<Fields | null> };
}

export const contentManager = <Name extends keyof Services>(strapi: Strapi, name: Name): Services[Name] =>
  strapi.plugin('content-manager')?.service(name) as Services[Name];

/** `state` is the `ctx.state` of an administrator's request. */
export const permissionsOf = (strapi: Strapi, state: object, uid: string): Permissions =>
  contentManager(strapi, 'permission-checker').create({ userAbility: own(state, 'userAbility'), model: uid });

interface AdminServices {
  service(name: 'admin::permission'): {
    createPermissionsManager(subject: object): { isAllowed: boolean; addPermissionsQueryTo(query: object): Fields };
  };
}

const readActionOf = (uid: string): string =>
  uid === MEDIA ? 'plugin::upload.read' : 'plugin::content-manager.explorer.read';

/** One role's permission, as CASL holds it. */
interface ReadRule {
  conditions?: object;
  fields?: string[];
}

export function readRulesOf(state: object, uid: string): ReadRule[] {
  const ability = own(state, 'userAbility') as { rulesFor(action: string, subject: string): ReadRule[] };
  return ability.rulesFor(readActionOf(uid), uid);
}

/** The `where` of the entries that an administrator may read; `undefined` if they may read none. */
export async function readableBy(strapi: Strapi, state: object, uid: string): Promise<object | undefined> {
  if (uid !== MEDIA) {
    const { can, sanitizedQuery } = permissionsOf(strapi, state, uid);
    return can.read() ? ((await sanitizedQuery.read({})).filters ?? {}) : undefined;
  }
  const subject = { ability: own(state, 'userAbility'), action: readActionOf(uid), model: uid };
  const manager = (strapi as Strapi & AdminServices).service('admin::permission').createPermissionsManager(subject);
  return manager.isAllowed ? (manager.addPermissionsQueryTo({}).filters ?? {}) : undefined;
}

export const displayNameOf = (schema: Schema): string => String(own(own(schema, 'info'), 'displayName') ?? schema.uid);

export const isSingleType = (schema: Schema): boolean => own(schema, 'kind') === 'singleType';
