/** Where users-permissions gets in the way of an enforced validator on its users. */
import { rowRemoval, rowWriting } from '../../content/protect/row-changes';
import { EntityWrites } from '../../content/read/entity-writes';
import { USER } from '../../content/schema';
import type { Write } from '../../content/write';
import type { Fields } from '../../language/values';
import type { Checkpoint } from './checkpoint';
import { isExempt } from './exemption';
import type { Gates } from './gate';
import { checkRemoval } from './removal';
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
export function guardUserService(strapi: Strapi, checkpoint: Checkpoint): void {
  const service = serviceOf(strapi);
  if (!service || !checkpoint.watches(USER)) return;

  /** `user` is absent for a new one. */
  function guard(data: Fields, write: (data: Fields) => Promise<unknown>, user?: { id: unknown }): Promise<unknown> {
    if (isExempt()) return write(data);
    const action = user ? 'update' : 'create';
    return checkpoint.pass({ uid: USER, action }, write, ({ gates, sides, protections }, store) => {
      const [gate, type] = [gates.get(USER), protections.typeOf(USER)];
      async function passSides(cleaned: Fields = data): Promise<unknown> {
        const [row] = user && sides.has(USER) ? await strapi.db.query(USER).findMany({ where: { ...user } }) : [];
        return sides.pass(USER, { id: row?.documentId, data: cleaned }, () => store(cleaned));
      }
      function passGate(): Promise<unknown> {
        if (!gate) return passSides();
        const writes = new EntityWrites(gate.validator, data);
        const read = (): Promise<Write[]> => (user ? writes.update({ ...user }) : writes.create());
        return gate.pass({ data, read, ids: user && [Number(user.id)] }, passSides);
      }
      return type
        ? protections.pass([rowWriting(type, { action, ids: user && [user.id], data })], passGate)
        : passGate();
    });
  }

  const [add, edit] = [service.add.bind(service), service.edit.bind(service)];
  service.add = (data) => guard(data, add);
  service.edit = (id, data = {}) => guard(data, (cleaned) => edit(id, cleaned), { id });
}

/** The user service deletes with a database query. */
export function guardUserRemoval(strapi: Strapi, checkpoint: Checkpoint): void {
  const [service, type] = [serviceOf(strapi), checkpoint.typeOf(USER)];
  if (!service || !checkpoint.watches(USER)) return;
  const remove = service.remove.bind(service);
  service.remove = (where) => {
    const changes = type ? [rowRemoval(type, async () => where)] : [];
    const removal = { uid: USER, action: 'delete', where: async () => where, changes } as const;
    return checkRemoval(checkpoint, removal, () => remove(where));
  };
}
