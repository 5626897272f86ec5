/** Hands the output of the query's rules to the controller, as `ctx.query`. */
import type { Field } from '../language/plan';
import { hasOwn, type Fields } from '../language/values';
import type { HttpContext } from './context';
import { fieldsAt } from './expected';

const outputs = new WeakSet<object>();

/** A second validator reads the first one's output as it is. */
export const isValidatedQuery = (query: object): boolean => outputs.has(query);

/**
 * Koa's own setter would turn the cast values back into text. The output stands for as long as the query string does,
 * however that is changed: through `ctx.query`, `querystring`, `search` or `url`.
 */
export function replaceQuery(request: HttpContext['request'], query: Fields, rules: Field): void {
  keepFlatNames(query, request.query as Fields, rules);
  outputs.add(query);
  const { querystring } = request;
  Object.defineProperty(request, 'query', {
    configurable: true,
    enumerable: true,
    get: (): unknown =>
      request.querystring === querystring ? query : Reflect.get(Object.getPrototypeOf(request), 'query', request),
    set(this: Fields, next: unknown) {
      delete this.query;
      this.query = next;
    },
  });
}

/** A controller may read `ctx.query['page[size]']` as Koa gave it, unless the value has rules or is stripped. */
function keepFlatNames(query: Fields, sent: Fields, rules: Field): void {
  for (const name of Object.getOwnPropertyNames(sent)) {
    const key = name.slice(0, Math.max(name.indexOf('['), 0));
    if (key !== '' && !hasOwn(query, name) && hasOwn(query, key) && fieldsAt([rules], key).length === 0) {
      Object.defineProperty(query, name, { value: sent[name], writable: true, configurable: true });
    }
  }
}
