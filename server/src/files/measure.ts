import type { ImageSize } from '../language/rule';
import type { Content } from './content';
import { readers } from './readers';
import { svgIn } from './text';

/** Nearly every image has its size in the first read. A phone may put a depth map before it. */
const READS = [64 * 1024, 4 * 1024 * 1024];
/** Its root element is matched by a pattern that is slow on long text. */
const SVG_BYTES = 4096;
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
  if (isSvg) return sizeIn(Buffer.from(svgIn(await content.read(0, SVG_BYTES)) ?? ''));
  const directory = await tiffDirectory(content);
  if (directory) return sizeIn(directory);
  for (const length of READS) {
    const size = sizeIn(await content.read(0, length));
    if (size || length >= content.size) return size;
  }
  return undefined;
}
