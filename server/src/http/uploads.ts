/** Moves uploads between `ctx.request.files` and their paths among the fields. */
import { asUpload } from '../engine/upload';
import { isIndex } from '../language/field-path';
import { isHollow, isPlainObject, listOf, own, put, type Fields } from '../language/values';
import { type FileInput } from './file-inputs';

/** An index is a promise of that many items, so a client may not name any that it likes. */
const HIGHEST_INDEX = 999;

/** A copy of `fields` with each file at its path; or the input that has no place there. */
export function placeFiles(
  fields: Fields,
  inputs: readonly FileInput[],
  deepest: number,
): { placed: Fields } | { misfit: FileInput } {
  const placed = { ...fields };
  const copies = new Set<unknown>();
  const place = ({ keys, value }: FileInput): boolean => {
    let holder: object = placed;
    for (const [level, key] of keys.entries()) {
      if (Array.isArray(holder) && !(isIndex(key) && Number(key) <= Math.max(HIGHEST_INDEX, holder.length)))
        return false;
      const found = own(holder, key) ?? undefined;
      // Two names for one path would hide a file from the rules.
      if (!copies.has(found) && listOf(found).some(asUpload)) return false;
      const next = keys[level + 1];
      if (next === undefined) {
        if (copies.has(found) || (Array.isArray(holder) && found !== undefined)) return false;
        // Strapi adds uploads to the entries that a list already names, and lets one replace a single entry.
        put(holder, key, Array.isArray(found) ? [...found, ...listOf(value)] : value);
        return true;
      }
      const container = found ?? (isIndex(next) ? [] : {});
      if (!Array.isArray(container) && !isPlainObject(container)) return false;
      const copy = copies.has(container) ? container : Array.isArray(container) ? [...container] : { ...container };
      copies.add(copy);
      put(holder, key, copy);
      holder = copy;
    }
    return false;
  };
  const misfit = inputs.find((input) => input.keys.length > deepest || !place(input));
  return misfit ? { misfit } : { placed };
}

/** Splits an output into its fields, and the path at which each upload ended up. `sent` is the fields without files. */
export function liftFiles(
  output: unknown,
  sent: unknown,
  deepest: number,
): { fields: unknown; paths: Map<unknown, string[]> } {
  const paths = new Map<unknown, string[]>();
  const lift = (value: unknown, before: unknown, keys: string[]): unknown => {
    if (asUpload(value)) {
      paths.set(value, keys);
      return undefined;
    }
    if (keys.length > deepest || !(Array.isArray(value) || isPlainObject(value))) return value;

    const count = paths.size;
    const rest: Fields | unknown[] = Array.isArray(value) ? [] : {};
    for (const [key, item] of Object.entries(value)) {
      const lifted = lift(item, own(before, key), [...keys, key]);
      if (lifted !== undefined) put(rest, key, lifted);
    }
    if (paths.size === count) return value;
    // What was made only to hold a file goes with it: Strapi would take `{}` as the order to empty a component.
    const wasSent = Array.isArray(value) ? Array.isArray(before) : isPlainObject(before);
    return isHollow(rest) && !wasSent ? undefined : rest;
  };
  return { fields: lift(output, sent, []), paths };
}

/** `ctx.request.files` for the controller: without blank inputs or what was stripped, and with `alias` applied. */
export function keptFiles(inputs: readonly FileInput[], paths: ReadonlyMap<unknown, string[]>): Fields {
  const files = {};
  for (const { name, keys, prefix, value } of inputs) {
    const path = paths.get(listOf(value)[0])?.slice(0, keys.length);
    if (!path) continue;
    const isMoved = path.some((key, level) => key !== keys[level]);
    put(files, isMoved ? prefix.replace(/\.?$/, prefix && '.') + path.join('.') : name, value);
  }
  return files;
}
