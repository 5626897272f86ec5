/** Rules for the structure of rich text. Those for its length are in `content.ts`. */
import { showsNothing } from '../language/characters';
import type { JsonSchema } from '../language/json-schema';
import { Mistake, unknownName } from '../language/problems';
import type { Explanation } from '../language/contexts';
import type { Rule } from '../language/rule';
import { builtIn } from './built-in';
import { judgeProse, quoted } from './prose/judge';
import type { Prose } from './prose/prose';
import { declaredFormat, FORMATS, type Format } from './prose/read';
import { exampleIn } from './prose/example';

const TYPES = {
  any: ['string', 'array', 'object'],
  blocks: ['array', 'string'],
  tiptap: ['object', 'string'],
  markdown: 'string',
  html: 'string',
} as const;

export const richText = builtIn<['text?'], { format: Format }>({
  description: 'Rich text: `blocks`, `markdown`, `html` or `tiptap`. Without an argument, the value tells which.',
  usage: 'rich_text:html',
  args: ['text?'],
  richText: true,
  prepare([name]): { format: Format } {
    const format = FORMATS.find((known) => known === name);
    if (name !== undefined && !format) throw unknownName('format', name, FORMATS);
    return { format: format ?? 'any' };
  },
  ...judgeProse(() => undefined),
  wording: (_, { format }) => (format === 'any' ? undefined : 'format'),
  schema: ({ format }): JsonSchema => ({ type: TYPES[format] }),
  approximate: true,
  example: ({ format }, draft) => exampleIn(format, draft, 'example'),
});

interface Levels {
  format: Format;
  highest: number;
  deepest: number;
}

function flawOfHeadings({ headings }: Prose, { highest, deepest }: Levels): Explanation | undefined {
  for (const [index, { level, text, isEmpty }] of headings.entries()) {
    const above = headings[index - 1]?.level ?? level;
    const isAllowed = level >= highest && level <= deepest;
    const wording = isEmpty ? 'empty' : !isAllowed ? 'level' : level > above + 1 ? 'skips' : undefined;
    if (!wording) continue;
    const values = { item: quoted(text), position: index + 1, level, above, highest, deepest };
    return { wording, values: Object.fromEntries(Object.entries(values).map(([key, one]) => [key, String(one)])) };
  }
  return undefined;
}

export const headings = builtIn<['count+'], Levels>({
  description:
    'Rich text whose headings are from the first level to the last, with none empty and none that skips a level.',
  usage: 'headings:2,4',
  args: ['count+'],
  defaults: ['1', '6'],
  prepare(levels: number[], field): Levels {
    const [highest = 1, deepest = highest] = [levels[0], levels[levels.length - 1]];
    const hasGap = levels.length > 2 && levels.some((level, index) => level !== highest + index);
    if (highest < 1 || deepest > 6 || highest > deepest || hasGap)
      throw new Mistake('Give the first level and the last, from 1 to 6.');
    return { format: declaredFormat(field) ?? 'any', highest, deepest };
  },
  ...judgeProse(flawOfHeadings),
  schema: ({ format }): JsonSchema => ({ type: TYPES[format] }),
  approximate: true,
});

/** Strapi's editors put in the file's name where the media library has no alternative text. */
const FILE_NAME = /\.(?:a?png|avif|bmp|gif|hei[cf]|jpe?g|svg|tiff?|webp)$/i;

function flawOfImages({ images }: Prose): Explanation | undefined {
  const index = images.findIndex(({ alt }) => showsNothing(alt) || FILE_NAME.test(alt));
  const image = images[index];
  return image && { wording: 'image', values: { item: quoted(image.source), position: String(index + 1) } };
}

/** What `alt_text` is on a field of rich text. */
export const altTextOfImages = (description: string): Rule =>
  builtIn<[], { format: Format }>({
    description,
    args: [],
    prepare: (_, field) => ({ format: declaredFormat(field) ?? 'any' }),
    ...judgeProse(flawOfImages),
    approximate: true,
  });
