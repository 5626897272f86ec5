/** The web's own containers, which keep their fields where no rule would find them. */
import { isWebFile } from '../../engine/upload';
import type { Field } from '../../language/plan';
import { hasOwn, isObject, isPlainObject, type Fields } from '../../language/values';
import type { ParsedRequest } from '../context';
import { byName } from './pairs';

type WebForm = Iterable<[string, unknown]>;

/** By tag, as Node 14 has no `FormData`, and a framework may bring its own. */
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isWebForm = (value: unknown): value is WebForm => ['FormData', 'URLSearchParams'].includes(kindOf(value));

/** A form as a multipart parser would leave it. */
export function parseWebForm(form: WebForm): ParsedRequest & { body: Fields } {
  const inputs = [...form];
  const files = inputs.filter(([, value]) => isWebFile(value));
  return { body: byName(inputs.filter(([, value]) => !isWebFile(value))), files: byName(files) };
}

/**
 * Whether this is an object whose fields are not its own properties: a `Map`, a `Buffer`, a stream, a promise, an ORM's
 * record. The rules would take it for an empty one, and pass all that is optional.
 */
export function hidesFields(given: unknown, { shape }: Field): boolean {
  const value = given as Fields;
  if (shape?.type !== 'object' || !isObject(given) || isPlainObject(given)) return false;
  // koa-body 4 makes the values of a multipart field named `__proto__` the prototype, and the other fields its own.
  if (Array.isArray(Object.getPrototypeOf(value))) return false;
  if (Symbol.iterator in value || typeof value.pipe === 'function' || typeof value.then === 'function') return true;
  if (kindOf(value) !== 'Object' && Object.keys(value).length === 0) return true;
  const isInherited = (key: string): boolean => key in value && !hasOwn(value, key) && typeof value[key] !== 'function';
  return [...shape.known].some((key) => !(key in Object.prototype) && isInherited(key));
}
