/** The one reader of rich text: it tells the format of a value, and has that format's file read it. */
import type { FieldInfo } from '../../language/rule';
import { readHtml } from './html';
import { htmlOfMarkdown } from './markdown';
import { readBlocks, readTiptap } from './nodes';
import { LIMITS, OverLimit, ProseBuilder, type Prose } from './prose';

export const FORMATS = ['blocks', 'markdown', 'html', 'tiptap'] as const;

/** With `any`, the value tells. */
export type Format = (typeof FORMATS)[number] | 'any';

/** `undefined` for a value that is not rich text of the format. */
export type Reading = Prose | OverLimit | undefined;

/** A tag at the start, or the tag that Word ends its paragraphs with, which Markdown would take for text. */
const LIKE_HTML = /^\s*<(?:[!?]|[a-z][a-z\d-]*(?::[a-z]+)?[\s/>])|<\/o:p>/i;
const LIKE_NODES = /^\s*(?:\[\s*)?\{\s*"/;

/** One line of letters, digits and the punctuation of sentences, which is the same in every format. */
const isPlain = (text: string): boolean => !/^\P{L}|[^\p{L}\p{M}\p{N} .,;:!?'’"()/%-]/u.test(text);

/** The format that `rich_text` gives a field, or another one; `undefined` if that field does not have the rule. */
export function declaredFormat(field: FieldInfo, other?: string): Format | undefined {
  const declared = field.rulesOf(other)?.filter(({ rule }) => rule.richText) ?? [];
  const named = FORMATS.find((format) => declared.some(({ args }) => args[0] === format));
  return declared.length > 0 ? (named ?? 'any') : undefined;
}

function readNodes(value: unknown, format: Format): Prose | undefined {
  if (format === 'markdown' || format === 'html') return undefined;
  return (format === 'tiptap' ? undefined : readBlocks(value)) ?? (format === 'blocks' ? undefined : readTiptap(value));
}

function readJson(text: string, format: Format): Prose | undefined {
  try {
    return readNodes(JSON.parse(text), format);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function readPlain(text: string): Prose {
  const prose = new ProseBuilder();
  prose.text(text);
  return prose.finish();
}

function readText(text: string, format: Format): Prose | undefined {
  if (text.length > LIMITS.characters) throw new OverLimit('characters');
  if (format === 'blocks' || format === 'tiptap') return readJson(text, format);
  if (isPlain(text)) return readPlain(text);
  if (format === 'html') return readHtml(text).prose;

  const nodes = format === 'any' && LIKE_NODES.test(text) ? readJson(text, format) : undefined;
  if (nodes) return nodes;
  const html = format === 'any' && text.includes('</') && LIKE_HTML.test(text) ? readHtml(text) : undefined;
  return html && (!html.isLoose || text.includes('</o:p>')) ? html.prose : readHtml(htmlOfMarkdown(text)).prose;
}

/** Text from a file may start with one, which would hide a heading on the first line. */
const withoutByteOrderMark = (text: string): string => (text[0] === '\ufeff' ? text.slice(1) : text);

function read(value: unknown, format: Format): Reading {
  try {
    return typeof value === 'string' ? readText(withoutByteOrderMark(value), format) : readNodes(value, format);
  } catch (error) {
    if (error instanceof OverLimit) return error;
    throw error;
  }
}

/** The last text, which the field's next rule will ask for too. It is forgotten once the running code has ended. */
let last: { text: string; format: Format; reading: Reading } | undefined;

export function readRichText(value: unknown, format: Format): Reading {
  if (typeof value !== 'string') return read(value, format);
  if (last?.text === value && last.format === format) return last.reading;
  const reading = read(value, format);
  if (!last) void Promise.resolve().then(() => (last = undefined));
  last = { text: value, format, reading };
  return reading;
}

/** What the value shows, if it is rich text within the limits. */
export function proseOf(value: unknown, format: Format): Prose | undefined {
  const reading = readRichText(value, format);
  return reading instanceof OverLimit ? undefined : reading;
}
