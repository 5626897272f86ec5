import { showsNothing } from '../language/characters';
import { snakeCase } from '../language/names';
import { Mistake, unknownName } from '../language/problems';
import type { ImageSize } from '../language/rule';
import { builtIn } from './built-in';
import { altTextOfImages } from './rich-text';

const BOUNDS = ['width', 'height', 'min_width', 'max_width', 'min_height', 'max_height'];

interface Dimensions {
  width: [least: number, most: number];
  height: [least: number, most: number];
  ratio?: number;
}

function readRatio(text: string): number {
  const [, wide, high = '1'] = /^(\d+(?:\.\d+)?)(?: ?[/:] ?(\d+(?:\.\d+)?))?$/.exec(text) ?? [];
  const ratio = Number(wide) / Number(high);
  if (!(ratio > 0 && ratio < Infinity)) throw new Mistake(`"${text}" is not a ratio, such as 16/9 or 1.5.`);
  return ratio;
}

/** Pixels are whole, so 1366 by 768 is 16/9: the shorter side may be off by less than one, and by less than 1%. */
function hasRatio({ width, height }: ImageSize, ratio: number): boolean {
  const [side, exact] = ratio >= 1 ? [height, width / ratio] : [width, height * ratio];
  return Math.abs(side - exact) < Math.min(1, exact / 100);
}

function fits(size: ImageSize, { width, height, ratio }: Dimensions): boolean {
  // An SVG may state fractions of a pixel, which count for its ratio.
  const within = (stated: number, [least, most]: [number, number]): boolean => {
    const pixels = Math.max(1, Math.round(stated));
    return pixels >= least && pixels <= most;
  };
  return within(size.width, width) && within(size.height, height) && (ratio === undefined || hasRatio(size, ratio));
}

/** Whether some image within the bounds is near the ratio. */
const allowsRatio = ({ width, height, ratio = NaN }: Dimensions): boolean =>
  !(width[0] > (height[1] + 1) * ratio + 1 || width[1] < (height[0] - 1) * ratio - 1);

function readDimensions(options: string[]): Dimensions {
  const wanted: Dimensions = { width: [1, Infinity], height: [1, Infinity] };
  const seen = new Set<string>();
  for (const option of options) {
    const [, written = '', value = ''] = /^([^=]*)=?(.*)$/.exec(option)?.map((part) => part.trim()) ?? [];
    const name = snakeCase(written);
    if (name !== 'ratio' && !BOUNDS.includes(name)) throw unknownName('option', written, [...BOUNDS, 'ratio']);
    if (seen.has(name)) throw new Mistake(`"${name}" is given twice.`);
    seen.add(name);

    if (name === 'ratio') {
      wanted.ratio = readRatio(value);
      continue;
    }
    if (!/^\d{1,9}$/.test(value)) throw new Mistake(`"${name}" takes a whole number of pixels, as in ${name}=800.`);
    const range = name.endsWith('width') ? wanted.width : wanted.height;
    if (!name.startsWith('max')) range[0] = Math.max(range[0], Number(value));
    if (!name.startsWith('min')) range[1] = Math.min(range[1], Number(value));
  }
  const isPossible = [wanted.width, wanted.height].every(([least, most]) => least <= most) && allowsRatio(wanted);
  if (!isPossible) throw new Mistake('No image has all of these dimensions.');
  return wanted;
}

export const dimensions = builtIn({
  description:
    'An uploaded or stored image of this `width`, `height`, `min_width`, `max_width`, `min_height` or `max_height` in pixels, or of this `ratio`.',
  usage: 'dimensions:min_width=800,ratio=16/9',
  args: ['text+'],
  keywords: true,
  prepare: readDimensions,
  measures: true,
  kind: 'file',
  file: ({ size, types }, wanted) =>
    size ? fits(size, wanted) : types.some(({ mime }) => mime.startsWith('image/')) && 'unknown',
});

const ALT_TEXT =
  'An entry of Strapi’s media library that has alternative text, or rich text whose images all have it. An upload has none yet, so it fails.';

export const altText = builtIn({
  description: ALT_TEXT,
  args: [],
  kind: 'file',
  needsRow: true,
  file: ({ alternativeText = '' }) => !showsNothing(alternativeText),
  onRichText: altTextOfImages(ALT_TEXT),
});
