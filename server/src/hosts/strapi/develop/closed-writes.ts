/** Refuses the writes to some content types, at each way in that `enforce` guards, before anything is changed. */
import { MEDIA, USER } from '../../../content/schema';
import { own, type Fields } from '../../../language/values';
import { isExempt } from '../exemption';
import type { Strapi, Strapi5 } from '../types';

const DOCUMENT_WRITES = ['create', 'update', 'clone', 'publish', 'unpublish', 'discardDraft', 'delete'];
const ENTITY_WRITES = ['create', 'update', 'clone', 'delete', 'deleteMany'];

type Method = (...args: unknown[]) => unknown;

interface Decoratable {
  entityService: { decorate(decorator: (service: Fields) => Fields): void };
}

/** `refusalOf` gives the error for a type that is closed. */
export function closeWrites(strapi: Strapi, major: 4 | 5, refusalOf: (uid: string) => Error | undefined): void {
  function guarded(service: unknown, names: readonly string[], uidOf: (args: unknown[]) => unknown): Fields {
    const methods = names.flatMap((name): [string, Method][] => {
      const method = (service as Fields | undefined)?.[name];
      if (typeof method !== 'function') return [];
      function guard(this: unknown, ...args: unknown[]): unknown {
        const refusal = !isExempt() && refusalOf(String(uidOf(args)));
        return refusal ? Promise.reject(refusal) : (method as Method).apply(this, args);
      }
      return [[name, guard]];
    });
    return Object.fromEntries(methods);
  }

  function guardService(
    plugin: string,
    name: string,
    names: readonly string[],
    uidOf: (args: unknown[]) => unknown,
  ): void {
    const service = (own(strapi.plugins, plugin) && strapi.plugin(plugin)?.service(name)) as object | undefined;
    if (service) Object.assign(service, guarded(service, names, uidOf));
  }

  guardService('users-permissions', 'user', ['add', 'edit', 'remove'], () => USER);
  guardService('upload', 'upload', ['upload', 'replace', 'updateFileInfo', 'remove', 'uploadToEntity'], () => MEDIA);
  for (const name of ['file', 'folder']) guardService('upload', name, ['deleteByIds'], () => MEDIA);

  if (major === 5) {
    (strapi as Strapi5).documents.use(({ uid, action }, next) => {
      const refusal = DOCUMENT_WRITES.includes(action) && !isExempt() && refusalOf(uid);
      return refusal ? Promise.reject(refusal) : next();
    });
    return;
  }
  (strapi as Strapi & Decoratable).entityService.decorate((service) => guarded(service, ENTITY_WRITES, ([uid]) => uid));
  guardService('content-manager', 'entity-manager', ['publishMany', 'unpublishMany'], ([, uid]) => uid);
}
