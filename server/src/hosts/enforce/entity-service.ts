/** Strapi 4: writes go through the Entity Service, apart from the two that are dealt with at the end. */
import { isObject, own, type Fields } from '../../language/values';
import { asLocale } from '../strapi/entry-write';
import { asUpdate, merge, type Relink } from './clone';
import type { Enforcer } from './enforcer';
import { isExempt, withoutValidation } from './exemption';
import type { Gates } from './gate';
import type { Host, Write } from './host';
import type { WritePath } from './index';
import { isOperations } from './links';
import { hasDrafts } from './schema';

interface Params {
  data?: unknown;
  files?: Fields;
}

interface EntityService {
  create(uid: string, params?: Params): Promise<unknown>;
  update(uid: string, id: unknown, params?: Params): Promise<unknown>;
  clone(uid: string, id: unknown, params?: Params): Promise<unknown>;
}

interface Host4 extends Host {
  entityService: { decorate(decorator: (service: EntityService) => EntityService): void };
}

/** A copy gets the source's relations first, and the data then updates those. Its media are merged like any value. */
const relink: Relink = ({ type }, stored, sent) =>
  type === 'media' && !isOperations(sent) ? merge(stored, sent) : sent;

/** Publishing is a write of `publishedAt`. */
function writeOf({ schema }: Enforcer, data: Fields, stored?: Fields): Write {
  const publishedAt = data.publishedAt === undefined ? stored?.publishedAt : data.publishedAt;
  const draft = hasDrafts(schema) && !publishedAt;
  const publishes = hasDrafts(schema) && !draft && !stored?.publishedAt;
  return {
    stored,
    ids: stored ? [stored.id as number] : [],
    draft,
    whole: !stored || publishes,
    locale: asLocale(stored?.locale ?? data.locale),
  };
}

async function updates(enforcer: Enforcer, data: Fields, id: unknown): Promise<Write[]> {
  return (await enforcer.read({ where: { id } }, data)).map((stored) => writeOf(enforcer, data, stored));
}

function guardEntities(host: Host4, gates: Gates): void {
  function guard(
    uid: string,
    params: Params | undefined,
    plan: (enforcer: Enforcer, data: Fields) => Promise<Write[]>,
    proceed: (params?: Params) => Promise<unknown>,
  ): Promise<unknown> {
    const gate = gates.get(uid);
    if (!gate || isExempt()) return proceed(params);
    const sent = isObject(params?.data) ? params.data : {};
    return gate.pass(
      sent,
      async () => (await plan(gate.enforcer, sent)).map((write) => ({ ...write, uploads: params?.files })),
      (data) => proceed(data === sent ? params : { ...params, data }),
    );
  }

  async function clones(enforcer: Enforcer, sent: Fields, id: unknown): Promise<Write[]> {
    return (await updates(enforcer, sent, id)).map((write) => ({
      ...write,
      ids: [],
      whole: true,
      locale: asLocale(sent.locale) ?? write.locale,
      effective: (data) => asUpdate(enforcer.schema, write.stored, data, host.components, relink),
    }));
  }

  host.entityService.decorate((service) => ({
    create(uid, params) {
      const plan = async (enforcer: Enforcer, data: Fields): Promise<Write[]> => [writeOf(enforcer, data)];
      return guard(uid, params, plan, (checked) => service.create.call(this, uid, checked));
    },
    update(uid, id, params) {
      const plan = (enforcer: Enforcer, data: Fields): Promise<Write[]> => updates(enforcer, data, id);
      return guard(uid, params, plan, (checked) => service.update.call(this, uid, id, checked));
    },
    clone(uid, id, params) {
      const plan = (enforcer: Enforcer, data: Fields): Promise<Write[]> => clones(enforcer, data, id);
      return guard(uid, params, plan, (checked) => service.clone.call(this, uid, id, checked));
    },
  }));
}

/** The Content Manager publishes several entries with one database query. Releases use it too. */
function guardBulkPublish(host: Host4, gates: Gates): void {
  const manager = host.plugin('content-manager')?.service('entity-manager') as
    { publishMany(entries: Fields[], uid: string): Promise<unknown> } | undefined;
  if (!manager) return;
  const publishMany = manager.publishMany.bind(manager);
  manager.publishMany = (entries, uid) => {
    const gate = gates.get(uid);
    if (!gate || isExempt()) return publishMany(entries, uid);
    const drafts = entries.filter((entry) => !own(entry, 'publishedAt')).map(({ id }) => id);
    const plan = (): Promise<Write[]> => updates(gate.enforcer, { publishedAt: new Date() }, { $in: drafts });
    return gate.pass(undefined, plan, () => publishMany(entries, uid));
  };
}

/** After a write, i18n copies the shared fields to the other locales. Refusing that would leave them out of step. */
function exemptLocaleSync(host: Host4): void {
  const localizations = host.plugin('i18n')?.service('localizations') as
    { syncNonLocalizedAttributes(...args: unknown[]): Promise<void> } | undefined;
  if (!localizations) return;
  const sync = localizations.syncNonLocalizedAttributes.bind(localizations);
  localizations.syncNonLocalizedAttributes = (...args) => withoutValidation(() => sync(...args));
}

export const entityService: WritePath = {
  columns: ['id'],
  bootstrap(host: Host4, gates) {
    guardEntities(host, gates);
    guardBulkPublish(host, gates);
    exemptLocaleSync(host);
  },
};
