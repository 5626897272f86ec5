/** The files of Strapi's media library. */
import type { MediaEntry } from '../../engine/store';
import type { Fields } from '../../language/values';
import { MEDIA, type Schema } from '.';

/** What the file rules read of a stored file. */
export const FILE_COLUMNS = ['mime', 'ext', 'size', 'width', 'height', 'alternativeText'];

/** Strapi stores kilobytes of this many bytes, to two decimals. */
export const KILOBYTE = 1000;

export const mediaEntryOf = (file: Fields): MediaEntry => ({
  mime: String(file.mime),
  extension: String(file.ext ?? '').replace(/^\./, ''),
  bytes: Math.round(Number(file.size) * KILOBYTE),
  width: Number(file.width),
  height: Number(file.height),
  alternativeText: String(file.alternativeText ?? ''),
});

/** What an editor can say of a file. */
export const FILE_DETAILS = ['name', 'alternativeText', 'caption'];

/** A file as an enforced validator sees it. `file` is no column: it is the upload, or a link to the row itself. */
export const MEDIA_LIBRARY: Schema & { info: object } = {
  uid: MEDIA,
  modelName: 'file',
  info: { displayName: 'Media Library' },
  attributes: { file: { type: 'media' }, ...Object.fromEntries(FILE_DETAILS.map((key) => [key, { type: 'string' }])) },
};
