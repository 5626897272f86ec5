/** Strapi 4: the calls that delete or unpublish entries without an update. */
import { namedBy, type Change } from '../../content/protect/change';
import { rowRemoval, rowWriting } from '../../content/protect/row-changes';
import type { ContentType } from '../../content/setup/entry-model';
import type { Action } from '../../language/definition';
import { own, type Fields } from '../../language/values';
import type { Checkpoint } from './checkpoint';
import { checkRemoval } from './removal';
import type { Strapi } from './types';
import { strapiUtilsOf } from './utils-package';

interface EntityService {
  wrapParams(params: unknown, call: { uid: string; action: string }): Promise<unknown>;
  delete(uid: string, id: unknown, params?: unknown): Promise<unknown>;
  deleteMany(uid: string, params?: unknown): Promise<unknown>;
}

interface Decoratable {
  decorate(decorator: (service: EntityService) => Omit<EntityService, 'wrapParams'>): void;
}

export function guardRemovals(strapi: Strapi, checkpoint: Checkpoint): void {
  function guard(
    uid: string,
    action: Action,
    rows: { ids?: unknown[]; where(): Promise<Fields | undefined> },
    proceed: () => Promise<unknown>,
  ): Promise<unknown> {
    const [{ ids, where }, type] = [rows, checkpoint.typeOf(uid)];
    const changeOf = (one: ContentType): Change =>
      action === 'delete'
        ? rowRemoval(one, ids && namedBy('id', ids) ? ids : where)
        : rowWriting(one, { action: 'update', ids, data: { publishedAt: null } });
    const changes = type ? [changeOf(type)] : [];
    return checkRemoval(checkpoint, { uid, action, where, changes }, proceed);
  }

  const { transformParamsToQuery } = strapiUtilsOf(strapi).convertQueryParams;
  (strapi as Strapi & { entityService: Decoratable }).entityService.decorate((service) => ({
    delete(uid, id, params) {
      return guard(uid, 'delete', { ids: [id], where: async () => ({ id }) }, () =>
        service.delete.call(this, uid, id, params),
      );
    },
    deleteMany(uid, params) {
      // Strapi deletes by `where` alone, whatever limit or publication state the parameters have.
      const where = async (): Promise<Fields | undefined> =>
        transformParamsToQuery(uid, await (this as EntityService).wrapParams(params, { uid, action: 'delete' })).where;
      return guard(uid, 'delete', { where }, () => service.deleteMany.call(this, uid, params));
    },
  }));

  // The Content Manager unpublishes several entries with one database query.
  const manager = strapi.plugin('content-manager')?.service('entity-manager') as
    { unpublishMany(entries: Fields[], uid: string): Promise<unknown> } | undefined;
  if (!manager) return;
  const unpublishMany = manager.unpublishMany.bind(manager);
  manager.unpublishMany = (entries, uid) => {
    const $in = entries.filter((entry) => own(entry, 'publishedAt')).map(({ id }) => id);
    return guard(uid, 'unpublish', { ids: $in, where: async () => ({ id: { $in } }) }, () =>
      unpublishMany(entries, uid),
    );
  };
}
