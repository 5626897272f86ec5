/** Values that are there, and yet show a reader nothing. */
import { showsNothing } from '../../language/characters';
import { isBlank, own } from '../../language/values';
import { proseOf, type Format } from './read';

/** A letter or a digit that no markup can hide: at the start, or after the tags that editors open a text with. */
const STARTS_WITH_TEXT = /^(?:<(?:p|h[1-6]|strong|em|b|i)>|#{1,6} ){0,4}[a-z]/i;

/** `[]` could be any list, so it is not blocks unless the field says so. */
const mayBeBlocks = (value: unknown): boolean => Array.isArray(value) && typeof value[0]?.type === 'string';

/** Most blocks show in their first leaf that they need not be read to the end. */
function startsWithLeaf(blocks: unknown): boolean {
  const text = [0, 'children', 0, 'text'].reduce(own, blocks);
  return typeof text === 'string' && !showsNothing(text);
}

/** Blank, invisible, or rich text with no text, image or embed. Markup is text unless the field has a `format`. */
export function isMissing(value: unknown, format: Format | undefined): boolean {
  if (typeof value !== 'string') {
    const mayBeRich = (format !== undefined || mayBeBlocks(value)) && !startsWithLeaf(value);
    return isBlank(value) || (mayBeRich && proseOf(value, format ?? 'blocks')?.isEmpty === true);
  }
  if (showsNothing(value)) return true;
  return format !== undefined && !STARTS_WITH_TEXT.test(value) && proseOf(value, format)?.isEmpty === true;
}

/** Since 0.2 blocks with only these in them have passed the counts and `invalid_when`. Any other text has failed. */
const SKIPPED = /^(?:[\s\u00ad\u200b\u200c\u200e\u200f\u2060]|\u200d)*$/;

const hasOnlySkipped = (nodes: unknown): boolean =>
  (nodes as { text?: unknown; children?: unknown }[]).every(({ text, children }) =>
    Array.isArray(children) && typeof text !== 'string' ? hasOnlySkipped(children) : SKIPPED.test(String(text ?? '')),
  );

/** What Strapi's editor leaves of a field that has been cleared. */
export const isBlankBlocks = (value: unknown): boolean =>
  mayBeBlocks(value) && isMissing(value, undefined) && hasOnlySkipped(value);
