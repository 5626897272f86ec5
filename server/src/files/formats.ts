/** The names of each format. Any other that file-type knows has the one extension and media type that it gives. */
import type { FileFacts } from '../language/rule';
import { readers } from './readers';

type Types = FileFacts['types'];

const OFFICE = 'application/vnd.openxmlformats-officedocument';

/**
 * Extensions, then media types. The first extension is the format's key. One with `~` counts only for a file of that
 * name, since the content does not tell the two apart.
 */
const BINARY = [
  'jpg jpeg jpe jfif ~pjpeg ~pjp: image/jpeg image/pjpeg',
  'png ~apng: image/png',
  'apng png: image/apng image/png',
  'gif: image/gif',
  'webp: image/webp',
  'avif: image/avif',
  'heic heif ~hif ~heics ~heifs: image/heic image/heif',
  'tif tiff ~dng ~nef ~arw ~cr2: image/tiff',
  'bmp ~dib: image/bmp image/x-ms-bmp',
  'ico: image/vnd.microsoft.icon image/x-icon',
  'psd: image/vnd.adobe.photoshop application/x-photoshop',

  'mp4 ~m4v ~mpg4: video/mp4',
  'm4v mp4: video/x-m4v video/mp4',
  'mov qt: video/quicktime',
  'webm: video/webm',
  'mkv: video/matroska video/x-matroska',
  'avi: video/vnd.avi video/x-msvideo video/avi video/msvideo',
  'wmv asf: video/x-ms-wmv video/x-ms-asf application/vnd.ms-asf',
  'mpg mpeg ~mpe ~vob ~m1v ~m2v: video/mpeg video/mp1s video/mp2p',
  'mts m2ts ts ~mpg ~mpeg: video/mp2t',
  '3gp 3gpp: video/3gpp',
  '3g2 3gpp2: video/3gpp2',

  'mp3 ~mpga: audio/mpeg audio/mp3',
  'm4a ~mp4 ~m4b ~m4r ~mov: audio/mp4 audio/x-m4a audio/m4a',
  'm4b m4a: audio/mp4 audio/x-m4b',
  'aac ~adts: audio/aac audio/x-aac',
  'wav wave: audio/wav audio/vnd.wave audio/wave audio/x-wav',
  'flac: audio/flac audio/x-flac',
  'ogg oga ~spx: audio/ogg application/ogg audio/vorbis',
  'oga ogg: audio/ogg application/ogg',
  'spx ogg oga: audio/ogg application/ogg audio/speex',
  'opus ogg oga: audio/ogg application/ogg audio/opus',
  'ogv ~ogg ~ogm: video/ogg application/ogg',
  'weba webm: audio/webm',
  'mka ~mkv: audio/matroska audio/x-matroska',
  'wma asf: audio/x-ms-wma audio/x-ms-asf application/vnd.ms-asf',
  'aif aiff ~aifc: audio/aiff audio/x-aiff',
  'mid midi ~kar: audio/midi audio/x-midi',
  'amr ~awb: audio/amr',
  'ac3: audio/ac3 audio/vnd.dolby.dd-raw',
  '3ga 3gp ~3gpp ~3g2 ~m4a: audio/3gpp audio/3gpp2',

  'pdf ~ai: application/pdf',
  'rtf: application/rtf text/rtf',
  'eps ps: application/postscript application/eps',
  'doc ~dot: application/msword',
  'xls ~xlt: application/vnd.ms-excel',
  'ppt ~pps ~pot: application/vnd.ms-powerpoint',
  'msg: application/vnd.ms-outlook',
  'vsd: application/vnd.visio',
  `docx: ${OFFICE}.wordprocessingml.document`,
  `xlsx: ${OFFICE}.spreadsheetml.sheet`,
  `pptx: ${OFFICE}.presentationml.presentation`,
  'vsdx: application/vnd.ms-visio.drawing application/vnd.visio',
  'docm: application/vnd.ms-word.document.macroenabled.12',
  'xlsm: application/vnd.ms-excel.sheet.macroenabled.12',
  'pptm: application/vnd.ms-powerpoint.presentation.macroenabled.12',

  'zip ~aar: application/zip application/x-zip-compressed',
  'gz gzip ~tgz ~tar.gz ~svgz: application/gzip application/x-gzip',
  'xz ~txz ~tar.xz: application/x-xz',
  'rar: application/vnd.rar application/x-rar-compressed',
  'sqlite sqlite3 ~db: application/vnd.sqlite3 application/x-sqlite3',
  'elf: application/x-elf application/x-executable',
  'svg: image/svg+xml',
  'vtt: text/vtt',
];

