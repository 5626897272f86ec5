/** Moves uploads between `ctx.request.files` and their paths among the fields. */
import { promises as fs } from 'fs';
import { asUpload } from '../engine/upload';
import { isIndex } from '../language/field-path';
import { isPlainObject, own, put, type Fields } from '../language/values';

/** An index is a promise of that many items, so a client may not name any that it likes. */
const HIGHEST_INDEX = 999;

/** One file input of a form. */
export interface FileInput {
  /** Its name, as in `ctx.request.files`. */
  name: string;
  /** Its path among the fields. */
  keys: string[];
  /** The part of its name that says "a file of the entry", such as `files.`. */
  prefix: string;
  /** One file, or an array of several. */
  value: unknown;
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

/** A browser sends an input that was left empty as a file with no name and no content. */
function isBlankFile(file: unknown): boolean {
  const upload = asUpload(file);
  return upload?.bytes === 0 && upload.name === '';
}

export function fileInputs(files: Fields | undefined, prefixes: RegExp | undefined): FileInput[] {
  return Object.entries(files ?? {}).flatMap(([name, sent]) => {
    const given = listOf(sent).filter((file) => !isBlankFile(file));
    if (given.length === 0) return [];
    const prefix = prefixes?.exec(name)?.[0] ?? '';
    const keys = name.slice(prefix.length).replace(/\[\]$/, '').replace(/\]/g, '').replace(/^\[/, '').split(/[.[]/);
    return [{ name, keys, prefix, value: given.length > 1 || name.endsWith('[]') ? given : given[0] }];
  });
}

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
      const found = own(holder, key);
      const next = keys[level + 1];
      if (next === undefined) {
        // Two names for one path would hide a file from the rules.
        if (listOf(found).some(asUpload) || copies.has(found)) return false;
        put(holder, key, value);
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

/** Splits an output into its fields, and the path at which each upload ended up. */
export function liftFiles(output: unknown, deepest: number): { fields: unknown; paths: Map<unknown, string[]> } {
  const paths = new Map<unknown, string[]>();
  const lift = (value: unknown, keys: string[]): unknown => {
    const items = listOf(value);
    if (items.length > 0 && items.every(asUpload)) {
      for (const file of items) paths.set(file, keys);
      return undefined;
    }
    if (keys.length > deepest) return value;
    if (Array.isArray(value)) {
      const lifted = Array.from(value, (item, index) => lift(item, [...keys, String(index)]));
      return lifted.filter((item, index) => item !== undefined || value[index] === undefined);
    }
    if (!isPlainObject(value)) return value;
    const entries = Object.entries(value).map(([key, item]) => [key, lift(item, [...keys, key])] as const);
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
  };
  return { fields: lift(output, []), paths };
}

/** `ctx.request.files` for the controller: without blank inputs or what was stripped, and with `alias` applied. */
export function keptFiles(inputs: readonly FileInput[], paths: ReadonlyMap<unknown, string[]>): Fields {
  const files = {};
  for (const { name, keys, prefix, value } of inputs) {
    const path = paths.get(listOf(value)[0]);
    if (!path) continue;
    const isMoved = path.some((key, level) => level < keys.length && key !== keys[level]);
    put(files, isMoved ? prefix + path.join('.') : name, value);
  }
  return files;
}

/** Deletes the temporary files among `files`, other than those in `kept`. */
export async function discardFiles(files: Fields | undefined, kept: Fields = {}): Promise<void> {
  const spared = new Set(Object.values(kept).flatMap(listOf));
  const paths = Object.values(files ?? {})
    .flatMap(listOf)
    .flatMap((file) => (spared.has(file) ? [] : (asUpload(file)?.path ?? [])));
  // A file that is already gone is what we wanted.
  await Promise.all(paths.map((path) => fs.unlink(path).catch(() => undefined)));
}
