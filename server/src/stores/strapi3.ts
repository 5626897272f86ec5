import { readRelation } from '../content/merge/relation-input';
import { sharedLookups } from '../engine/shared-queries';
import { STORE_OPTIONS, type Store, type StoreModel } from '../engine/store';
import { ClaimCollection } from './mongo/claims';
import { collectionOf, type Collection, type MongooseModel } from './mongo/collection';
import { ClaimTable } from './sql/claims';
import type { Knex } from './sql/knex';
import type { Column, ColumnFormat, TableSchema } from './sql/schema';
import { Table } from './sql/table';
import { trafficOf } from './sql/traffic';
import { ATTRIBUTE_TYPES, describeFormat, ID_FORMAT, strapi3Format } from './sql/values';
import { violates } from './sql/violation';

interface Attribute {
  type?: string;
  columnName?: string;
  /** The target of a relation to one record. */
  model?: string;
  plugin?: string;
}

interface Model {
  uid: string;
  kind?: string;
  connection: string;
  collectionName: string;
  attributes: Record<string, Attribute>;
  /** These two are set when the connector mounts the model. The first adds the timestamps. */
  allAttributes?: Record<string, Attribute>;
  orm?: string;
}

type Models = Record<string, Model | undefined>;

/** As much of Strapi 3 as the store uses. */
export interface Strapi3StoreHost {
  models: Models;
  admin: { models?: Models };
  plugins: Record<string, { models?: Models } | undefined>;
  connections: Record<string, unknown>;
}

const ID: Column = { name: 'id', ...ID_FORMAT };

/** Files are linked through a table of their own. */
const isLinkColumn = ({ model, plugin }: Attribute): boolean =>
  model !== undefined && model !== '*' && plugin !== 'upload';

function formatOf(attribute: Attribute | undefined): ColumnFormat | undefined {
  const type = ATTRIBUTE_TYPES.get(attribute?.type);
  return type && strapi3Format(type);
}

type Schema = Omit<TableSchema, 'fields'> & { fields: ReadonlyMap<string, Column> };

/** Those of the mounted models, which no longer change. */
const schemas = new WeakMap<Model, Schema>();

function schemaOf(model: Model): Schema {
  const known = schemas.get(model);
  if (known) return known;
  const fields = new Map<string, Column>([['id', ID]]);
  for (const [name, attribute] of Object.entries({ ...model.attributes, ...model.allAttributes })) {
    const format = isLinkColumn(attribute) ? ID_FORMAT : formatOf(attribute);
    if (format) fields.set(name, { ...format, name: attribute.columnName ?? name });
  }
  const published = fields.has('published_at') ? 'published_at' : undefined;
  const schema = { table: model.collectionName, id: ID, fields, published, declared: true };
  if (model.orm) schemas.set(model, schema);
  return schema;
}

/** `current` is asked each time, since a connector replaces the model when it mounts it. */
function createModel(strapi: Strapi3StoreHost, current: () => Model): StoreModel {
  const { uid, kind } = current();
  const isUser = uid === 'plugins::users-permissions.user';
  const collection = (): Collection | undefined =>
    current().orm === 'mongoose' ? collectionOf(current() as unknown as MongooseModel) : undefined;
  const open = (): Collection | Table =>
    collection() ?? new Table(strapi.connections[current().connection] as Knex, schemaOf(current()));
  const hasInTable = sharedLookups(async (...lookup) => {
    pools(strapi).forEach(trafficOf);
    return open().has(...lookup);
  });

  return {
    name: uid,
    kind: isUser ? 'user' : kind === 'singleType' ? 'single' : 'collection',
    get columns() {
      return [...schemaOf(current()).fields.keys(), ...(collection() ? ['_id'] : [])];
    },
    get drafts() {
      return current().orm === undefined ? undefined : schemaOf(current()).published !== undefined;
    },
    caseless: isUser ? ['email'] : undefined,
    column(name) {
      const { orm, attributes } = current();
      if (orm === 'mongoose') return collection()?.column(name);
      // Until the model is mounted, an id may be a number or an ObjectId.
      const format = orm ? schemaOf(current()).fields.get(name) : formatOf(attributes[name]);
      return format && describeFormat(format);
    },
    has: (column, probes, request) => collection()?.has(column, probes, request) ?? hasInTable(column, probes, request),
    read: async (record, columns, request) => open().read(record, columns, request),
    find: async (values, request) => open().find(values, request),
    async tally(tallies, request) {
      const source = open();
      return source instanceof Table ? source.tally(tallies) : source.tally(tallies, request);
    },
    violates: (error, column) => collection()?.violates(error, column) ?? violates(error, schemaOf(current()), column),
  };
}

const pools = ({ connections }: Strapi3StoreHost): Knex[] =>
  Object.values(connections).filter((one): one is Knex => typeof (one as Partial<Knex>).raw === 'function');

/** An app may have several connections. Its claims are all on that of its administrators. */
function claimsOf({ admin, connections }: Strapi3StoreHost): ClaimTable | ClaimCollection {
  const model = admin.models?.user as Model;
  if (model.orm === 'mongoose') return new ClaimCollection((model as unknown as MongooseModel).db);
  return new ClaimTable(connections[model.connection] as Knex);
}

/** The store of Strapi 3, on its Bookshelf or its Mongoose connector. It may be created before the database starts. */
export function strapi3Store(strapi: Strapi3StoreHost): Store {
  const modelsOf = (plugin?: string): Models =>
    (plugin === undefined ? strapi.models : (plugin === 'admin' ? strapi.admin : strapi.plugins[plugin])?.models) ?? {};

  const models = new Map<string, StoreModel>();
  let claims: ClaimTable | ClaimCollection | undefined;

  return {
    options: STORE_OPTIONS,
    isQueued: (since) => pools(strapi).some((knex) => trafficOf(knex).isQueued(since)),
    claim: async (keys, ms) => (claims ??= claimsOf(strapi)).claim(keys, ms),
    model(given, givenPlugin) {
      // The uids of Strapi 4 and 5 work too, so that a file needs no change in an upgrade.
      const [, owner, folder, inUid] = /^(\w+)::(?:(.+)\.)?(.+)$/.exec(given) ?? [];
      const plugin =
        owner === undefined ? givenPlugin : /^plugins?$/.test(owner) ? folder : folder ? undefined : 'admin';
      const name = (inUid ?? given).toLowerCase();
      const isKnown = Object.keys(modelsOf(plugin)).includes(name);
      const key = `${name},${plugin}`;
      if (isKnown && !models.has(key))
        models.set(
          key,
          createModel(strapi, () => modelsOf(plugin)[name] as Model),
        );
      return models.get(key);
    },
    modelNames: () =>
      [undefined, 'admin', ...Object.keys(strapi.plugins)].flatMap((plugin) =>
        Object.keys(modelsOf(plugin)).map((name) => (plugin ? `${name},${plugin}` : name)),
      ),
    relation: (value, column) => readRelation({ keys: ['_id', 'id'], operations: false }, value, column),
  };
}
