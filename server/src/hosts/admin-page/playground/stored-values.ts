/** Values for a field that no made-up one can fill, since it has to name a stored entry or file. */
import { attributeOf, hasDrafts, isColumn, MEDIA, targetOf } from '../../../content/schema';
import { attributesOf } from '../../../content/schema/typing';
import { lookupOf } from '../../../engine/models';
import { readInTime } from '../../../engine/time-limit';
import type { Field } from '../../../language/plan';
import { own } from '../../../language/values';
import { rightsOf } from '../../editors/rights';
import type { Host } from '../../strapi/host';
import type { Viewer } from './viewer';

const MOST_VALUES = 5;

interface Column {
  uid: string;
  column: string;
}

/** `undefined` for a field whose value need not be stored anywhere. */
export function columnBehind({ workspace }: Host, { typing, checks }: Field): Column | undefined {
  const [linked] = attributesOf(typing).flatMap((attribute) => targetOf(attribute) ?? []);
  if (linked === MEDIA || checks.some(({ rule }) => rule.kind === 'file')) return { uid: MEDIA, column: 'id' };
  if (linked) return { uid: linked, column: 'documentId' };
  const [lookup] = checks.filter(({ rule }) => rule.lookup === 'found').map(lookupOf);
  return (
    lookup && { uid: workspace.setup.store?.model(lookup.model, lookup.plugin)?.name ?? '', column: lookup.column }
  );
}

/** A few values of the column, from published entries in which the viewer may read it. */
export async function storedValues(
  { strapi, workspace }: Host,
  viewer: Viewer,
  { uid, column }: Column,
): Promise<unknown[]> {
  const schema = strapi.contentType(uid);
  const attribute = schema && attributeOf(schema, column);
  const isId = column === 'id' || column === 'documentId';
  // The Content Manager shows no password and no token, whatever the role.
  const isShown =
    isId || (attribute && isColumn(attribute) && attribute.type !== 'password' && !own(attribute, 'private'));
  const rights = rightsOf(strapi, viewer.ctx);
  const readable = schema && isShown && (await rights.where(uid));
  if (!schema || !readable) return [];

  const where = { $and: [readable, hasDrafts(schema) ? { publishedAt: { $null: false } } : {}] };
  const query = { select: [...new Set(['id', column])], where, orderBy: 'id', limit: MOST_VALUES };
  const rows = await readInTime(workspace.setup, strapi.db.query(uid).findMany(query));
  const shown = (): typeof rows => rows.filter(({ id }) => isId || rights.mayRead({ uid, row: id as number }, column));
  // The first round notes the rights that only a query can tell.
  shown();
  await rights.learn();
  return shown().flatMap((row) => row[column] ?? []);
}
