const languageOf = (tag: string): string => tag.toLowerCase().replace(/[-_].*/s, '');

/** The offered locale that serves `tag`: itself, else its language, else another region of that language. */
export function matchLocale(tag: string, offered: readonly string[]): string | undefined {
  const language = languageOf(tag);
  return (
    offered.find((locale) => locale.toLowerCase() === tag.toLowerCase()) ??
    offered.find((locale) => locale.toLowerCase() === language) ??
    offered.find((locale) => languageOf(locale) === language)
  );
}

const MOST_RANGES = 32;

/** The offered locale that an `Accept-Language` header prefers, if it accepts any. */
export function negotiate(header: string, offered: readonly string[]): string | undefined {
  const ranges = header.split(',', MOST_RANGES).map((range) => {
    const [tag = '', ...parameters] = range.split(';').map((piece) => piece.trim());
    const quality = parameters.find((parameter) => /^q=/i.test(parameter));
    return { tag: tag.toLowerCase(), quality: quality === undefined ? 1 : Number(quality.slice(2)) || 0 };
  });
  const isRefused = (locale: string): boolean =>
    ranges.some(({ tag, quality }) => quality <= 0 && tag === locale.toLowerCase());
  const acceptable = offered.filter((locale) => !isRefused(locale));

  for (const { tag } of ranges.filter(({ quality }) => quality > 0).sort((a, b) => b.quality - a.quality)) {
    const locale = tag === '*' ? acceptable[0] : matchLocale(tag, acceptable);
    if (locale) return locale;
  }
  return undefined;
}
