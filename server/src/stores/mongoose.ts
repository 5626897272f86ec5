import { STORE_OPTIONS, type Store, type StoreModel } from '../engine/store';
import { findName, isStrapiUser } from './model-names';
import { ClaimCollection, type Collections } from './mongo/claims';
import { collectionOf, type MongooseModel } from './mongo/collection';

/** A Mongoose connection, such as `mongoose.connection`. */
export interface MongooseConnection {
  readonly models: Readonly<Record<string, unknown>>;
}

function createModel(name: string, model: MongooseModel, ofStrapi: boolean): StoreModel {
  const collection = collectionOf(model);
  return {
    name,
    kind: name.toLowerCase() === 'user' ? 'user' : 'collection',
    columns: collection.columns,
    drafts: collection.stamp !== undefined,
    column: (column) => collection.column(column),
    has: (column, probes, request) => collection.has(column, probes, request),
    read: (record, columns, request) => collection.read(record, columns, request),
    find: (values, request) => collection.find(values, request),
    tally: (tallies, request) => collection.tally(tallies, request),
    violates: (error, column) => collection.violates(error, column),
    caseless: ofStrapi ? ['email'] : undefined,
  };
}

/** Answers lookups from the models of a Mongoose connection. They may be defined later, and it need not be open yet. */
export function mongooseStore(connection: MongooseConnection): Store {
  if (typeof connection?.models !== 'object') {
    throw new TypeError('mongooseStore() takes a Mongoose connection, such as mongoose.connection.');
  }
  const modelNames = (): string[] => Object.keys(connection.models);
  const claims = new ClaimCollection(connection as MongooseConnection & Collections);
  return {
    connection,
    options: STORE_OPTIONS,
    modelNames,
    model(given, plugin) {
      const name = findName(given, modelNames());
      if (name === undefined) return undefined;
      return createModel(name, connection.models[name] as MongooseModel, isStrapiUser(given, plugin));
    },
    claim: (keys, ms) => claims.claim(keys, ms),
  };
}
