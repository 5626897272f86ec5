const subtagsOf = (tag: string): string[] => tag.toLowerCase().split(/[-_]/, 8);

/** Whether `locale` is `range`, or a more exact form of it. */
const isWithin = (locale: string, range: readonly string[]): boolean => {
  const subtags = subtagsOf(locale);
  return range.every((subtag, index) => subtag === subtags[index]);
};

/** The script that a locale is written in, whether or not its tag names one: `zh-TW` is in `Hant`. */
function scriptOf(tag: string): string | undefined {
  const { Locale } = Intl as unknown as { Locale: new (tag: string) => { maximize(): { script?: string } } };
  try {
    return new Locale(subtagsOf(tag).join('-')).maximize().script;
  } catch {
    return undefined;
  }
}

/**
 * The offered locale that serves `tag`. As in RFC 4647's lookup, that is the tag less as few of its last subtags as
 * may be. Failing that it is another region of the language. One in the tag's script comes before any other.
 */
export function matchLocale(tag: string, offered: readonly string[]): string | undefined {
  const subtags = subtagsOf(tag);
  const related = offered.filter((locale) => isWithin(locale, subtags.slice(0, 1)));
  if (related.length < 2) return related[0];

  const shortened = related
    .filter((locale) => isWithin(tag, subtagsOf(locale)))
    .sort((a, b) => subtagsOf(b).length - subtagsOf(a).length);
  if (shortened.length > 0) return shortened[0];
  const script = scriptOf(tag);
  return related.find((locale) => scriptOf(locale) === script) ?? related[0];
}

const MOST_RANGES = 32;

/** The offered locale that an `Accept-Language` header prefers, if it accepts any. */
export function negotiate(header: string, offered: readonly string[]): string | undefined {
  const ranges = header.split(',', MOST_RANGES).map((range) => {
    const [tag = '', ...parameters] = range.split(';').map((piece) => piece.trim());
    const quality = parameters.find((parameter) => /^q=/i.test(parameter));
    return { tag, subtags: subtagsOf(tag), quality: quality === undefined ? 1 : Number(quality.slice(2)) || 0 };
  });
  // The most exact range that covers a locale decides, so `pt;q=0` refuses `pt-BR` unless that is asked for.
  const isRefused = (locale: string): boolean => {
    const covering = ranges.filter(({ subtags }) => isWithin(locale, subtags));
    const longest = Math.max(...covering.map(({ subtags }) => subtags.length));
    return covering.some(({ subtags, quality }) => subtags.length === longest && quality <= 0);
  };
  const acceptable = ranges.some(({ quality }) => quality <= 0) ? offered.filter((one) => !isRefused(one)) : offered;

  for (const { tag } of ranges.filter(({ quality }) => quality > 0).sort((a, b) => b.quality - a.quality)) {
    const locale = tag === '*' ? acceptable[0] : matchLocale(tag, acceptable);
    if (locale) return locale;
  }
  return undefined;
}
