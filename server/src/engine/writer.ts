/** Who makes a request, on any host. */
import type { Context, Writer } from '../language/contexts';
import { isObject, listOf, objectIdText, own, toText, type Fields } from '../language/values';

/** What a Strapi app adds to the options. */
export interface HostApp {
  strapi: unknown;
  /** The writer of a request with this `ctx.state`. */
  writerIn(state: object): Writer;
}

/** Rules read own properties, and the fields of an ORM's record are not: `_ctx.user.role` would always be absent. */
export function plainRecord(record: unknown): unknown {
  if (!isObject(record)) return record;
  if (typeof record.toObject === 'function') return record.toObject({ virtuals: true, transform: false });
  return typeof record.toJSON === 'function' ? record.toJSON() : record;
}

const namesOf = (role: unknown): string[] =>
  (isObject(role) ? [role.name, role.code, role.type] : [role]).flatMap((name) => toText(name) ?? []);

/** The writer whose account this is. */
export function signedIn(kind: Writer['kind'], account: unknown): Writer {
  const user = (plainRecord(account) ?? {}) as Fields;
  const id = own(user, 'id') ?? own(user, '_id');
  const roles = [own(user, 'role'), own(user, 'roles')].flatMap(listOf).flatMap(namesOf);
  return { kind, id: typeof id === 'string' || typeof id === 'number' ? id : objectIdText(id), roles };
}

export const PUBLIC: Writer = Object.freeze({ kind: 'public', roles: Object.freeze([]) });

/** A caller of the library who names no user is not trusted, since it may be passing on anyone's request. */
export function writerOf({ user, state }: Context, host: HostApp | undefined): Writer {
  if (host && state) return host.writerIn(state);
  return isObject(user) ? signedIn('user', user) : PUBLIC;
}
