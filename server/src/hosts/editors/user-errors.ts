/** The Content Manager hands the form of a user to users-permissions, whose controller has checks of its own. */
import { operationsOf } from '../../content/merge/relation-input';
import { USER } from '../../content/schema';
import type { Finding } from '../../engine/finding';
import { isBlank, own, type Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { errorOf } from './schema-errors';

interface Storing {
  store(name: { type: string; name: string; key: string }): { get(): Promise<unknown> };
}

/** What that controller says of a taken value, without the field. */
export const isTakenUser = ({ message }: Error): boolean => /^(?:Username|Email) already taken$/.test(message);

/** `documentId` is absent for a new user. */
export async function userErrors(strapi: Strapi, data: Fields, documentId: string | undefined): Promise<Finding[]> {
  const isNew = documentId === undefined;
  const { set, connect, disconnect } = operationsOf(data.role);
  const lacksRole = [...(set ?? []), ...connect].length === 0 && (isNew || disconnect.length > 0);
  const missing = [
    ...(isNew ? ['username', 'email', 'password'].filter((key) => isBlank(data[key])) : []),
    ...(lacksRole ? ['role'] : []),
  ];

  const store = (strapi as Strapi & Storing).store({ type: 'plugin', name: 'users-permissions', key: 'advanced' });
  const unique = own(await store.get(), 'unique_email') ? ['username', 'email'] : ['username'];
  const taken: string[] = [];
  for (const key of unique) {
    const value = data[key];
    if (typeof value !== 'string') continue;
    const where = { [key]: key === 'email' ? value.toLowerCase() : value };
    const [other] = await strapi.db.query(USER).findMany({ select: ['documentId'], where, limit: 1 });
    if (other && other.documentId !== documentId) taken.push(key);
  }
  return [
    ...missing.map((key) => errorOf(data, [key], 'required')),
    ...taken.map((key) => errorOf(data, [key], 'available')),
  ];
}
