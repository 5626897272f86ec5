/** Strapi 4, where writes go through the Entity Service, apart from bulk publishing and the copies that i18n makes. */
import { defaultLocale } from '../../content/app';
import type { Change } from '../../content/protect/change';
import { rowWriting, type RowCall } from '../../content/protect/row-changes';
import { EntityWrites } from '../../content/read/entity-writes';
import { attributeOf, componentUids, isLocalized, type Schema } from '../../content/schema';
import { asLocale, unread, type Write } from '../../content/write';
import { isObject, own, type Fields } from '../../language/values';
import type { Checkpoint, Guards } from './checkpoint';
import { guardRemovals } from './entity-removals';
import { isExempt, withoutValidation } from './exemption';
import { inLinkClaims } from './link-lock';
import { admitFiles, isAdmittedFile } from './media-library';
import type { Strapi, StrapiModule } from './types';
import { guardUserRemoval } from './users';
import { strapiUtilsOf } from './utils-package';
import type { Version } from './version';

interface Params {
  data?: unknown;
  files?: Fields;
  populate?: unknown;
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

/** Whether the result of a call has `localizations`. */
function populatesLocales(strapi: Strapi, uid: string, { populate }: Params = {}): boolean {
  const wanted =
    populate && strapiUtilsOf(strapi).convertQueryParams.transformParamsToQuery(uid, { populate }).populate;
  const keys = Array.isArray(wanted) ? wanted : Object.keys(wanted || {}).filter((key) => own(wanted, key));
  return wanted === true || keys.some((key) => String(key).split('.')[0] === 'localizations');
}

interface EntityCall {
  uid: string;
  action: RowCall['action'];
  id?: unknown;
  params: Params | undefined;
}

type EntityWrite = (params?: Params) => Promise<unknown>;

function guardEntities(strapi: Strapi4, checkpoint: Checkpoint): void {
  async function guard(call: EntityCall, write: EntityWrite): Promise<unknown> {
    const { uid, action, id, params } = call;
    if (isExempt() || isAdmittedFile(uid, id)) return write(params);
    const facts = { uid, action: action === 'clone' ? 'create' : action, includesFiles: Boolean(params?.files) };
    return checkpoint.pass(facts, write, (guards, proceed) => judge(guards, call, proceed));
  }

  async function judge(
    { gates, sides, protections }: Guards,
    { uid, action, id, params }: EntityCall,
    write: EntityWrite,
  ): Promise<unknown> {
    const [gate, type] = [gates.get(uid), protections.typeOf(uid)];
    const [ids, copies, uploads] = [action === 'create' ? undefined : [Number(id)], action === 'clone', params?.files];
    const dataOf = (given?: Params): Fields => (isObject(given?.data) ? given.data : {});
    const spreads = type && isLocalized(type.schema) && populatesLocales(strapi, uid, params);
    const changesOf = (given?: Params): Change[] =>
      type ? [rowWriting(type, { action, ids: ids && [id], data: dataOf(given), uploads, spreads })] : [];

    // Strapi stores the entry before its files.
    if (uploads) await admitFiles(gates, Object.values(uploads).flat());
    const proceed = (checked?: Params): Promise<unknown> =>
      sides.pass(uid, { id: ids?.[0], copies, data: checked?.data }, () =>
        protections.admit(changesOf(checked)).then(() => write(checked)),
      );
    return protections.inTurn(changesOf(params), () => {
      if (!gate) return proceed(params);
      const sent = dataOf(params);
      const read = async (): Promise<Write[]> => {
        const writes = new EntityWrites(gate.validator, sent);
        const found = await (action === 'update' ? writes.update({ id }) : writes[action](id));
        return found.map((one) => ({ ...one, uploads }));
      };
      const row = action === 'update' && ids && !uploads ? { ids } : undefined;
      return gate.pass({ data: sent, read, unread: row, ids, copies }, (data) =>
        proceed(data === sent ? params : { ...params, data }),
      );
    });
  }

  strapi.entityService.decorate((service) => ({
    create(uid, params) {
      return guard({ uid, action: 'create', params }, (checked) => service.create.call(this, uid, checked));
    },
    update(uid, id, params) {
      return guard({ uid, action: 'update', id, params }, (checked) => service.update.call(this, uid, id, checked));
    },
    clone(uid, id, params) {
      return guard({ uid, action: 'clone', id, params }, (checked) => service.clone.call(this, uid, id, checked));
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
function guardBulkPublish(strapi: Strapi4, checkpoint: Checkpoint): void {
  const manager = strapi.plugin('content-manager')?.service('entity-manager') as
    { publishMany(entries: Fields[], uid: string): Promise<unknown> } | undefined;
  if (!manager) return;
  const publishMany = manager.publishMany.bind(manager);
  manager.publishMany = (entries, uid) =>
    checkpoint.pass(
      { uid, action: 'publish' },
      () => publishMany(entries, uid),
      (guards, write) => judge(guards, entries, uid, write),
    );

  function judge(
    { gates, protections }: Guards,
    entries: Fields[],
    uid: string,
    write: () => Promise<unknown>,
  ): Promise<unknown> {
    const [gate, type] = [gates.get(uid), protections.typeOf(uid)];
    const ids = entries.filter((entry) => !own(entry, 'publishedAt')).map(({ id }) => id);
    const data = { publishedAt: new Date() };
    const changes = type ? [rowWriting(type, { action: 'update', ids, data })] : [];
    const proceed = (): Promise<unknown> => protections.admit(changes).then(write);
    return protections.inTurn(changes, () => {
      if (!gate || isExempt()) return proceed();
      const read = (): Promise<Write[]> => new EntityWrites(gate.validator, data).update({ id: { $in: ids } });
      const rehearse = (check: () => Promise<unknown>): Promise<void> => whilePublished(strapi, uid, ids, check);
      return gate.pass({ read, rehearse, ids }, proceed);
    });
  }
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
    clonesShareLinks: false,
    keepsSelfLinks: true,
    keepsLocaleWithinType: true,
    copiesOnlyChanges: false,
    skipsUnchangedComponents: false,
    findsFilesByDocument: false,
    idText: /^/,
  }),

  inLinkTurn: inLinkClaims,

  guardWrites(strapi: Strapi4, checkpoint) {
    guardEntities(strapi, checkpoint);
    guardBulkPublish(strapi, checkpoint);
    exemptLocaleSync(strapi);
    guardRemovals(strapi, checkpoint);
    guardUserRemoval(strapi, checkpoint);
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
