/** What the maker of a request may read: which types, which of their entries, and which fields of those. */
import { attributeOf, MEDIA, type Schema } from '../../content/schema';
import { writerIn, type Request } from '../../content/writer';
import { own, type Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { contentManager, permissionsOf, readableBy, readRulesOf, type Permissions } from './content-manager';

/** Whose fields are asked about: the row with an id, a `new` entry, `any` one of the type, or `every` one. */
export interface Subject {
  uid: string;
  row: number | 'new' | 'any' | 'every';
}

export interface Rights {
  /** The `where` of the entries that may be read; `undefined` if none may. */
  where(uid: string): Promise<object | undefined>;
  /** `path` is dotted, and has no indexes. What only a query can tell is `false` until `learn` has asked it. */
  mayRead(subject: Subject, path: string): boolean;
  /** Makes the queries that `mayRead` has lacked. `false` if there were none. */
  learn(): Promise<boolean>;
}

const sameForAll = (mayRead: boolean): Rights => ({
  where: async () => (mayRead ? {} : undefined),
  mayRead: () => mayRead,
  learn: async () => false,
});

const SUPER_ADMIN = 'strapi-super-admin';

export function rightsOf(strapi: Strapi, request: Request | undefined): Rights {
  if (!request) return sameForAll(true);
  const { state } = request;
  const { kind } = writerIn(state);
  if (kind === 'token') return new TokenRights(strapi, own(state, 'auth'));
  // An app's own policies may hide an entry from a user whose role can find its type, so users are told of none.
  if (kind !== 'admin') return sameForAll(false);
  const roles = own(own(state, 'user'), 'roles');
  const isSuper = Array.isArray(roles) && roles.some((role) => own(role, 'code') === SUPER_ADMIN);
  return isSuper ? sameForAll(true) : new AdminRights(strapi, state);
}

interface Authorizing {
  auth: { verify(auth: unknown, config: { scope: string[] }): Promise<void> };
}

class TokenRights implements Rights {
  private readonly mayFind = new Map<string, boolean | undefined>();

  constructor(
    private readonly strapi: Strapi,
    private readonly auth: unknown,
  ) {}

  async where(uid: string): Promise<object | undefined> {
    const verify = async (): Promise<void> =>
      (this.strapi as Strapi & Authorizing).auth.verify(this.auth, { scope: [`${uid}.find`] });
    const allowed = this.mayFind.get(uid) ?? (Boolean(this.auth) && (await verify().then(yes, no)));
    this.mayFind.set(uid, allowed);
    return allowed ? {} : undefined;
  }

  mayRead({ uid }: Subject, path: string): boolean {
    if (!this.mayFind.has(uid)) this.mayFind.set(uid, undefined);
    const attribute = attributeOf(this.strapi.contentTypes[uid] as Schema, path.split('.')[0] as string);
    return this.mayFind.get(uid) === true && own(attribute, 'private') !== true;
  }

  async learn(): Promise<boolean> {
    const unasked = [...this.mayFind].filter(([, allowed]) => allowed === undefined);
    for (const [uid] of unasked) await this.where(uid);
    return unasked.length > 0;
  }
}

const [yes, no] = [() => true, () => false];

/** An administrator's permissions on one type, and the rows that have been held against their conditions. */
interface TypeRights {
  can: Permissions['can'];
  isReadable: boolean;
  isConditional: boolean;
  /** Two roles give different fields, on different conditions. Only then is more of a row needed than that it is found. */
  fieldsVary: boolean;
  /** `null` for a row that may not be read, and `undefined` for one that is yet to be asked about. */
  rows: Map<number, Fields | null | undefined>;
}

const ROWS_PER_QUERY = 500;

class AdminRights implements Rights {
  private readonly types = new Map<string, TypeRights>();

  constructor(
    private readonly strapi: Strapi,
    private readonly state: object,
  ) {}

  where(uid: string): Promise<object | undefined> {
    return readableBy(this.strapi, this.state, uid);
  }

  mayRead({ uid, row }: Subject, path: string): boolean {
    const { can, isReadable, isConditional, fieldsVary, rows } = this.of(uid);
    // The media library has no permissions for single fields.
    const inSome = uid === MEDIA ? isReadable : can.read(undefined, path);
    // The form of a new entry shows what may be created, and holds nothing but what was typed.
    if (row === 'new') return inSome || uid === MEDIA || can.create(undefined, path);
    if (!inSome || !isConditional || row === 'any') return inSome;
    if (row === 'every') return false;
    const found = rows.get(row);
    if (found === undefined) rows.set(row, undefined);
    return Boolean(found) && (!fieldsVary || can.read(found as Fields, path));
  }

  async learn(): Promise<boolean> {
    let hasAsked = false;
    for (const [uid, { rows, fieldsVary }] of this.types) {
      const ids = [...rows].flatMap(([id, row]) => (row === undefined ? id : []));
      if (ids.length === 0) continue;
      hasAsked = true;
      const filters = await this.where(uid);
      const query = fieldsVary ? { populate: await this.readByConditions(uid, filters) } : { select: ['id'] };
      for (let from = 0; from < ids.length; from += ROWS_PER_QUERY) {
        const some = ids.slice(from, from + ROWS_PER_QUERY);
        const where = { $and: [filters, { id: { $in: some } }] };
        const found = filters ? await this.strapi.db.query(uid).findMany({ ...query, where }) : [];
        for (const id of some) rows.set(id, found.find((row) => row.id === id) ?? null);
      }
    }
    return hasAsked;
  }

  /** Beside a permission without conditions there are no filters, so what Strapi's own conditions read is added. */
  private async readByConditions(uid: string, filters: object | undefined): Promise<object> {
    const populate = await contentManager(this.strapi, 'populate-builder')(uid).populateFromQuery({ filters }).build();
    return { ...populate, createdBy: { populate: { roles: true } } };
  }

  private of(uid: string): TypeRights {
    let known = this.types.get(uid);
    if (!known) {
      const rules = readRulesOf(this.state, uid);
      known = {
        can: permissionsOf(this.strapi, this.state, uid).can,
        isReadable: rules.length > 0,
        isConditional: rules.some(({ conditions = {} }) => Object.keys(conditions).length > 0),
        fieldsVary: new Set(rules.map(({ fields }) => String(fields))).size > 1,
        rows: new Map(),
      };
      this.types.set(uid, known);
    }
    return known;
  }
}
