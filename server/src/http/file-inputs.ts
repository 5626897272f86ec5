/** Reads `ctx.request.files`: which inputs a form has, and which field each one names. */
import { promises as fs } from 'fs';
import { asUpload } from '../engine/upload';
import { isObject, listOf, type Fields } from '../language/values';

/** One file input of a form. */
export interface FileInput {
  /** Its name, as in `ctx.request.files`. */
  name: string;
  /** Its path among the fields. Empty if the name is not a path. */
  keys: string[];
  /** The part of its name that says "a file of the entry", such as `files.`. */
  prefix: string;
  /** One file, or an array of several. */
  value: unknown;
}

/**
 * `a`, `a.b`, `a[b][0]` or `a[]`. Strapi 3 and 4 split a name with lodash, which also reads `files["a"]` and `files]a`
 * as `files.a`. A name that two parsers may read differently would be checked as one field and stored as another.
 */
const PATH = /^[^.[\]]+(?:\.[^.[\]]+|\[[^.[\]"']+\])*(?:\[\])?$/;

/** A browser sends an input that was left empty as a file with no name and no content. */
function isBlankFile(file: unknown): boolean {
  const upload = asUpload(file);
  return upload?.bytes === 0 && upload.name === '';
}

export function fileInputs(files: Fields | undefined, prefixes: RegExp | undefined): FileInput[] {
  return Object.entries(files ?? {}).flatMap(([name, sent]) => {
    // koa-body lists a file named `constructor` after the function that its object inherits under that name.
    const given = listOf(sent).filter((file) => isObject(file) && !isBlankFile(file));
    if (given.length === 0) return [];
    const prefix = prefixes?.exec(name)?.[0] ?? '';
    const keys = PATH.test(name) ? (name.slice(prefix.length).match(/[^.[\]]+/g) ?? []) : [];
    return [{ name, keys, prefix, value: given.length > 1 || name.endsWith('[]') ? given : given[0] }];
  });
}

/** Deletes the temporary files among `files`, other than those in `kept`. */
export async function discardFiles(files: Fields, kept: Fields = {}): Promise<void> {
  const spared = new Set(Object.values(kept).flatMap(listOf));
  // koa-body assigns the files of an input named `__proto__` as the prototype.
  const paths = [...Object.values(files), Object.getPrototypeOf(files)]
    .flatMap(listOf)
    .flatMap((file) => (spared.has(file) ? [] : (asUpload(file)?.path ?? [])));
  // A file that is already gone is what we wanted.
  await Promise.all(paths.map((path) => fs.unlink(path).catch(() => undefined)));
}
