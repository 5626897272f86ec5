/** Strapi's blocks: a list of nodes with a `type` and `children`, whose leaves have `text`. */
import { own } from '../../language/values';

const DEEPEST = 64;

/** The nodes that show nothing but their text. Any other, such as an image, is content by itself. */
const TEXT_NODES = new Set<unknown>(['paragraph', 'heading', 'quote', 'code', 'list', 'list-item', 'link']);

/** Zero-width characters come with pasted text, and show nothing. */
const VISIBLE = /[^\s\u00ad\u200b-\u200f\u2060]/;

function gather(nodes: unknown, pieces: string[], depth: number): boolean {
  if (!Array.isArray(nodes) || depth > DEEPEST) return false;
  return nodes.every((node) => {
    const [type, text] = [own(node, 'type'), own(node, 'text')];
    if (depth > 0 && typeof text === 'string') return pieces.push(text) > 0;
    if (typeof type !== 'string') return false;
    // A link may start or end in the middle of a word.
    const gap = type === 'link' ? '' : ' ';
    return pieces.push(gap) > 0 && gather(own(node, 'children'), pieces, depth + 1) && pieces.push(gap) > 0;
  });
}

/** `undefined` if the value is not blocks. */
export function textOfBlocks(value: unknown): string | undefined {
  const pieces: string[] = [];
  return gather(value, pieces, 0) ? pieces.join('') : undefined;
}

function showsNothing(node: unknown, depth: number): boolean {
  const text = own(node, 'text');
  if (depth > 0 && typeof text === 'string') return !VISIBLE.test(text);
  const children = TEXT_NODES.has(own(node, 'type')) && own(node, 'children');
  return Array.isArray(children) && depth < DEEPEST && children.every((child) => showsNothing(child, depth + 1));
}

/** What the editor leaves of a field that has only spaces or empty lines. `[]` could be any list, and is not. */
export const isBlankBlocks = (value: unknown): boolean =>
  Array.isArray(value) && typeof value[0]?.type === 'string' && value.every((node) => showsNothing(node, 0));
