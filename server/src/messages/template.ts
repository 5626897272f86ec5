export interface Placeholders {
  /** Without one, the field's path stands in. */
  label?: string;
  validation: string;
  args: readonly string[];
  /** More placeholders, by name. */
  values?: Readonly<Record<string, string>>;
}

/** Of `item|items`, the word that suits the count. */
export function inflect(words: string, count: string | undefined): string {
  const [one = '', other = one] = words.split('|');
  return Number(count) === 1 ? one : other;
}

/**
 * Fills a template but for the field's path, which is known only at each failure: the message is the pieces joined by
 * that path. One pass over the template alone, so that nothing put into it is ever read as a placeholder.
 */
export function fillTemplate(template: string, { label, validation, args, values: more }: Placeholders): string[] {
  const values = new Map<string, string | undefined>([
    ...Object.entries(more ?? {}),
    ['label', label],
    ['validation', validation],
    ['args', args.join(', ')],
    ['args.rest', args.slice(1).join(', ')],
    ...args.map((arg, index) => [`args.${index}`, arg] as const),
  ]);
  const valueOf = (placeholder: string): string | undefined => {
    const [, name = '', words] = /^([\w.]+) *\|(.*)$/.exec(placeholder) ?? [];
    return words !== undefined && values.has(name) ? inflect(words, values.get(name)).trim() : values.get(placeholder);
  };
  const pieces: string[] = [];
  let piece = '';
  template.split(/(\{\{ *[\w.]+ *(?:\|[^{}|]*\|[^{}|]*)?\}\})/).forEach((token, isPlaceholder) => {
    const name = isPlaceholder % 2 ? token.slice(2, -2).trim() : '';
    if (name === 'field' || (name === 'label' && label === undefined)) {
      pieces.push(piece);
      piece = '';
    } else {
      piece += valueOf(name) ?? token;
    }
  });
  return [...pieces, piece];
}
