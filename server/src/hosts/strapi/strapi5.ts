/** Strapi 5, where every write goes through the Document Service's middlewares. */
import { DocumentWrites, type DocumentParams } from '../../content/document-writes';
import { asLocale } from '../../content/write';
import { isObject, own } from '../../language/values';
import { isExempt } from './exemption';
import type { Gates } from './gate';
import { documentRoutes } from './openapi';
import type { Strapi, StrapiModule } from './types';
import type { Version } from './version';

interface Call {
  uid: string;
  action: string;
  params: DocumentParams;
}

interface Strapi5 extends Strapi {
  apis: Record<string, StrapiModule>;
  documents: { use(middleware: (call: Call, next: () => Promise<unknown>) => Promise<unknown>): void };
  db: Strapi['db'] & { inTransaction(): boolean; transaction<T>(action: () => Promise<T>): Promise<T> };
}

const ACTIONS = ['create', 'update', 'publish', 'clone'] as const;

/**
 * It is added in `register`, to be the first middleware. A bulk publish runs its entries side by side in one
 * transaction. Once a refused one has rolled that back, an entry that had not yet joined it would be published alone.
 */
function holdTransactions(strapi: Strapi5, gates: Gates): void {
  strapi.documents.use(({ uid }, next) =>
    gates.has(uid) && strapi.db.inTransaction() ? strapi.db.transaction(next) : next(),
  );
}

/** It is added in `bootstrap`, to see the data as the middlewares added in `register` leave it. */
function guardDocuments(strapi: Strapi5, gates: Gates): void {
  strapi.documents.use((call, next) => {
    const gate = gates.get(call.uid);
    const action = ACTIONS.find((name) => name === call.action);
    if (!gate || !action || isExempt()) return next();

    const { params } = call;
    const sent = action === 'publish' ? undefined : isObject(params.data) ? params.data : {};
    return gate.pass(
      sent,
      () => new DocumentWrites(strapi, gate.judge, params, sent)[action](),
      (data) => {
        if (data !== sent) call.params = { ...params, data };
        return next();
      },
    );
  });
}

export const strapi5: Version = {
  major: 5,
  hasAdminPage: true,
  settingsKey: 'plugin::validator',
  columns: ['id', 'documentId'],
  register: holdTransactions,
  guardWrites: guardDocuments,
  apis: (strapi: Strapi5) => strapi.apis,
  // The Document Service overwrites `data.locale` with the query's locale, or with the default one.
  contentLocale: ({ query }) => asLocale(own(query, 'locale')),
  // Files go to the upload plugin first, and an entry names them by id.
  storesUpload: () => false,
  documentRoutes,
};
