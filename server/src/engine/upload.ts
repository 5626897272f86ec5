import { isObject, isPlainObject } from '../language/values';

/** A file that the body parser wrote to disk. */
export interface Upload {
  path: string;
  name: string;
  bytes: number;
}

/**
 * Reads a file object of formidable 1 (`path`, `name`) or later (`filepath`, `originalFilename`). Those are instances
 * of a class, which no JSON or form field can be, so a client cannot have us open a path of its choice.
 */
export function asUpload(value: unknown): Upload | undefined {
  if (isPlainObject(value) || !isObject(value) || typeof value.toJSON !== 'function') return undefined;
  const path = value.filepath ?? value.path;
  const name = value.originalFilename ?? value.name;
  if (typeof path !== 'string' || typeof value.size !== 'number') return undefined;
  return { path, name: typeof name === 'string' ? name : '', bytes: value.size };
}
