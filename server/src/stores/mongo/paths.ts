/** What a Mongoose schema says of its paths, those of its sub-schemas included. */
import type { StoreColumn } from '../../engine/store';
import type { Fields } from '../../language/values';

export interface SchemaType {
  instance: string;
  defaultValue?: unknown;
  options?: { lowercase?: unknown; uppercase?: unknown };
  /** The type of a list's items, which Mongoose 9 renamed. */
  caster?: SchemaType;
  embeddedSchemaType?: SchemaType;
  /** Of a sub-document, or of each in a list. */
  schema?: MongooseSchema;
  /** Without the setters. */
  cast(value: unknown): unknown;
}

export interface MongooseSchema {
  paths: Record<string, SchemaType | undefined>;
  options?: { collation?: Collation };
  indexes(): [keys: Fields, options?: { collation?: Collation }][];
}

export interface Collation {
  strength?: number;
  caseLevel?: boolean;
}

export interface Path {
  /** Of the value, or of each item. */
  type: SchemaType;
  /** How many lists lead to it, itself included. */
  lists: number;
}

const NOT_SCALAR = ['Array', 'Buffer', 'DocumentArrayElement', 'Embedded', 'Map', 'Mixed', undefined];

/** The paths that hold a scalar or a list of scalars. A schema that contains itself is followed once. */
export function pathsOf(schema: MongooseSchema, outer: readonly MongooseSchema[] = []): [string, Path][] {
  return Object.entries(schema.paths).flatMap(([name, declared]): [string, Path][] => {
    if (!declared || name.includes('$')) return [];
    const own = declared.instance === 'Array' ? 1 : 0;
    if (declared.schema) {
      const inner = outer.includes(declared.schema) ? [] : pathsOf(declared.schema, [...outer, schema]);
      return inner.map(([path, { type, lists }]) => [`${name}.${path}`, { type, lists: lists + own }]);
    }
    const type = own ? (declared.embeddedSchemaType ?? declared.caster) : declared;
    return !type || NOT_SCALAR.includes(type.instance) ? [] : [[name, { type, lists: own }]];
  });
}

/** Its setter leaves one spelling of each text, so plain equality ignores case, and can use a plain index. */
export const hasOneCase = ({ type: { options } }: Path): boolean => Boolean(options?.lowercase || options?.uppercase);

/** By MongoDB's manual, these are the collations that ignore case. */
const ignoresCase = ({ strength = 3, caseLevel }: Collation = {}): boolean => strength <= 2 && !caseLevel;

/** The collation of a case-insensitive index that covers these paths. A query uses the index only if it names that too. */
export function caselessCollation(schema: MongooseSchema, paths: readonly string[]): Collation | undefined {
  const covering = schema.indexes().filter(([keys]) => paths.every((path) => path in keys));
  return [...covering.map(([, options]) => options?.collation), schema.options?.collation].find(ignoresCase);
}

export function holdsOf({ type: { instance } }: Path): StoreColumn['holds'] {
  if (['Number', 'Decimal128', 'Double', 'Int32', 'BigInt'].includes(instance)) return 'numbers';
  return instance === 'Date' ? 'moments' : instance === 'String' ? 'text' : 'other';
}
