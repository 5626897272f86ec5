/** Tells an upload's type from its content. */
import type { FileFacts } from '../language/rule';
import { rootStreams } from './compound';
import type { Content } from './content';
import { textFormatOf, typesOf } from './formats';
import { readers } from './readers';
import { svgRoot } from './svg';
import { isText, markupOf } from './text';
import { asfKind, matroskaKind, mp4Kind, oggKind, type Kind } from './tracks';
import { isZipOrOffice, zipOrOffice } from './zip';

interface Found {
  ext: string;
  mime?: string;
}

const HEAD_BYTES = 4096;

/** The formats with a signature that may be text from start to end. Text that starts with `BM` or `GIF89a` is no image. */
const TEXT_WITH_SIGNATURE = ['pdf', 'rtf', 'ps', 'eps', 'vtt'];

/** What a container is, by the kind of its tracks. Where nothing is said, it is what file-type calls it. */
const BY_TRACKS = new Map<string, { kindOf(content: Content): Promise<Kind>; audio?: string; video?: string }>([
  ...['mp4', 'm4v', 'mov'].map((key) => [key, { kindOf: mp4Kind, audio: 'm4a' }] as const),
  ...['3gp', '3g2'].map((key) => [key, { kindOf: mp4Kind, audio: '3ga' }] as const),
  ['webm', { kindOf: matroskaKind, audio: 'weba' }],
  ['mkv', { kindOf: matroskaKind, audio: 'mka' }],
  ['asf', { kindOf: asfKind, audio: 'wma', video: 'wmv' }],
  ...['ogg', 'oga', 'opus', 'spx'].map((key) => [key, { kindOf: oggKind, video: 'ogv' }] as const),
  ['ogx', { kindOf: oggKind, audio: 'ogg', video: 'ogv' }],
]);

const BY_STREAM = new Map([
  ['WordDocument', 'doc'],
  ['Workbook', 'xls'],
  ['Book', 'xls'],
  ['PowerPoint Document', 'ppt'],
  ['VisioDocument', 'vsd'],
  ['__properties_version1.0', 'msg'],
]);

const startsWith = (head: Buffer, signature: string): boolean =>
  head.toString('latin1', 0, signature.length) === signature;

const isSvg = async (content: Content, head: Buffer): Promise<boolean> =>
  /<svg[\s>]/.test(markupOf(head)) || (await svgRoot(content)) !== undefined;

/** Viewers look for a PDF's first line, and for its last, within this many bytes of each end. */
const PDF_MARGIN = 1024;

/** The script that served a PDF may have printed something first. Text that only quotes a PDF's first line is none. */
async function isLatePdf(content: Content, head: Buffer, name: string): Promise<boolean> {
  const start = head.toString('latin1').search(/%PDF-\d\.\d/);
  if (start < 0 || start >= PDF_MARGIN) return false;
  if (/^(?:\xef\xbb\xbf|\0|\s)*$/.test(head.toString('latin1', 0, start))) return true;
  const tail = await content.read(Math.max(content.size - PDF_MARGIN, 0), PDF_MARGIN);
  return /\.pdf$/i.test(name) && tail.includes('%%EOF');
}

async function bySignature(content: Content, head: Buffer, name: string): Promise<Found | undefined> {
  // file-type would inflate it, to look for a tar file inside.
  if (startsWith(head, '\x1f\x8b\x08')) return { ext: 'gz' };
  const found = await readers()
    .fileType(content)
    .catch(() => undefined);
  if (found) return found;
  // It gives up where players and viewers do not: at padding after a tag, chunks in an odd order, or a 64-bit WAV.
  if (startsWith(head, 'RF64')) return { ext: 'wav' };
  if (startsWith(head, 'ID3')) return { ext: 'mp3' };
  if (startsWith(head, '\x89PNG\r\n\x1a\n')) return { ext: 'png' };
  if (startsWith(head, 'PK\x03\x04')) return { ext: 'zip' };
  return (await isLatePdf(content, head, name)) ? { ext: 'pdf' } : undefined;
}

async function ofCompoundFile(content: Content, name: string): Promise<string | undefined> {
  const streams = await rootStreams(content);
  // A password hides what is inside.
  if (streams.includes('EncryptedPackage')) return /\.(docx|xlsx|pptx)$/.exec(name.toLowerCase())?.[1];
  return [...BY_STREAM].find(([stream]) => streams.includes(stream))?.[1];
}

/** A more exact format than file-type gives, if there is one. */
async function refine({ ext }: Found, content: Content, head: Buffer, name: string): Promise<string | undefined> {
  if (ext === 'cfb') return ofCompoundFile(content, name);
  if (isZipOrOffice(ext)) return zipOrOffice(content, ext);
  // The general brand of HEIF may come first, and that of the codec among the others.
  if (ext === 'heic') return head.subarray(0, head.readUInt32BE(0)).includes('avif') ? 'avif' : undefined;
  const container = BY_TRACKS.get(ext);
  const kind = await container?.kindOf(content);
  return kind && container?.[kind];
}

export async function sniff(content: Content, name: string): Promise<FileFacts['types']> {
  const head = await content.read(0, HEAD_BYTES);
  const found = await bySignature(content, head, name);
  if (isText(head) && !TEXT_WITH_SIGNATURE.includes(found?.ext ?? '')) {
    const named = textFormatOf(name);
    return typesOf(named ?? ((await isSvg(content, head)) ? 'svg' : 'txt'), name);
  }
  if (!found) return [];

  const exact = await refine(found, content, head, name);
  const types = exact ? typesOf(exact, name) : typesOf(found.ext, name, found.mime);
  // A folder that was zipped may happen to look like a JAR or an EPUB.
  return startsWith(head, 'PK') && /\.zip$/i.test(name) ? [...types, ...typesOf('zip', name)] : types;
}