/** Text has no signature, so within these the name decides. */
const TEXT = [
  'txt text: text/plain',
  'csv: text/csv',
  'tsv: text/tab-separated-values',
  'md markdown: text/markdown',
  'html htm: text/html',
  'ics: text/calendar',
  'vcf: text/vcard',
  'json: application/json',
  'xml: application/xml text/xml',
  'yaml yml: application/yaml',
  'srt txt: application/x-subrip text/plain',
  'eml txt: message/rfc822 text/plain',
  'log txt: text/plain',
  'css txt: text/css text/plain',
  'js txt: text/javascript text/plain',
  'geojson txt: application/geo+json text/plain',
  'gpx txt: application/gpx+xml text/plain',
  'kml txt: application/vnd.google-earth.kml+xml text/plain',
];

interface Format {
  extensions: string[];
  ifNamed: string[];
  mimes: string[];
}

function parse(row: string): Format {
  const [names = [], mimes = []] = row.split(': ').map((words) => words.split(' '));
  const ifNamed = names.filter((name) => name.startsWith('~')).map((name) => name.slice(1));
  return { extensions: names.filter((name) => !name.startsWith('~')), ifNamed, mimes };
}

const TEXT_FORMATS = TEXT.map(parse);
const FORMATS = [...BINARY.map(parse), ...TEXT_FORMATS];

const isNamed = (name: string, extension: string): boolean => name.toLowerCase().endsWith(`.${extension}`);

const bare = (mime: string): string => mime.replace(/;.*/, '').trim().toLowerCase();

const pairsOf = (extensions: readonly string[], mimes: readonly string[]): Types =>
  extensions.flatMap((extension) => mimes.map((mime) => ({ extension, mime })));

/** All that a file of this format and name may be called. `mime` is file-type's, where the format came from it. */
export function typesOf(key: string, name: string, mime?: string): Types {
  const format = FORMATS.find(({ extensions }) => extensions[0] === key);
  const extensions = format
    ? [...format.extensions, ...format.ifNamed.filter((extension) => isNamed(name, extension))]
    : [key.toLowerCase()];
  return pairsOf(extensions, [...new Set([...(format?.mimes ?? []), ...(mime ? [bare(mime)] : [])])]);
}

/** The key of the text format that a file of this name has. */
export const textFormatOf = (name: string): string | undefined =>
  TEXT_FORMATS.find(({ extensions }) => extensions.some((extension) => isNamed(name, extension)))?.extensions[0];

/** A media entry's stored names, with the others of its format. */
export function storedTypes(storedExtension: string, storedMime: string): Types {
  const [extension, mime] = [storedExtension.toLowerCase(), bare(storedMime)];
  const named = FORMATS.filter(
    ({ extensions, ifNamed }) => extensions.includes(extension) || ifNamed.includes(extension),
  );
  const agreed = named.find(({ mimes }) => mimes.includes(mime));
  const format = agreed ?? named.find(({ extensions }) => extensions.includes(extension));
  return pairsOf([extension, ...(format?.extensions ?? [])], [mime, ...(agreed?.mimes ?? [])]);
}

const LISTED = FORMATS.flatMap(({ extensions, ifNamed, mimes }) => [...extensions, ...ifNamed, ...mimes]);

/** Every extension and media type that some upload has. */
export function detectableTypes(): string[] {
  const { supportedExtensions, supportedMimeTypes } = readers();
  return [...LISTED, ...[...supportedExtensions, ...supportedMimeTypes].map(bare)];
}

/** `type` may be a wildcard, such as `font/*`. The readers are loaded only for a type that is not listed here. */
export function isDetectable(type: string): boolean {
  const fits = (known: string): boolean => known === type || known.replace(/\/.*/, '/*') === type;
  return LISTED.some(fits) || detectableTypes().some(fits);
}
