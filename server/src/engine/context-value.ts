import type { Context } from '../language/contexts';
import type { Fields } from '../language/values';
import { plainRecord } from './writer';

/** Each value is made plain when a rule reads it. `ctx.state` may hold much that none does. */
function plainState(state: object = {}): Fields {
  const getters = Object.keys(state).map((key) => [
    key,
    { enumerable: true, get: () => plainRecord((state as Fields)[key]) },
  ]);
  return Object.defineProperties({}, Object.fromEntries(getters) as PropertyDescriptorMap);
}

/** The value of `_ctx`. The query and the headers have had their transforms. */
export function contextValue(context: Context, query: Fields, headers: Fields): Fields {
  return { user: plainRecord(context.user), params: context.params ?? {}, query, headers };
}

/** The same, for the few rules that read `_ctx.state`. */
export const withState = (value: Fields, { state }: Context): Fields => ({ ...value, state: plainState(state) });
