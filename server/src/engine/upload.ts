import type { WebFile } from '../files/content';
import { isObject, isPlainObject } from '../language/values';

/** A file that the body parser took. With neither `path` nor `buffer`, it was sent on to some other storage. */
export interface Upload {
  name: string;
  /** `NaN` if that storage did not say. */
  bytes: number;
  path?: string;
  /** Its content, where that is in memory. */
  buffer?: Buffer | WebFile;
}

/** What some storage engines put in `path`. */
const ADDRESS = /^[a-z][a-z\d+.-]+:\/\//i;

const vouched = new WeakSet<object>();

/** Multer's files are plain objects, which JSON can imitate, so only those found in its own lists count. */
export function vouchFor(file: object): void {
  vouched.add(file);
}

/** A `File` or a `Blob`, of any realm. No JSON has such a tag. */
export const isWebFile = (value: unknown): value is WebFile =>
  isObject(value) &&
  typeof value.arrayBuffer === 'function' &&
  /^\[object (?:File|Blob)\]$/.test(Object.prototype.toString.call(value));

/**
 * Reads a web `File`, a file object of multer (`path` or `buffer`, `originalname`), or of formidable 1 (`path`, `name`) or later
 * (`filepath`, `originalFilename`). Formidable's are instances of a class, which no JSON or form field can be, so a
 * client cannot have us open a path of its choice.
 */
export function asUpload(value: unknown): Upload | undefined {
  if (isWebFile(value)) return { name: value.name ?? '', bytes: value.size, buffer: value };
  if (!isObject(value)) return undefined;
  const location = value.filepath ?? value.path;
  const isFormidable =
    typeof location === 'string' &&
    typeof value.size === 'number' &&
    typeof value.toJSON === 'function' &&
    !isPlainObject(value);
  if (!isFormidable && !vouched.has(value)) return undefined;

  const name = value.originalFilename ?? value.originalname ?? value.name;
  const path = typeof location === 'string' && !ADDRESS.test(location) ? location : undefined;
  const buffer = Buffer.isBuffer(value.buffer) ? value.buffer : undefined;
  return { name: typeof name === 'string' ? name : '', bytes: Number(value.size ?? NaN), path, buffer };
}
