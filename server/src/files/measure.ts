import type { ImageSize } from '../language/rule';
import type { Content } from './content';
import { readers } from './readers';
import { sizeOfSvg, svgRoot } from './svg';

/** Nearly every image has its size in the first read. A phone may put a depth map before it. */
const READS = [64 * 1024, 4 * 1024 * 1024];
const TIFF_HEADER = 8;

/** A TIFF's directory often follows its pixels. This gives the header and the directory alone. */
async function tiffDirectory(content: Content): Promise<Buffer | undefined> {
  const header = await content.read(0, TIFF_HEADER);
  const order = ['49492a00', '4d4d002a'].indexOf(header.toString('hex', 0, 4));
  if (order === -1 || header.length < TIFF_HEADER) return undefined;
  const numbers = new DataView(header.buffer, header.byteOffset, TIFF_HEADER);
  const isLittleEndian = order === 0;
  const directory = await content.read(numbers.getUint32(4, isLittleEndian), 4096);
  numbers.setUint32(4, TIFF_HEADER, isLittleEndian);
  const count = directory.length < 2 ? 0 : isLittleEndian ? directory.readUInt16LE(0) : directory.readUInt16BE(0);
  return Buffer.concat([header, directory.subarray(0, 2 + count * 12), Buffer.alloc(4)]);
}

const MOST_JPEG_SEGMENTS = 10_000;
const START_OF_SCAN = 0xda;

/** A JPEG may have any number of `FF` bytes before a marker, and viewers skip other stray bytes there too. */
function withoutJpegFill(bytes: Buffer): Buffer {
  if (bytes.toString('hex', 0, 2) !== 'ffd8') return bytes;
  const segments = [bytes.subarray(0, 2)];
  for (let at = 2; at + 4 <= bytes.length && segments.length < MOST_JPEG_SEGMENTS;) {
    const marker = bytes.readUInt8(at + 1);
    if (bytes[at] !== 0xff || marker === 0xff || marker === 0) {
      at++;
      continue;
    }
    const end = at + 2 + bytes.readUInt16BE(at + 2);
    segments.push(bytes.subarray(at, end));
    if (marker === START_OF_SCAN) break;
    at = end;
  }
  return Buffer.concat(segments);
}

function sizeIn(bytes: Buffer): ImageSize | undefined {
  try {
    const { width, height, orientation = 1 } = readers().imageSize(bytes);
    // From 5 on, the picture is shown turned by a quarter.
    return orientation >= 5 ? { width: height, height: width } : { width, height };
  } catch {
    return undefined;
  }
}

/** An image's size as it is shown; `undefined` if it cannot be read. */
export async function measure(content: Content, isSvg: boolean): Promise<ImageSize | undefined> {
  if (isSvg) return sizeOfSvg((await svgRoot(content)) ?? {});
  const directory = await tiffDirectory(content);
  if (directory) return sizeIn(directory);
  for (const length of READS) {
    const size = sizeIn(withoutJpegFill(await content.read(0, length)));
    if (size || length >= content.size) return size;
  }
  return undefined;
}
