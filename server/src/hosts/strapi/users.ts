/** Where users-permissions gets in the way of an enforced validator on its users. */
import { rowRemoval, rowWriting } from '../../content/protect/row-changes';
import { EntityWrites } from '../../content/read/entity-writes';
import { USER } from '../../content/schema';
import type { Fields } from '../../language/values';
import { isExempt } from './exemption';
import type { Gates } from './gate';
import type { OtherSides } from './other-sides';
import type { Protections } from './protections';
import { passRemoval } from './removal';
import type { Strapi } from './types';

interface UserService {
  add(values: Fields): Promise<unknown>;
  edit(id: unknown, values?: Fields): Promise<unknown>;
  remove(where: Fields): Promise<unknown>;
}

const serviceOf = (strapi: Strapi): UserService | undefined =>
  strapi.plugins['users-permissions']?.service('user') as UserService | undefined;

/** What `add` threw, by the request's `ctx.state`. */
const failures = new WeakMap<object, unknown>();

/** `POST /api/users` replaces any error with one that has only its message. Call it before the routes are composed. */
export function keepUserErrors(strapi: Strapi): void {
  const controller = strapi.plugins['users-permissions'] && strapi.controller(USER);
  const create = controller?.create as ((ctx: { state: object }, next: unknown) => unknown) | undefined;
  if (!controller || !create) return;
  controller.create = async function (this: unknown, ctx: { state: object }, next: unknown) {
    try {
      return await create.call(this, ctx, next);
    } catch (error) {
      throw failures.get(ctx.state) ?? error;
    }
  };
}

/** Notes the refusals that `keepUserErrors` puts back. */
export function noteUserErrors(strapi: Strapi, gates: Gates): void {
  const service = gates.has(USER) && serviceOf(strapi);
  if (!service) return;
  const add = service.add.bind(service);
  service.add = (values) =>
    add(values).catch((error: Error) => {
      const state = strapi.requestContext.get()?.state;
      if (state && ['ValidationError', 'ServiceUnavailableError'].includes(error.name)) failures.set(state, error);
      throw error;
    });
}

/** For the releases whose user service writes with database queries. Sign-up, passwords and `/users` go through it. */
export function guardUserService(strapi: Strapi, gates: Gates, sides: OtherSides): void {
  const service = serviceOf(strapi);
  if (service && sides.has(USER)) {
    const [add, edit] = [service.add.bind(service), service.edit.bind(service)];
    const documentOf = async (id: unknown): Promise<unknown> =>
      (await strapi.db.query(USER).findMany({ where: { id } }))[0]?.documentId;
    service.add = (data) => sides.pass(USER, { data }, () => add(data));
    service.edit = async (id, data) => sides.pass(USER, { id: await documentOf(id), data }, () => edit(id, data));
  }

  const gate = gates.get(USER);
  if (!gate || !service) return;
  const [add, edit] = [service.add.bind(service), service.edit.bind(service)];
  const writes = (values: Fields): EntityWrites => new EntityWrites(gate.validator, values);
  service.add = (data) =>
    isExempt()
      ? add(data)
      : gate.pass({ data, read: () => writes(data).create() }, (cleaned) => add(cleaned as Fields));
  service.edit = (id, data = {}) =>
    isExempt()
      ? edit(id, data)
      : gate.pass({ data, read: () => writes(data).update({ id }), ids: [Number(id)] }, (cleaned) => edit(id, cleaned));
}

/** As `guardUserService`, for what links to users and what they link to. */
export function protectUserService(strapi: Strapi, protections: Protections): void {
  const [service, type] = [serviceOf(strapi), protections.typeOf(USER)];
  if (!service || !type) return;
  const [add, edit] = [service.add.bind(service), service.edit.bind(service)];
  service.add = (data) => protections.pass([rowWriting(type, { action: 'create', data })], () => add(data));
  service.edit = (id, data = {}) =>
    protections.pass([rowWriting(type, { action: 'update', ids: [id], data })], () => edit(id, data));
}

/** The user service deletes with a database query. */
export function guardUserRemoval(strapi: Strapi, gates: Gates, protections: Protections): void {
  const [service, gate, type] = [serviceOf(strapi), gates.get(USER), protections.typeOf(USER)];
  if (!service || !(type || gate?.guards('delete'))) return;
  const remove = service.remove.bind(service);
  service.remove = (where) => {
    const changes = type ? [rowRemoval(type, async () => where)] : [];
    return passRemoval({ gate, protections }, { action: 'delete', where: async () => where, changes }, () =>
      remove(where),
    );
  };
}
