/** A file on its way into the media library, in the forms that the upload plugin takes one. */
import { createWriteStream, promises as fs } from 'fs';
import { tmpdir } from 'os';
import { extname, join } from 'path';
import { pipeline, type Readable } from 'stream';
import { promisify } from 'util';
import { KILOBYTE } from '../../content/schema/media';
import { vouchFor } from '../../engine/upload';
import { factsOf } from '../../files/facts';
import { isDetectable } from '../../files/formats';
import { own, type Fields } from '../../language/values';

/** It has the keys of multer's, so that the file rules read it. A plain object would be taken for a relation's operations. */
export class IncomingFile {
  constructor(
    readonly path: string,
    readonly originalname: string,
    readonly size: number,
    /** The type that Strapi will store. */
    readonly mimetype: string,
  ) {
    vouchFor(this);
  }
}

/** Formidable's on Strapi 5, its first version's on 4, or a script's object with the keys of either. */
export function incoming(given: unknown): IncomingFile {
  const file = Object(given) as Fields;
  return new IncomingFile(
    String(file.filepath ?? file.path),
    String(file.originalFilename ?? file.name ?? ''),
    Number(file.size),
    String(file.detectedMimeType || file.mimetype || file.type || 'application/octet-stream'),
  );
}

/** Strapi 4's GraphQL gives the row that is to be stored, whose content is only a stream. */
export async function withStreamed<T>(row: Fields, use: (file: IncomingFile) => Promise<T>): Promise<T> {
  const folder = await fs.mkdtemp(join(tmpdir(), 'request-validator-'));
  try {
    const path = join(folder, 'upload');
    await promisify(pipeline)((row.getStream as () => Readable)(), createWriteStream(path));
    const { size } = await fs.stat(path);
    return await use(new IncomingFile(path, `upload${String(row.ext)}`, size, String(row.mime)));
  } finally {
    await fs.unlink(join(folder, 'upload')).catch(() => undefined);
    await fs.rmdir(folder);
  }
}

/**
 * The columns that the file rules read, twice: as Strapi will store them, which is by the client's word, and as the content
 * has them. A replacement keeps the old file's extension, whatever it is.
 */
export async function columnsOf(file: IncomingFile, replaces: boolean): Promise<[Fields, Fields]> {
  const { path, originalname: name, mimetype } = file;
  const { types, bytes, size } = await factsOf(path, { name, bytes: file.size }, true);
  const ext = extname(name).toLowerCase();
  const measured = { size: Math.round((bytes / KILOBYTE) * 100) / 100, width: size?.width, height: size?.height };
  const claimed = { ...measured, mime: mimetype, ext };

  const named = types.filter(({ extension }) => `.${extension}` === ext);
  const found = named.find(({ mime }) => mime === mimetype) ?? named[0] ?? types[0];
  const unknown = isDetectable(ext.slice(1)) ? { mime: 'application/octet-stream', ext: '' } : claimed;
  const real = found ? { mime: found.mime, ext: `.${found.extension}` } : unknown;
  return [
    { ...claimed, ext: replaces ? undefined : ext },
    { ...measured, ...real, width: size?.width ?? null, height: size?.height ?? null },
  ];
}

/** The media field that an upload names. A database reads the id more freely than `Number` does. */
export function attachmentOf(metas: unknown): { uid: string; id: number; key: string } | undefined {
  const [ref, refId, field] = ['ref', 'refId', 'field'].map((key) => own(metas, key));
  const id = Math.round(Number(refId)) || parseInt(String(refId), 10);
  return ref && field && id ? { uid: String(ref), id, key: String(field) } : undefined;
}
