import type { Store, StoreModel } from '../engine/store';
import { Collection, type MongooseModel } from './mongo/collection';

/** A Mongoose connection, such as `mongoose.connection`. */
export interface MongooseConnection {
  readonly models: Readonly<Record<string, unknown>>;
}

function createModel(name: string, collection: Collection): StoreModel {
  return {
    name,
    kind: name.toLowerCase() === 'user' ? 'user' : 'collection',
    get columns() {
      return collection.columns;
    },
    has: (column, probes) => collection.has(column, probes),
    read: (record, columns) => collection.read(record, columns),
    violates: (error, column) => collection.violates(error, column),
  };
}

/** Answers lookups from the models of a Mongoose connection. They may be defined later, and it need not be open yet. */
export function mongooseStore(connection: MongooseConnection): Store {
  if (typeof connection?.models !== 'object') {
    throw new TypeError('mongooseStore() takes a Mongoose connection, such as mongoose.connection.');
  }
  const modelNames = (): string[] => Object.keys(connection.models);
  return {
    modelNames,
    // A connection has no plugins, so a file that was written for Strapi's `user,users-permissions` works unchanged.
    model(given) {
      const wanted = given.replace(/^\w+::.*\./, '');
      const names = modelNames().filter((name) => name.toLowerCase() === wanted.toLowerCase());
      const name = names.includes(wanted) ? wanted : names[0];
      return name === undefined
        ? undefined
        : createModel(name, new Collection(connection.models[name] as MongooseModel));
    },
  };
}
