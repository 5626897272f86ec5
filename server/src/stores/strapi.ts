import { readRelation } from '../content/relation-input';
import { MEDIA, USER, type Schema } from '../content/schema';
import type { MediaEntry, Scalar, Store, StoreModel, StoreRequest } from '../engine/store';
import { dialectOf } from './sql/knex';
import type { TableSchema } from './sql/schema';
import { Table } from './sql/table';
import { fit } from './sql/values';
import { violates } from './sql/violation';
import { columnsOf, schemaOf, type Database } from './strapi-tables';

/** As much of Strapi 4 or 5 as the store uses. */
export interface StoreHost {
  contentTypes: Record<string, Schema>;
  db: Database;
  plugin(name: string): { service(name: string): unknown } | undefined;
}

/** `api` for an API's type, else its plugin's name, or `admin`. */
const ownerOf = ({ uid }: Schema): string => /^plugin::([^.]+)/.exec(uid)?.[1] ?? uid.replace(/::.*/, '');

async function localeOf(strapi: StoreHost, { contentLocale }: StoreRequest): Promise<string | undefined> {
  if (contentLocale) return contentLocale === '*' || contentLocale === 'all' ? undefined : contentLocale;
  const locales = strapi.plugin('i18n')?.service('locales') as
    { getDefaultLocale(): Promise<string | null> } | undefined;
  return (await locales?.getDefaultLocale()) ?? undefined;
}

function createModel(strapi: StoreHost, type: Schema, keys: readonly string[]): StoreModel {
  let known: TableSchema | undefined;
  const schema = (): TableSchema => (known ??= schemaOf(strapi.db, type, keys.includes('documentId')));

  async function open(needsLocale: boolean, request: StoreRequest): Promise<Table> {
    const { db } = strapi;
    // Outside the caller's transaction we would miss its writes, and on SQLite wait for its connection for ever.
    const knex = db.inTransaction?.() ? (await db.transaction()).get() : db.connection;
    return new Table(knex, schema(), needsLocale ? await localeOf(strapi, request) : undefined);
  }

  return {
    name: type.uid,
    kind: type.uid === USER ? 'user' : type.kind === 'singleType' ? 'single' : 'collection',
    // Plugins add attributes while they register.
    get columns() {
      return [...keys, ...columnsOf(type)];
    },
    has: async (column, probes, request) =>
      (await open(schema().fields.get(column)?.localized === true, request)).has(column, probes),
    read: async (record, columns, request) =>
      (await open(schema().locale !== undefined, request)).read(record, columns),
    violates: (error, column) => violates(error, schema(), column),
  };
}

async function readMedia(
  { db }: StoreHost,
  keys: readonly string[],
  ids: readonly Scalar[],
): Promise<(MediaEntry | undefined)[]> {
  const dialect = dialectOf(db.connection);
  const named = ids.map((given) => {
    const id = fit(given, 'integer', dialect);
    return id === undefined
      ? { key: 'documentId', value: fit(given, 'text', dialect) }
      : { key: 'id', value: String(id) };
  });
  const $or = keys.flatMap((key) => {
    const $in = named.filter((one) => one.key === key && one.value !== undefined).map(({ value }) => value);
    return $in.length > 0 ? [{ [key]: { $in } }] : [];
  });
  const select = [...keys, 'mime', 'ext', 'size'];
  const files = $or.length > 0 ? await db.query(MEDIA).findMany({ select, where: { $or } }) : [];

  const entries = new Map<string, MediaEntry>();
  for (const file of files) {
    // Strapi stores kilobytes of 1,000 bytes, to two decimals.
    const bytes = Math.round(Number(file.size) * 1000);
    const entry = { mime: String(file.mime), extension: String(file.ext ?? '').replace(/^\./, ''), bytes };
    for (const key of keys) entries.set(`${key}:${file[key]}`, entry);
  }
  return named.map(({ key, value }) => entries.get(`${key}:${value}`));
}

/** The store of Strapi 4 or 5. It touches the database only when asked a question, so `register()` may create it. */
export function strapiStore(strapi: StoreHost, version: 4 | 5): Store {
  const keys = version === 5 ? ['documentId', 'id'] : ['id'];
  const models = new Map<string, StoreModel>();

  function findType(name: string, plugin = 'api'): Schema | undefined {
    const types = Object.values(strapi.contentTypes);
    const named = types.filter(
      (type) => ownerOf(type) === plugin && type.modelName.toLowerCase() === name.toLowerCase(),
    );
    return types.find(({ uid }) => uid === name) ?? named[0];
  }

  return {
    model(name, plugin) {
      const key = `${name},${plugin}`;
      const type = models.has(key) ? undefined : findType(name, plugin);
      if (type) models.set(key, createModel(strapi, type, keys));
      return models.get(key);
    },
    modelNames: () =>
      Object.values(strapi.contentTypes).flatMap((type) => [
        ownerOf(type) === 'api' ? type.modelName : `${type.modelName},${ownerOf(type)}`,
        type.uid,
      ]),
    relation: (value, column) => readRelation({ keys, operations: true }, value, column),
    media: (ids) => readMedia(strapi, keys, ids),
  };
}
