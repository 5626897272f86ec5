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
