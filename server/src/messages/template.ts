export interface Placeholders {
  /** Without one, the field's path stands in. */
  label?: string;
  validation: string;
  args: readonly string[];
}

/**
 * Fills a template but for the field's path, which is known only at each failure: the message is the pieces joined by
 * that path. One pass over the template alone, so that nothing put into it is ever read as a placeholder.
 */
export function fillTemplate(template: string, { label, validation, args }: Placeholders): string[] {
  const values = new Map([
    ['label', label],
    ['validation', validation],
    ['args', args.join(', ')],
    ['args.rest', args.slice(1).join(', ')],
    ...args.map((arg, index) => [`args.${index}`, arg] as const),
  ]);
  const pieces: string[] = [];
  let piece = '';
  template.split(/(\{\{ *[\w.]+ *\}\})/).forEach((token, isPlaceholder) => {
    const name = isPlaceholder % 2 ? token.slice(2, -2).trim() : '';
    if (name === 'field' || (name === 'label' && label === undefined)) {
      pieces.push(piece);
      piece = '';
    } else {
      piece += values.get(name) ?? token;
    }
  });
  return [...pieces, piece];
}
