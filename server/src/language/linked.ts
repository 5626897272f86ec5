/** Rules see a link as the name of its target. What they may read of that target is kept beside it, out of their sight. */
import { isObject, own, put, scalarText, type Fields } from './values';

/** A symbol, since that survives a copy of its holder and is no key of it. */
const LINKED = Symbol('linked');

type Holder = { [LINKED]?: Map<string, Fields> } | null | undefined;

/** `holder` is an entry or a component, or the list of a link to many. */
export function setLinked(holder: object, key: string | number, target: Fields): void {
  ((holder as NonNullable<Holder>)[LINKED] ??= new Map()).set(String(key), target);
}

export const linkedIn = (holder: unknown, key: string | number): Fields | undefined =>
  (holder as Holder)?.[LINKED]?.get(String(key));

/** A step of a path that goes on: into the target, if the key holds a link. */
export const through = (holder: unknown, key: string | number): unknown => linkedIn(holder, key) ?? own(holder, key);

/** A copy of `holder` in which the links on the way down `keys` are their targets. A `*` is every item. */
function withTargets(holder: unknown, [key, ...rest]: readonly string[]): unknown {
  if (key === undefined || rest.length === 0 || typeof holder !== 'object' || holder === null) return holder;
  const copy = Object.assign(Array.isArray(holder) ? [] : {}, holder);
  for (const one of key === '*' ? Object.keys(holder) : [key]) {
    const held = isObject(own(holder, one)) ? own(holder, one) : through(holder, one);
    if (held !== undefined) put(copy, one, withTargets(held, rest));
  }
  return copy;
}

/** Gives the body with the targets on the way down some paths. Each such copy is made once. */
export function viewsOf(body: unknown): (paths: readonly string[][]) => unknown {
  const views = new Map<string, unknown>();
  return (paths) => {
    const name = JSON.stringify(paths);
    if (!views.has(name)) views.set(name, paths.reduce(withTargets, body));
    return views.get(name);
  };
}

/** The name of each link under a key, by the `id` and by the `documentId` of its target. */
function namesById(holder: unknown, key: string | number): Map<string | undefined, unknown> {
  const held = own(holder, key);
  const links = Array.isArray(held)
    ? held.map((name: unknown, index) => ({ name, target: linkedIn(held, index) }))
    : [{ name: held, target: linkedIn(holder, key) }];
  const names = new Map<string | undefined, unknown>();
  for (const { name, target } of links)
    names.set(scalarText(target?.id), name).set(scalarText(target?.documentId), name);
  names.delete(undefined);
  return names;
}

const idIn = (value: unknown): string | undefined =>
  scalarText(isObject(value) ? (value.documentId ?? value.id) : value);

/** A value of the request, such as a user's id, with the name of the link under `key` wherever it means that entry. */
export function asLinkName(holder: unknown, key: string | number, value: unknown): unknown {
  const names = namesById(holder, key);
  const named = (one: unknown): unknown => names.get(idIn(one)) ?? one;
  return Array.isArray(value) ? value.map(named) : named(value);
}

/** The other way round: the link under `key`, with `value` in place of the name of the entry that it means. */
export function linkAs(holder: unknown, key: string | number, value: unknown): unknown {
  const [held, name] = [own(holder, key), namesById(holder, key).get(idIn(value))];
  const given = (one: unknown): unknown => (name !== undefined && one === name ? value : one);
  return Array.isArray(held) ? held.map(given) : given(held);
}
