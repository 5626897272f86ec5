import { readRelation } from '../content/merge/relation-input';
import { FILE_COLUMNS, mediaEntryOf } from '../content/schema/media';
import { attributeOf, hasDrafts, MEDIA, USER, type Schema } from '../content/schema';
import { toScalar } from '../engine/settle/values';
import { sharedLookups, SharedQueries, sharedTallies } from '../engine/shared-queries';
import {
  STORE_OPTIONS,
  type MediaEntry,
  type Scalar,
  type Store,
  type StoreColumn,
  type StoreModel,
  type StoreRequest,
} from '../engine/store';
import { dialectOf } from './sql/knex';
import type { TableSchema } from './sql/schema';
import { hasByNow, tallyByNow, type Place } from './sql/snapshot';
import { Table } from './sql/table';
import { isPerLocale } from './sql/tally-questions';
import { ATTRIBUTE_TYPES, describeColumn, fit } from './sql/values';
import { violates } from './sql/violation';
import { strapiClaims, transactionOf, type CoreStore } from './strapi-claims';
import { columnsOf, linksOne, schemaOf, type Database } from './strapi-tables';

/** As much of Strapi 4 or 5 as the store uses. */
export interface StoreHost {
  contentTypes: Record<string, Schema>;
  db: Database;
  store: CoreStore;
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

/** Every row of a document has an id of its own, so the `documentId` is the one name that they share. */
async function identify(db: Database, uid: string, given: readonly Scalar[]): Promise<Scalar[]> {
  const ids = given.map((one) => fit(one, 'integer', dialectOf(db.connection))?.toString());
  const $in = ids.filter((id) => id !== undefined);
  const query = { select: ['id', 'documentId'], where: { id: { $in } } };
  const rows = $in.length > 0 ? await db.query(uid).findMany(query) : [];
  const documents = new Map(rows.map(({ id, documentId }) => [String(id), String(documentId)]));
  return given.map((one, index) => documents.get(ids[index] ?? '') ?? one);
}

function columnOf(strapi: StoreHost, type: Schema, name: string, hasDocuments: boolean): StoreColumn | undefined {
  const attribute = attributeOf(type, name);
  const scalar = ATTRIBUTE_TYPES.get(attribute?.type);
  if (scalar) return { ...describeColumn(scalar), fallback: toScalar(attribute?.default) };
  const target = name === 'id' ? type.uid : attribute && linksOne(attribute) ? attribute.target : undefined;
  if (target === undefined) return undefined;
  if (!hasDocuments) return { ...describeColumn('integer'), holds: 'other' };
  const names = new SharedQueries<Scalar, Scalar>(() => transactionOf(strapi.db));
  return {
    text: false,
    holds: 'other',
    read: (id) => id,
    identify: (ids) => names.answer('', ids, (all) => identify(strapi.db, target, all)),
  };
}

function createModel(strapi: StoreHost, type: Schema, keys: readonly string[]): StoreModel {
  let known: TableSchema | undefined;
  const schema = (): TableSchema => (known ??= schemaOf(strapi.db, type, keys.includes('documentId')));

  // Outside the caller's transaction we would miss its writes, and on SQLite wait for its connection for ever.
  async function open(request: StoreRequest, needsLocale: unknown): Promise<{ table: Table; inThePast?: Place }> {
    const pool = strapi.db.connection;
    const transaction = await transactionOf(strapi.db);
    const locale = needsLocale ? await localeOf(strapi, request) : undefined;
    const readsThePast = transaction && request.claimed && dialectOf(pool).claimsAside;
    return {
      table: new Table(transaction ?? pool, schema(), locale),
      inThePast: readsThePast ? { pool, transaction, schema: schema(), locale } : undefined,
    };
  }

  const has: StoreModel['has'] = async (column, probes, request) => {
    const needsLocale = schema().fields.get(column)?.localized && probes.some(({ anyLocale }) => !anyLocale);
    const { table, inThePast } = await open(request, needsLocale);
    return inThePast ? hasByNow(inThePast, column, probes) : table.has(column, probes);
  };

  const tally: StoreModel['tally'] = async (tallies, request) => {
    const needsLocale = tallies.some((one) => isPerLocale(schema(), one));
    const { table, inThePast } = await open(request, needsLocale);
    return inThePast ? tallyByNow(inThePast, tallies) : table.tally(tallies);
  };

  return {
    name: type.uid,
    kind: type.uid === USER ? 'user' : type.kind === 'singleType' ? 'single' : 'collection',
    // Plugins add attributes while they register.
    get columns() {
      return [...keys, ...columnsOf(type)];
    },
    // The command reads no options from the schema files.
    drafts: type.options && hasDrafts(type),
    caseless: type.uid === USER ? ['email'] : undefined,
    column: (name) => columnOf(strapi, type, name, keys.includes('documentId')),
    has: sharedLookups(has, () => transactionOf(strapi.db)),
    tally: sharedTallies(tally, () => transactionOf(strapi.db)),
    read: async (record, columns, request) => (await open(request, schema().locale)).table.read(record, columns),
    find: async (values, request) => (await open(request, schema().locale)).table.find(values),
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
  const select = [...keys, ...FILE_COLUMNS];
  const files = $or.length > 0 ? await db.query(MEDIA).findMany({ select, where: { $or } }) : [];

  const entries = new Map<string, MediaEntry>();
  for (const file of files) for (const key of keys) entries.set(`${key}:${file[key]}`, mediaEntryOf(file));
  return named.map(({ key, value }) => entries.get(`${key}:${value}`));
}

/** The store of Strapi 4 or 5. It touches the database only when asked a question, so `register()` may create it. */
export function strapiStore(strapi: StoreHost, version: 4 | 5): Store {
  const keys = version === 5 ? ['documentId', 'id'] : ['id'];
  const models = new Map<string, StoreModel>();
  const files = new SharedQueries<Scalar, MediaEntry | undefined>(() => transactionOf(strapi.db));

  function findType(name: string, plugin = 'api'): Schema | undefined {
    const types = Object.values(strapi.contentTypes);
    const named = types.filter(
      (type) => ownerOf(type) === plugin && type.modelName.toLowerCase() === name.toLowerCase(),
    );
    return types.find(({ uid }) => uid === name) ?? named[0];
  }

  return {
    ...strapiClaims(strapi),
    options: STORE_OPTIONS,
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
    media: (ids) => files.answer('', ids, (all) => readMedia(strapi, keys, all)),
  };
}
