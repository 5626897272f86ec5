/** A voice note and a film can have the same container, which is all that file-type names. Its tracks tell them apart. */
import type { Content } from './content';

/** `undefined` if no track could be found. */
export type Kind = 'audio' | 'video' | undefined;

/** A box of MP4 or an element of Matroska, with the place of its content. */
interface Part {
  name: string;
  start: number;
  end: number;
}

type ReadPart = (header: Buffer, at: number, parentEnd: number) => Part | undefined;

const HEADER_BYTES = 16;

async function findParts(content: Content, read: ReadPart, path: readonly string[], within?: Part): Promise<Part[]> {
  const [name, ...below] = path;
  const { start = 0, end = content.size } = within ?? {};
  const found: Part[] = [];
  for (let at = start; at < end;) {
    const part = read(await content.read(at, HEADER_BYTES), at, end);
    if (!part || part.end < part.start) break;
    if (part.name === name) found.push(...(below.length > 0 ? await findParts(content, read, below, part) : [part]));
    // Only tracks repeat. What follows their list is the media itself.
    if (found.length > 0 && name !== 'trak' && name !== TRACK_ENTRY) break;
    at = part.end;
  }
  return found;
}

const kindOf = (hasVideo: boolean, hasAudio: boolean): Kind => (hasVideo ? 'video' : hasAudio ? 'audio' : undefined);

const readBox: ReadPart = (header, at, parentEnd) => {
  if (header.length < 8) return undefined;
  const name = header.toString('latin1', 4, 8);
  const size = header.readUInt32BE(0);
  if (size !== 1) return { name, start: at + 8, end: size === 0 ? parentEnd : at + size };
  return header.length < 16 ? undefined : { name, start: at + 16, end: at + Number(header.readBigUInt64BE(8)) };
};

/** MP4, QuickTime and 3GP. */
export async function mp4Kind(content: Content): Promise<Kind> {
  const handlers: string[] = [];
  for (const { start } of await findParts(content, readBox, ['moov', 'trak', 'mdia', 'hdlr'])) {
    handlers.push((await content.read(start + 8, 4)).toString('latin1'));
  }
  return kindOf(handlers.includes('vide'), handlers.includes('soun'));
}

const [SEGMENT, TRACKS, TRACK_ENTRY, TRACK_TYPE] = ['18538067', '1654ae6b', 'ae', '83'] as const;

/** The leading zeros of a number's first byte say how many bytes follow. */
const widthOf = (byte = 0): number => Math.clz32(byte) - 23;

const readElement: ReadPart = (header, at, parentEnd) => {
  const idWidth = widthOf(header[0]);
  const sizeWidth = widthOf(header[idWidth]);
  if (idWidth > 4 || sizeWidth > 8 || header.length < idWidth + sizeWidth) return undefined;
  const digits = header.subarray(idWidth, idWidth + sizeWidth);
  const size = digits.reduce((sum, byte, index) => sum * 256 + (index === 0 ? byte & (0xff >> sizeWidth) : byte), 0);
  const start = at + idWidth + sizeWidth;
  // A browser that records does not know the size, and writes all ones.
  const isOpen = size >= 2 ** (7 * sizeWidth) - 1;
  return { name: header.toString('hex', 0, idWidth), start, end: isOpen ? parentEnd : start + size };
};

/** Matroska and WebM. */
export async function matroskaKind(content: Content): Promise<Kind> {
  const types: unknown[] = [];
  for (const { end } of await findParts(content, readElement, [SEGMENT, TRACKS, TRACK_ENTRY, TRACK_TYPE])) {
    types.push((await content.read(end - 1, 1))[0]);
  }
  return kindOf(types.includes(1), types.includes(2));
}

const ASF_VIDEO = Buffer.from('c0ef19bc4d5bcf11a8fd00805f5c442b', 'hex');
const ASF_AUDIO = Buffer.from('409e69f84d5bcf11a8fd00805f5c442b', 'hex');

/** WMV and WMA. Each stream's kind is a GUID in the header, which may hold a cover picture too. */
export async function asfKind(content: Content): Promise<Kind> {
  const start = await content.read(0, 24);
  if (start.length < 24) return undefined;
  const header = await content.read(0, Math.min(Number(start.readBigUInt64LE(16)), 2 ** 22));
  return kindOf(header.includes(ASF_VIDEO), header.includes(ASF_AUDIO));
}

const OGG_PAGE = 27;
const STARTS_STREAM = 2;

/** Each stream of an Ogg file opens with a page of its own, and all of those come first. */
export async function oggKind(content: Content): Promise<Kind> {
  const codecs: string[] = [];
  for (let at = 0; ;) {
    const page = await content.read(at, OGG_PAGE + 255 + 8);
    if (page.toString('latin1', 0, 4) !== 'OggS' || !((page[5] ?? 0) & STARTS_STREAM)) break;
    const body = OGG_PAGE + (page[OGG_PAGE - 1] ?? 0);
    codecs.push(page.toString('latin1', body, body + 8));
    at += page.subarray(OGG_PAGE, body).reduce((sum, length) => sum + length, body);
  }
  const has = (names: RegExp): boolean => codecs.some((codec) => names.test(codec));
  return kindOf(has(/theora|video|OVP80|BBCD/), has(/vorbis|OpusHead|FLAC|Speex/));
}
