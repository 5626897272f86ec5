/** A validator of one value, as `compile('required|email')` makes. Its rules are those of the field `value` of a body. */
import type { Result } from '../engine/result';
import type { JsonSchema } from '../language/json-schema';
import { own } from '../language/values';

export const VALUE_KEY = 'value';

/** How what a caller gives and gets relates to the body that the rules judge. */
export interface Framing {
  body(given: unknown): unknown;
  value(body: unknown): unknown;
  result(result: Result): Result;
  /** The way to an error, from what the caller gave. */
  path<Key>(keys: Key[]): Key[];
  schema(schema: JsonSchema): JsonSchema;
}

const same = <T>(value: T): T => value;

export const WHOLE_BODY: Framing = { body: same, value: same, result: same, path: same, schema: same };

export const ONE_VALUE: Framing = {
  body: (given) => (given === undefined ? {} : { [VALUE_KEY]: given }),
  value: (body) => own(body, VALUE_KEY),
  result: (result) => (result.valid ? { ...result, value: own(result.value, VALUE_KEY) } : result),
  path: (keys) => keys.slice(1),
  schema(whole) {
    const shared = Object.entries(whole).filter(([key]) => ['$schema', '$defs', 'definitions'].includes(key));
    return { ...Object.fromEntries(shared), ...whole.properties?.[VALUE_KEY] };
  },
};
