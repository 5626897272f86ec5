/** Strapi 4, where writes go through the Entity Service, apart from bulk publishing and the copies that i18n makes. */
import { defaultLocale } from '../../content/app';
import { EntityWrites } from '../../content/read/entity-writes';
import { attributeOf, componentUids, isLocalized, type Schema } from '../../content/schema';
import { asLocale, unread, type Write } from '../../content/write';
import { isObject, own, type Fields } from '../../language/values';
import { guardRemovals } from './entity-removals';
import { isExempt, withoutValidation } from './exemption';
import type { Gates } from './gate';
import type { OtherSides } from './other-sides';
import type { Strapi, StrapiModule } from './types';
import { guardUserRemoval } from './users';
import type { Version } from './version';

interface Params {
  data?: unknown;
  files?: Fields;
}

interface EntityService {
  create(uid: string, params?: Params): Promise<unknown>;
  update(uid: string, id: unknown, params?: Params): Promise<unknown>;
  clone(uid: string, id: unknown, params?: Params): Promise<unknown>;
}

interface Strapi4 extends Strapi {
  api: Record<string, StrapiModule>;
  db: Strapi['db'] & {
    transaction(action: () => Promise<void>): Promise<void>;
    queryBuilder(uid: string): { update(data: Fields): { where(filter: Fields): { execute(): Promise<unknown> } } };
  };
  entityService: { decorate(decorator: (service: EntityService) => EntityService): void };
}

function guardEntities(strapi: Strapi4, gates: Gates, sides: OtherSides): void {
  function guard(
    uid: string,
    source: { ids?: number[]; copies?: boolean },
    params: Params | undefined,
    plan: (writes: EntityWrites) => Promise<Write[]>,
    write: (params?: Params) => Promise<unknown>,
  ): Promise<unknown> {
    const proceed = (checked?: Params): Promise<unknown> =>
      sides.pass(uid, { id: source.ids?.[0], copies: source.copies, data: checked?.data }, () => write(checked));
    const gate = gates.get(uid);
    if (!gate || isExempt()) return proceed(params);
    const sent = isObject(params?.data) ? params.data : {};
    const read = async (): Promise<Write[]> =>
      (await plan(new EntityWrites(gate.validator, sent))).map((write) => ({ ...write, uploads: params?.files }));
    return gate.pass({ data: sent, read, ...source }, (data) => proceed(data === sent ? params : { ...params, data }));
  }

  strapi.entityService.decorate((service) => ({
    create(uid, params) {
      return guard(
        uid,
        {},
        params,
        (writes) => writes.create(),
        (checked) => service.create.call(this, uid, checked),
      );
    },
    update(uid, id, params) {
      return guard(
        uid,
        { ids: [Number(id)] },
        params,
        (writes) => writes.update({ id }),
        (checked) => service.update.call(this, uid, id, checked),
      );
    },
    clone(uid, id, params) {
      return guard(
        uid,
        { ids: [Number(id)], copies: true },
        params,
        (writes) => writes.clone(id),
        (checked) => service.clone.call(this, uid, id, checked),
      );
    },
  }));
}

/** Shows these drafts to `check` as published. Nobody else sees that, and no lifecycle hook runs. */
function whilePublished({ db }: Strapi4, uid: string, ids: unknown[], check: () => Promise<unknown>): Promise<void> {
  const stamp = (publishedAt: Date | null): Promise<unknown> =>
    db
      .queryBuilder(uid)
      .update({ publishedAt })
      .where({ id: { $in: ids } })
      .execute();
  return db.transaction(async () => {
    await stamp(new Date());
    await check().finally(() => stamp(null));
  });
}

/** The Content Manager publishes several entries with one database query. Releases use it too. */
function guardBulkPublish(strapi: Strapi4, gates: Gates): void {
  const manager = strapi.plugin('content-manager')?.service('entity-manager') as
    { publishMany(entries: Fields[], uid: string): Promise<unknown> } | undefined;
  if (!manager) return;
  const publishMany = manager.publishMany.bind(manager);
  manager.publishMany = (entries, uid) => {
    const gate = gates.get(uid);
    if (!gate || isExempt()) return publishMany(entries, uid);
    const drafts = entries.filter((entry) => !own(entry, 'publishedAt')).map(({ id }) => id);
    const read = (): Promise<Write[]> =>
      new EntityWrites(gate.validator, { publishedAt: new Date() }).update({ id: { $in: drafts } });
    const rehearse = (check: () => Promise<unknown>): Promise<void> => whilePublished(strapi, uid, drafts, check);
    return gate.pass({ read, rehearse, ids: drafts }, () => publishMany(entries, uid));
  };
}

