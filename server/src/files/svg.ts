/** An SVG's root element, which may follow a long comment and may hold a whole diagram in one attribute. */
import type { ImageSize } from '../language/rule';
import type { Content } from './content';
import { markupOf } from './text';

type Attributes = Partial<Record<string, string>>;

const READS = [4 * 1024, 64 * 1024, 4 * 1024 * 1024];

/** The pixels in each unit. A font's size is taken to be a browser's default. */
const UNITS = new Map(
  Object.entries({ px: 1, pt: 96 / 72, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, em: 16, ex: 8 }),
);

const FOUND = Symbol('found');

function firstElement(text: string): { name: string; attributes: Attributes } | undefined {
  const { Parser } = require('htmlparser2') as typeof import('htmlparser2');
  let first: ReturnType<typeof firstElement>;
  const onopentag = (name: string, attributes: Attributes): never => {
    first = { name, attributes };
    throw FOUND;
  };
  try {
    new Parser({ onopentag }, { xmlMode: true }).end(text);
  } catch (error) {
    if (error !== FOUND) throw error;
  }
  return first;
}

/** The attributes of the file's root element, if that is `svg`. */
export async function svgRoot(content: Content): Promise<Attributes | undefined> {
  for (const length of READS) {
    const text = markupOf(await content.read(0, length));
    const root = text.includes('<') ? firstElement(text) : undefined;
    if (root) return /^(?:\w+:)?svg$/.test(root.name) ? root.attributes : undefined;
    if (length >= content.size || !/^[^\w<]*(?:<|$)/.test(text)) break;
  }
  return undefined;
}

/** 0 for a length that is absent, or that is a share of something else. */
function pixelsOf(length = ''): number {
  const [, amount, unit = ''] = /^([\d.+]+(?:e[+-]?\d+)?)([a-z]*)$/.exec(length.trim().toLowerCase()) ?? [];
  return Number(amount) * (UNITS.get(unit || 'px') ?? 0) || 0;
}

/** As it is stated, fractions of a pixel included. The `viewBox` gives the sides that are not stated. */
export function sizeOfSvg(root: Attributes): ImageSize | undefined {
  const [, , wide = 0, high = 0] = (root.viewBox ?? '')
    .trim()
    .split(/[\s,]+/, 4)
    .map(Number);
  const [statedWidth, statedHeight] = [pixelsOf(root.width), pixelsOf(root.height)];
  const width = statedWidth || (statedHeight ? (statedHeight * wide) / high : wide);
  const height = statedHeight || (width * high) / wide;
  return [width, height].every((side) => side > 0 && side < Infinity) ? { width, height } : undefined;
}
