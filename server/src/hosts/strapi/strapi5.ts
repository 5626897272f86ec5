/** Strapi 5, where writes go through the Document Service's middlewares. */
import { knownDefaultLocale } from '../../content/app';
import { DocumentWrites } from '../../content/read/document-writes';
import { isLocalized } from '../../content/schema';
import { asLocale, unread, type Write } from '../../content/write';
import { own } from '../../language/values';
import { transactionOf } from '../../stores/strapi-claims';
import type { Guards } from './checkpoint';
import type { DocumentCall } from './document-call';
import { judgeOf, passOtherSides } from './document-guards';
import { lineIn } from './entry-turn';
import { isExempt } from './exemption';
import type { Gates } from './gate';
import { documentRoutes } from './openapi';
import { firstStepOf, protectDocuments } from './protect-documents';
import { inLinkLock } from './link-lock';
import { observeDocuments, reportDocuments } from './report-documents';
import { beginWith, noteBeginning, noteFailure, throwIfLeftBehind } from './transactions';
import type { Call, Middleware, Strapi5 } from './types';
import { guardUserRemoval, guardUserService } from './users';
import type { Version } from './version';

const judged = new WeakMap<Call, Pick<DocumentCall, 'commit'> & { locale?: string }>();

/** Whether a release, such as `5.20.0`, is that one or a later one. */
const isFrom = (release: unknown, first: string): boolean =>
  String(release).localeCompare(first, 'en', { numeric: true }) >= 0;

function beforeWrite(strapi: Strapi5): Middleware {
  return async (call, next) => {
    throwIfLeftBehind(strapi.db, call);
    function write(): Promise<unknown> {
      // Strapi would ask the database for the default locale again.
      const { uid, action, params } = call;
      const isUnsaid =
        ['create', 'update'].includes(action) && !params.locale && isLocalized(strapi.contentType(uid) ?? {});
      const locale = isUnsaid && (judged.get(call)?.locale ?? knownDefaultLocale(strapi));
      if (locale) call.params = { ...params, locale };
      const written = next();
      call.params = params;
      return written;
    }
    const first = firstStepOf(strapi.db, call);
    return judged.get(call)?.commit(write, first) ?? beginWith(strapi.db, first, write);
  };
}

/** Adds the first middleware and the last. In a caller's transaction, nothing may wait between the last and the write. */
function surroundWrites(strapi: Strapi5, gates: Gates): void {
  const { documents, db } = strapi;
  const use = documents.use.bind(documents);
  use(async (call, next) => {
    const gate = gates.get(call.uid);
    if (!gate) return next();
    const transaction = await transactionOf(db);
    noteBeginning(call, transaction);
    // The turn includes i18n's middleware, which copies shared fields to the other locales after the write.
    const isCopied = ['update', 'publish'].includes(call.action) && isLocalized(gate.validator.schema) && !isExempt();
    return isCopied ? gate.inTurn([call.params.documentId], lineIn(transaction), next) : next();
  });

  const last = beforeWrite(strapi);
  let remove = use(last);
  documents.use = (middleware) => {
    if (typeof remove === 'function') remove();
    const added = use(middleware);
    remove = use(last);
    return added;
  };
}

/** It is added in `bootstrap`, to see the data as the middlewares added in `register` leave it. */
function guardDocuments(strapi: Strapi5, { gates, sides }: Guards): void {
  strapi.documents.use((call, next) => passOtherSides(sides, call, next));
  strapi.documents.use((call, next) => {
    const passing = judgeOf(strapi, gates, call);
    if (!passing) return next();
    judged.set(call, passing);
    return passing.pass(next).catch(noteFailure(call));
  });
}

export const strapi5: Version = {
  major: 5,
  hasAdminPage: true,
  settingsKey: 'plugin::validator',
  register: surroundWrites,
  apis: (strapi: Strapi5) => strapi.apis,

  behavior({ config }) {
    const release = config.get('info.strapi');
    // The releases between 5.54 and 5.61 were not seen. For each change they are taken for the one that refuses more.
    const isPast554 = isFrom(release, '5.55.0');
    return {
      documents: true,
      parsesJson: true,
      morphOperations: true,
      translatesDeeply: isFrom(release, '5.44.0'),
      copiesMorphs: isFrom(release, '5.45.0'),
      clonesWithOperations: ({ relation }) => (relation === 'morphToOne' ? isPast554 : isFrom(release, '5.50.2')),
      keepsSelfLinks: isFrom(release, '5.44.0'),
      keepsLocaleWithinType: isFrom(release, '5.50.1'),
      clonesChildren: !isPast554,
      clonesShareLinks: isFrom(release, '5.54.0'),
      copiesOnlyChanges: isFrom(release, '5.54.0'),
      skipsUnchangedComponents: isFrom(release, '5.61.0'),
      findsFilesByDocument: isFrom(release, '5.54.0'),
      idText: isPast554 ? /^\d+$/ : /^\s*[+-]?\d/,
    };
  },

  async bulkWrites(model, { documentIds, locale }) {
    const writes: Write[] = [];
    for (const documentId of documentIds as string[]) {
      writes.push(...(await new DocumentWrites(model, { documentId, locale }, undefined).publish()));
    }
    return writes;
  },

  inLinkTurn: inLinkLock,

  guardWrites(strapi: Strapi5, checkpoint) {
    const { refusing } = checkpoint;
    observeDocuments(strapi, checkpoint);
    protectDocuments(strapi, refusing.protections, () => {
      reportDocuments(strapi, checkpoint);
      guardDocuments(strapi, refusing);
    });
    guardUserRemoval(strapi, checkpoint);
    const release = strapi.config.get('enabledPlugins.users-permissions.packageInfo.version');
    if (!isFrom(release ?? strapi.config.get('info.strapi'), '5.49.0')) guardUserService(strapi, checkpoint);
  },

  async routeWrite(model, { action, data, query, params, need }) {
    const isSingle = model.schema.kind === 'singleType';
    const documentId = isSingle ? undefined : String(own(params, 'id') ?? own(params, 'documentId') ?? '');
    // The REST API publishes unless it is told otherwise.
    const call = { documentId, locale: asLocale(own(query, 'locale')), status: own(query, 'status') ?? 'published' };
    const writes = new DocumentWrites(model, call, data);
    const [created] = await writes.create();
    if (action === 'create') return created;
    const [updated] = need === 'nothing' ? [] : await writes.update(need);
    return updated ?? (isSingle && need !== 'nothing' ? created : unread(created, documentId ? [documentId] : []));
  },

  // The Document Service overwrites `data.locale` with the query's locale, or with the default one.
  contentLocale: ({ query }) => asLocale(own(query, 'locale')),
  // Files go to the upload plugin first, and an entry names them by id.
  storesUpload: () => false,
  documentRoutes,
};
