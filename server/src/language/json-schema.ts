/** The JSON Schema that rules describe themselves in. */

export type JsonType = 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object' | 'null';

/** A JSON Schema, draft 2020-12. */
export interface JsonSchema {
  type?: JsonType | readonly JsonType[];
  enum?: readonly unknown[];
  pattern?: string;
  properties?: Record<string, JsonSchema>;
  required?: readonly string[];
  items?: JsonSchema;
  not?: JsonSchema;
  anyOf?: readonly JsonSchema[];
  allOf?: readonly JsonSchema[];
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
  [keyword: string]: unknown;
}

/** For the rules that read a number from its text too. */
export const NUMERIC: readonly JsonType[] = ['number', 'string'];

export const SCALAR: readonly JsonType[] = ['string', 'number', 'boolean'];

export const NOT_BLANK: JsonSchema = { not: { type: 'null' }, pattern: '\\S' };

export const typesOf = ({ type }: JsonSchema): JsonType[] | undefined =>
  type === undefined ? undefined : typeof type === 'string' ? [type] : [...type];

export const textMatching = (pattern: string): JsonSchema => ({ type: 'string', pattern });

/** Every JSON scalar that has one of these texts: `2` is the text of both `"2"` and `2`. */
export const scalarsOf = (texts: Iterable<unknown>): unknown[] =>
  [...new Set(texts)].flatMap((text): unknown[] => {
    if (text === 'true' || text === 'false') return [text, text === 'true'];
    return Number.isFinite(Number(text)) && String(Number(text)) === text ? [text, Number(text)] : [text];
  });

/** `undefined` stands for every type. */
export type Types = readonly JsonType[] | undefined;

export function typeOfValue(value: unknown): JsonType {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : Number.isInteger(value) ? 'integer' : (typeof value as JsonType);
}

export function typesAllowedBy(schema: JsonSchema): Types {
  const branches = schema.anyOf?.map(typesAllowedBy);
  const implied = branches?.includes(undefined) ? undefined : (branches?.flat() as Types);
  const types = typesOf(schema) ?? schema.enum?.map(typeOfValue) ?? implied;
  return types && [...new Set(types)];
}

export function intersect(a: Types, b: Types): Types {
  if (!a || !b) return a ?? b;
  const narrow = (type: JsonType): JsonType[] => {
    if (b.includes(type) || (type === 'integer' && b.includes('number'))) return [type];
    return type === 'number' && b.includes('integer') ? ['integer'] : [];
  };
  return [...new Set(a.flatMap(narrow))];
}
