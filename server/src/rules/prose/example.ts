import type { Draft } from '../../language/rule';
import type { Format } from './read';

/** One paragraph of this text, in the field's format or else in that of the draft. */
export function exampleIn(format: Format, { value }: Draft, text: string): unknown {
  const leaves = [{ type: 'text', text }];
  if (format === 'blocks' || (format === 'any' && Array.isArray(value)))
    return [{ type: 'paragraph', children: leaves }];
  if (format !== 'tiptap') return text;
  return { type: 'doc', content: [{ type: 'paragraph', content: leaves }] };
}
