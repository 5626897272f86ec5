/**
 * Takes tags out of text that may not be HTML at all. An HTML parser cannot do that: to it, all that follows the `<` of
 * `x<y` is a tag. So each `<` is judged by what follows it, and the rest stays as it was written.
 */
import { BREAKING, isElement } from './prose/elements';

interface Tag {
  start: number;
  end: number;
  /** In lower case. Empty for a comment or a declaration. */
  name: string;
  closes: boolean;
  attributes: string;
}

/** It never fails once it has started, so it reads no character twice. */
const CANDIDATE = /<!--|<[!?][a-z[][^<>]*>|<(\/?)([a-z][^\s/<>]*)((?:[^<>=]+|=\s*"[^"]*"|=\s*'[^']*'|=){0,9999})(>?)/gi;

const NAME = /^[a-z][a-z\d]*(?:[:-][a-z\d]+)*$/;
/** An attribute that no sentence has. */
const MARKUP = /[\s/"'](?:on[a-z]{3,}|style|href|src|class)\s*=/i;

/** Whether `<name attributes>` is a tag, or text such as `<ann@example.com>`, `List<String>` or `a<b and c>d`. */
function isTag({ name, closes, attributes }: Tag, isClosed: boolean): boolean {
  if (MARKUP.test(attributes)) return true;
  if (!NAME.test(name)) return false;
  if (closes || isClosed || /=\s*["']|^\s*\/$/.test(attributes)) return true;
  if (isElement(name)) return name.length > 1 || !/^\s+[^\s/]/.test(attributes) || /\w=\S/.test(attributes);
  return /[:-]/.test(name) && attributes.trim() === '';
}

function tagsIn(text: string): Tag[] {
  const lastCommentEnd = text.lastIndexOf('-->');
  const found: Tag[] = [];
  CANDIDATE.lastIndex = 0;
  for (let match = CANDIDATE.exec(text); match; match = CANDIDATE.exec(text)) {
    const [whole, slash, name = '', attributes = '', bracket] = match;
    if (whole === '<!--') {
      if (lastCommentEnd < match.index + 2) continue;
      CANDIDATE.lastIndex = text.indexOf('-->', match.index + 2) + 3;
    }
    // A tag without its `>` has been cut off, if it has an attribute to show that it is one.
    if (bracket === '' && !MARKUP.test(attributes)) continue;
    const [start, end] = [match.index, CANDIDATE.lastIndex];
    found.push({ start, end, name: name.toLowerCase(), closes: slash === '/', attributes });
  }
  // From the end, so that each tag knows whether the next of its name closes it.
  const nextCloses = new Map<string, boolean>();
  const tags = found.reverse().filter((tag) => {
    const isClosed = nextCloses.get(tag.name) === true;
    nextCloses.set(tag.name, tag.closes);
    return tag.name === '' || isTag(tag, isClosed);
  });
  return tags.reverse();
}

/** The text before each of these tags, and last the text after them all. */
const between = (text: string, tags: readonly Tag[]): string[] =>
  [...tags, undefined].map((tag, index) => text.slice(tags[index - 1]?.end ?? 0, tag?.start));

const MOST_PASSES = 8;

/** Taking the tag out of `<<b>b>` leaves another. Only text that is made to do so needs many passes. */
const untilSettled =
  (strip: (text: string) => string) =>
  (sent: string): string => {
    let text = sent;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const stripped = text.includes('<') ? strip(text) : text;
      if (stripped.length === text.length) return text;
      text = stripped;
    }
    return text.replace(/</g, '');
  };

const startsWord = (text: string): boolean => /^\S/.test(text);
const endsWord = (text: string): boolean => startsWord(text.slice(-1));

/** Where a block or a line ends between two words, a space takes its place. */
export const tagStripper = (allowed: readonly string[]): ((text: string) => string) =>
  untilSettled((text) => {
    const tags = tagsIn(text).filter(({ name }) => name === '' || !allowed.includes(name));
    const kept: string[] = [];
    let breaks = false;
    for (const [index, piece] of between(text, tags).entries()) {
      breaks ||= BREAKING.has(tags[index - 1]?.name ?? '');
      if (piece === '') continue;
      kept.push(breaks && endsWord(kept[kept.length - 1] ?? '') && startsWord(piece) ? ` ${piece}` : piece);
      breaks = false;
    }
    return kept.join('');
  });

/** The space at the edge of a link's text goes, unless it is all that parts two words. */
export const withoutLinks = untilSettled((text) => {
  const anchors = tagsIn(text).filter(({ name }) => name === 'a');
  // A lone `<a>` is a word about HTML.
  const tags = anchors.filter(({ closes, attributes }, index) => closes || attributes || anchors[index + 1]?.closes);
  const pieces = between(text, tags);
  let before = '';
  const kept = pieces.map((whole, index) => {
    let piece = whole;
    if (tags[index - 1]?.closes === false && tags[index]?.closes) {
      const after = pieces[index + 1] ?? '';
      if (!endsWord(before)) piece = piece.trimStart();
      if (after === '' ? index + 1 === tags.length : !startsWord(after)) piece = piece.trimEnd();
    }
    before = piece || before;
    return piece;
  });
  return kept.join('');
});