/** After a write, i18n copies the shared fields to the other locales. Refusing that would leave them out of step. */
function exemptLocaleSync(strapi: Strapi4): void {
  const localizations = strapi.plugin('i18n')?.service('localizations') as
    { syncNonLocalizedAttributes(...args: unknown[]): Promise<void> } | undefined;
  if (!localizations) return;
  const sync = localizations.syncNonLocalizedAttributes.bind(localizations);
  localizations.syncNonLocalizedAttributes = (...args) => withoutValidation(() => sync(...args));
}

/** `files.cover`, `files.blocks.0.image` or `files[blocks][0][image]`: the names that Strapi splits as we do. */
const ENTRY_FILE = /^files(?:\.[\w-]+|\[[\w-]+\])+$/;

function leadsToMedia(strapi: Strapi, schema: Schema | undefined, [key = '', ...rest]: string[]): boolean {
  const attribute = schema && attributeOf(schema, key);
  if (rest.length === 0) return attribute?.type === 'media';
  const components = attribute ? componentUids(attribute) : [];
  const below = /^\d+$/.test(rest[0] ?? '') ? rest.slice(1) : rest;
  return components.some((uid) => leadsToMedia(strapi, strapi.components[uid], below));
}

export const strapi4: Version = {
  major: 4,
  hasAdminPage: false,
  settingsKey: 'plugin.validator',
  apis: (strapi: Strapi4) => strapi.api,

  behavior: () => ({
    documents: false,
    parsesJson: false,
    morphOperations: false,
    translatesDeeply: false,
    copiesMorphs: false,
    clonesWithOperations: () => true,
    clonesChildren: true,
    keepsSelfLinks: true,
    keepsLocaleWithinType: true,
    skipsUnchangedComponents: false,
    findsFilesByDocument: false,
    idText: /^/,
  }),

  guardWrites(strapi: Strapi4, gates, sides) {
    guardEntities(strapi, gates, sides);
    guardBulkPublish(strapi, gates);
    exemptLocaleSync(strapi);
    guardRemovals(strapi, gates);
    guardUserRemoval(strapi, gates);
  },

  async routeWrite(model, { action, data, query, params, need }) {
    const { app, schema } = model;
    // The REST API publishes a new entry unless it is told otherwise.
    const [created] = await new EntityWrites(model, { publishedAt: new Date(), ...data }).create();
    if (action === 'create') return created;

    const isSingle = schema.kind === 'singleType';
    const id = String(own(params, 'id'));
    // A database also finds an entry by `1.0`. For a controller that takes a slug, it might throw.
    const isAsked = isSingle || /^\d{1,9}$/.test(id) || model.dependencies.readsPrevious;
    if (need === 'nothing' || !isAsked) return unread(created);
    const locale = async (): Promise<string> => asLocale(own(query, 'locale')) ?? defaultLocale(app);
    const where = !isSingle ? { id } : isLocalized(schema) ? { locale: await locale() } : {};
    const [updated] = await new EntityWrites(model, data).update(where, need);
    return updated ?? (isSingle ? created : unread(created));
  },

  bulkWrites: (model, { ids }) =>
    new EntityWrites(model, { publishedAt: new Date() }).update({ id: { $in: ids }, publishedAt: null }),

  // It drops a relation to a content type that the caller may not read.
  admits: (strapi, schema, ctx) => async (data) => {
    const controller = strapi.controller(schema.uid) as { sanitizeInput(data: Fields, ctx: object): Promise<Fields> };
    const others = Object.entries(data).filter(([key]) => attributeOf(schema, key)?.type !== 'relation');
    return { ...Object.fromEntries(others), ...(await controller.sanitizeInput(data, ctx)) };
  },

  contentLocale({ fields, query }, strapi, write) {
    const [inFields, inQuery] = [asLocale(own(fields, 'locale')), asLocale(own(query, 'locale'))];
    if (!write) return inFields ?? inQuery;
    if (write.action === 'create') return inFields;
    // An update never moves an entry to another locale, whatever the request says. The store reads the entry's own.
    return strapi.contentTypes[write.uid ?? '']?.kind === 'singleType' ? inQuery : undefined;
  },

  storesUpload(name, strapi, { uid }) {
    if (!ENTRY_FILE.test(name)) return false;
    const keys = name.match(/[\w-]+/g)?.slice(1) ?? [];
    return uid === undefined || leadsToMedia(strapi, strapi.contentTypes[uid], keys);
  },
};
