/** Reads what a parser left in `ctx.request.files` or `file`: which inputs a form has, and which field each one names. */
import { promises as fs } from 'fs';
import { asUpload, vouchFor } from '../engine/upload';
import { groupBy, isObject, isPlainObject, listOf, type Fields } from '../language/values';
import type { ParsedRequest } from './context';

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

export const hasFiles = ({ files, file }: ParsedRequest): boolean => Boolean(files ?? file);

/** Every file object of a request. */
export function filesOf({ files = {}, file }: ParsedRequest): Fields[] {
  // koa-body assigns the files of an input named `__proto__` as the prototype.
  const hidden = listOf(Object.getPrototypeOf(files ?? {})).filter(asUpload);
  const all = [file, ...Object.values(files ?? {}), ...hidden].flatMap(listOf).filter(isObject);
  all.filter(isFromMulter).forEach(vouchFor);
  return all;
}

export const isFromMulter = (file: unknown): boolean =>
  isPlainObject(file) && typeof file.fieldname === 'string' && typeof file.originalname === 'string';

/** Multer has three layouts, and in each a file knows its input. */
function byName(request: ParsedRequest): [string, unknown][] {
  const all = filesOf(request);
  if (!all.some(isFromMulter)) return Object.entries(request.files ?? {});
  return [...groupBy(all, ({ fieldname }) => String(fieldname))];
}

export function fileInputs(request: ParsedRequest, prefixes: RegExp | undefined): FileInput[] {
  return byName(request).flatMap(([name, sent]) => {
    // koa-body lists a file named `constructor` after the function that its object inherits under that name.
    const given = listOf(sent).filter((file) => isObject(file) && !isBlankFile(file));
    if (given.length === 0) return [];
    const prefix = prefixes?.exec(name)?.[0] ?? '';
    const keys = PATH.test(name) ? (name.slice(prefix.length).match(/[^.[\]]+/g) ?? []) : [];
    return [{ name, keys, prefix, value: given.length > 1 || name.endsWith('[]') ? given : given[0] }];
  });
}

/** Deletes what the parser wrote to disk for `files`, other than those that `keeper` still has. */
export async function discardFiles(files: readonly unknown[], keeper: ParsedRequest = {}): Promise<void> {
  const spared = new Set<unknown>(filesOf(keeper));
  const paths = files.flatMap((file) => (spared.has(file) ? [] : (asUpload(file)?.path ?? [])));
  // A file that is already gone is what we wanted.
  await Promise.all(paths.map((path) => fs.unlink(path).catch(() => undefined)));
}
