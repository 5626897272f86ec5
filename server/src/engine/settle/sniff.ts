import { promises as fs } from 'fs';
import { extname } from 'path';
import type { FileFacts } from '../../language/rule';
import type { Upload } from '../upload';

type FileType = FileFacts['types'][number];

const HEAD_BYTES = 4096;

/** Text has no signature, so within these types the name decides. */
const TEXT_TYPES = new Map([
  ['txt', 'text/plain'],
  ['csv', 'text/csv'],
  ['tsv', 'text/tab-separated-values'],
  ['md', 'text/markdown'],
  ['html', 'text/html'],
  ['htm', 'text/html'],
  ['ics', 'text/calendar'],
  ['vcf', 'text/vcard'],
  ['json', 'application/json'],
  ['xml', 'application/xml'],
  ['yaml', 'application/yaml'],
  ['yml', 'application/yaml'],
]);

/** The formats with a signature that may be text from start to end. */
const TEXT_WITH_SIGNATURE = ['pdf', 'rtf', 'ps', 'vtt', 'srt', 'eml'];

async function readHead(path: string): Promise<Buffer> {
  const file = await fs.open(path, 'r');
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

const hasUtf16Mark = (head: Buffer): boolean => ['fffe', 'feff'].includes(head.toString('hex', 0, 2));

const isText = (head: Buffer): boolean =>
  hasUtf16Mark(head) || head.every((byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d));

function bySignature(head: Buffer): FileType[] {
  const { filetypeinfo } = require('magic-bytes.js') as typeof import('magic-bytes.js');
  const found = filetypeinfo(head).map(({ typename, mime = '', extension = typename }) => ({
    mime: mime.replace(/;.*/, ''),
    extension: extension.replace(/^\./, '').toLowerCase(),
  }));
  if (head.toString('latin1', 4, 8) !== 'ftyp') return found.filter(({ extension }) => !isWeakGuess(extension, head));

  // MP4 shares its container with HEIC, AVIF and M4A, and the library calls them all MP4 too.
  const brand = head.toString('latin1', 8, 12);
  if (/^M4[AB] /.test(brand)) return [{ mime: 'audio/mp4', extension: 'm4a' }];
  // It also lists some formats without a media type for any file that starts with a zero byte, as this container does.
  const specific = found.filter(({ mime, extension }) => mime !== '' && extension !== 'mp4');
  return specific.length > 0 ? specific : found;
}

/** A lone `G` starts an MPEG transport stream only if it starts the next packet too. */
const isWeakGuess = (extension: string, head: Buffer): boolean =>
  extension === 'txt' || extension === 'json' || (extension === 'mpeg' && head[0] === 0x47 && head[188] !== 0x47);

/** Signatures are short: text that starts with `BM` or `GIF89a` is no image. */
function ofText(head: Buffer, name: string): FileType[] {
  const signed = bySignature(head).filter(({ extension }) => TEXT_WITH_SIGNATURE.includes(extension));
  if (signed.length > 0) return signed;
  const extension = extname(name).slice(1).toLowerCase();
  const mime = TEXT_TYPES.get(extension);
  if (mime) return [{ mime, extension }];
  const isSvg = /<svg[\s>]/.test(head.toString('latin1'));
  return [isSvg ? { mime: 'image/svg+xml', extension: 'svg' } : { mime: 'text/plain', extension: 'txt' }];
}

/** Tells an upload's type from its first bytes. */
export async function sniff({ path, name, bytes }: Upload): Promise<FileFacts> {
  const head = await readHead(path);
  return { types: isText(head) ? ofText(head, name) : bySignature(head), bytes, stored: false };
}
