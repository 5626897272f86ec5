/**
 * The text that a reader sees of Markdown or HTML. A parser would build a tree of whatever a request sends, and takes
 * quadratic time on some of it. Here each pattern stops where its next match could start, so a pass is linear.
 */

/** Stands for a tag until the end, so that `<p>1. May</p>` does not become an item of a list. */
const TAG_MARK = '\u200b';

const FENCE = /^[ \t>]*(`{3,}(?=[^`]{0,200}$)|~{3,})/;
const CODE_OR_ESCAPE = /\\([!-/:-@[-`{-~])|(?<!`)(`{1,3})([^`]+)\2/g;

const HIDDEN = /<!--[^]*?(?:-->|$)|<(script|style|template|title)[\s>][^]*?(?:<\/\1>|$)|<!doctype[^<>]*>/gi;
const TAG = /<\/?([a-z][a-z\d-]*)(?:\s[^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*){0,64}|\/)?>/gi;
const AUTOLINK = /<([a-z][\w+.-]{0,63}[:@][^\s<>]+)>/gi;
const INLINE_TAG =
  /^(?:a|abbr|b|bdi|bdo|cite|code|del|dfn|em|font|i|ins|kbd|mark|q|s|samp|small|span|strike|strong|sub|sup|time|u|var|wbr)$/i;

/** Quotes, items of lists and tasks, then a heading. */
const LINE_START = /^(?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)])(?:[ \t]\[[ x]\])?(?=[ \t]|$))){0,16}[ \t]*(?:#{1,6}[ \t])?/;
/** A horizontal rule, or the line under a heading or under the head of a table. */
const RULER = /^[-=*_|: \t]{3,}$/;
const DEFINITION = /^\[([^\]^]+)\]:[ \t]*\S+(?:[ \t]+["'(].*)?$/;

const LINK = /(!?)\[([^[\]]*)\]\([^()]*(?:\([^()]*\)[^()]*){0,8}\)/g;
const REFERENCE = /(!?)\[([^[\]]+)\](?:\[([^[\]]*)\])?/g;
const EMPHASES = [
  ['*', /(\*{1,3})(?=[^\s*])([^*]*[^\s*])\1/g],
  ['_', /(?<![^\s!-/:-@[-^`{-~])(_{1,3})(?=[^\s_])([^_]*[^\s_])\1(?![^\s!-/:-@[-^`{-~])/g],
  ['~', /(~~)(?=[^\s~])([^~]*[^\s~])\1/g],
] as const;

/** Hides text from the later passes. The last one decodes it. */
const literal = (text: string): string =>
  text.replace(/[!#&*+.)<=>[\\\]_`|~:-]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function keepCode(text: string): string {
  if (!/[`~\\\r]/.test(text)) return text;
  let fence: string | undefined;
  const lines = text.split(/\r\n?|\n/).map((line) => {
    const found = FENCE.exec(line)?.[1];
    if (!found || (fence && !found.startsWith(fence))) return fence ? literal(line) : line;
    fence = fence ? undefined : found;
    return '';
  });
  return lines
    .join('\n')
    .replace(CODE_OR_ESCAPE, (_, sign?: string, _ticks?: string, code?: string) => literal(sign ?? code ?? ''));
}

const dropHtml = (text: string): string =>
  text
    .replace(HIDDEN, TAG_MARK)
    .replace(AUTOLINK, (_, address: string) => literal(address))
    .replace(TAG, (_, name: string) => (INLINE_TAG.test(name) ? TAG_MARK : ` ${TAG_MARK} `));

function dropMarkdown(text: string): string {
  const labels = new Set<string>();
  const lines = text.split('\n').map((whole) => {
    const line = whole.replace(LINE_START, '').trimEnd();
    const label = DEFINITION.exec(line)?.[1];
    if (label) labels.add(label.toLowerCase());
    if (label || RULER.test(whole)) return '';
    return line.startsWith('|') ? line.replace(/\|/g, ' ') : line;
  });

  const link = (_: string, image: string, label: string): string => (image ? '' : label);
  const reference = (all: string, image: string, label: string, target?: string): string =>
    labels.has((target || label).toLowerCase()) ? link(all, image, label) : all;
  let rest = lines.join('\n');
  // Twice, for an image in a link and for one emphasis in another.
  for (let pass = 0; pass < 2; pass++) {
    if (rest.includes('](')) rest = rest.replace(LINK, link);
    if (labels.size > 0) rest = rest.replace(REFERENCE, reference);
    for (const [marker, emphasis] of EMPHASES) if (rest.includes(marker)) rest = rest.replace(emphasis, '$2');
  }
  return rest;
}

export function textOfMarkup(source: string): string {
  const guarded = keepCode(source);
  const text = dropMarkdown(guarded.includes('<') ? dropHtml(guarded) : guarded);
  return text.includes('&')
    ? (require('entities/decode') as typeof import('entities/decode')).decodeHTMLStrict(text)
    : text;
}
