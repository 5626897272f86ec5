import type { Store, StoreModel } from '../engine/store';
import { Collection, type MongooseModel } from './mongo/collection';

/** A Mongoose connection, such as `mongoose.connection`. */
export interface MongooseConnection {
  readonly models: Readonly<Record<string, unknown>>;
}

/** With `ofStrapi`, the rule names the users of users-permissions, whose e-mails ignore case on every host. */
function createModel(name: string, collection: Collection, ofStrapi: boolean): StoreModel {
  return {
    name: ofStrapi ? `${name},users-permissions` : name,
    kind: name.toLowerCase() === 'user' ? 'user' : 'collection',
    get columns() {
      return collection.columns;
    },
    has: (column, probes) =>
      collection.has(
        column,
        ofStrapi && column === 'email' ? probes.map((probe) => ({ ...probe, ignoreCase: true })) : probes,
      ),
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
    model(given, plugin) {
      const wanted = given.replace(/^\w+::.*\./, '');
      const names = modelNames().filter((name) => name.toLowerCase() === wanted.toLowerCase());
      const name = names.includes(wanted) ? wanted : names[0];
      const ofStrapi = /^users-permissions\.user$/i.test(plugin ? `${plugin}.${given}` : given.replace(/^\w+::/, ''));
      return name === undefined
        ? undefined
        : createModel(name, new Collection(connection.models[name] as MongooseModel), ofStrapi);
    },
  };
}
