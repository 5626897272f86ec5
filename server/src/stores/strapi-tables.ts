/** Reads the tables of Strapi 4 and 5 from their content types and database metadata. */
import { hasDrafts, isLocalized, type Attribute, type Schema } from '../content/schema';
import type { Transaction } from './sql/claims';
import type { Knex } from './sql/knex';
import type { Column, Junction, Keys, Link, TableSchema } from './sql/schema';
import { ATTRIBUTE_TYPES, attributeFormat, ID_FORMAT } from './sql/values';

interface StoredAttribute {
  type: string;
  columnName?: string;
  target?: string;
  owner?: boolean;
  joinColumn?: { name: string };
  joinTable?: { name: string; joinColumn: { name: string }; inverseJoinColumn: { name: string } };
}

export interface Database {
  connection: Knex;
  metadata: { get(uid: string): { tableName: string; attributes: Record<string, StoredAttribute | undefined> } };
  inTransaction?(): boolean;
  /** Inside a transaction, gives that one. */
  transaction(): Promise<{ get(): Transaction }>;
  query(uid: string): { findMany(query: object): Promise<Record<string, unknown>[]> };
}

const namesOf = ({ attributes }: Schema, test: (attribute: Attribute) => boolean): string[] =>
  Object.entries(attributes).flatMap(([name, attribute]) => (test(attribute) ? [name] : []));

export const linksOne = ({ relation }: Attribute): boolean => relation === 'manyToOne' || relation === 'oneToOne';

export const columnsOf = (type: Schema): string[] =>
  namesOf(type, (one) => ATTRIBUTE_TYPES.has(one.type) || linksOne(one));

export function inSchema({ connection }: Database, table: string): string {
  const schema = connection.client.connectionSettings?.schema;
  return schema ? `${schema}.${table}` : table;
}

const textColumn = (name: string): Column => ({ name, ...attributeFormat('text') });

function keysOf(db: Database, uid: string, hasDocuments: boolean): Keys {
  const { tableName, attributes } = db.metadata.get(uid);
  const document = hasDocuments ? attributes.documentId?.columnName : undefined;
  return {
    table: inSchema(db, tableName),
    id: { name: 'id', ...ID_FORMAT },
    document: document === undefined ? undefined : textColumn(document),
  };
}

function junctionOf(db: Database, { joinTable }: Partial<StoredAttribute> = {}): Junction | undefined {
  if (!joinTable) return undefined;
  return { table: inSchema(db, joinTable.name), from: joinTable.joinColumn.name, to: joinTable.inverseJoinColumn.name };
}

/** Needs the database to have started. */
export function schemaOf(db: Database, type: Schema, hasDocuments: boolean): TableSchema {
  const stored = db.metadata.get(type.uid).attributes;
  const keys = keysOf(db, type.uid, hasDocuments);
  const localized = isLocalized(type);
  const fields = new Map<string, Column | Link>();

  for (const [name, attribute] of Object.entries(type.attributes)) {
    const column = stored[name]?.columnName;
    const columnType = ATTRIBUTE_TYPES.get(attribute.type);
    if (!column || !columnType) continue;
    fields.set(name, {
      name: column,
      ...attributeFormat(columnType),
      // Strapi localizes every uid and relation of a localized type, whatever their options say.
      localized: localized && (isLocalized(attribute) || attribute.type === 'uid'),
    });
  }
  for (const name of namesOf(type, linksOne)) {
    const { target, owner, joinColumn } = stored[name] ?? {};
    const via = junctionOf(db, stored[name]) ?? (owner ? joinColumn?.name : undefined);
    if (via && target) fields.set(name, { target: keysOf(db, target, hasDocuments), via, localized });
  }
  fields.set('id', keys.id);
  if (keys.document) fields.set('documentId', keys.document);

  return {
    ...keys,
    fields,
    declared: true,
    published: hasDrafts(type) ? stored.publishedAt?.columnName : undefined,
    locale: localized && stored.locale?.columnName ? textColumn(stored.locale.columnName) : undefined,
    translations: localized ? junctionOf(db, stored.localizations) : undefined,
  };
}
