import { hasStrays, withPlainGaps } from '../language/characters';
import type { JsonSchema } from '../language/json-schema';
import { unknownName } from '../language/problems';
import type { Explanation } from '../language/contexts';
import { isEmailAddress, isWebAddress, mayBeInUrl } from './addresses';
import { builtIn } from './built-in';
import { judgeProse, quoted } from './prose/judge';
import { declaredFormat, type Format } from './prose/read';

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A link that shares a page has a subject, and leaves the address to the reader. */
function isMailto(link: string): boolean {
  const [, addresses, query] = /^mailto:([^?]*)(?:\?(.*))?$/i.exec(link) ?? [];
  if (addresses === undefined || hasStrays(link) || /[<>]/.test(link)) return false;
  return addresses === '' ? Boolean(query) : decoded(addresses).split(/, ?/).every(isEmailAddress);
}

function isTel(link: string): boolean {
  const [, number = ''] =
    /^tel:(\(?\+?[\d ().\-/]{1,40})(?:[,;][\w=+.,;#*-]{1,80})?$/i.exec(withPlainGaps(decoded(link))) ?? [];
  return number.replace(/\D/g, '').length >= 3 && !number.startsWith('/');
}

const KINDS: Record<string, { test(link: string): boolean; example: string }> = {
  url: { test: (link) => isWebAddress(link, false), example: 'https://example.com/' },
  // A browser reads `//host` as another site. It reads `/\host` so too, and no address may have a backslash.
  path: { test: (link) => /^\/(?!\/)/.test(link) && mayBeInUrl(link), example: '/page' },
  anchor: { test: (link) => link.startsWith('#') && mayBeInUrl(link), example: '#section' },
  mailto: { test: isMailto, example: 'mailto:name@example.com?subject=' },
  tel: { test: isTel, example: 'tel:+1202555010' },
};

interface Links {
  kinds: (typeof KINDS)[string][];
  format: Format;
  /** The field has `rich_text`, so text is a document and not one link. */
  inText: boolean;
}

const isLink = (link: string, { kinds }: Links): boolean => kinds.some(({ test }) => test(link));

const isOneLink = (value: unknown, { inText }: Links): value is string => !inText && typeof value === 'string';

const everyLink = judgeProse(({ links }, allowed: Links): Explanation | undefined => {
  const index = links.findIndex((one) => !isLink(one, allowed));
  const wrong = links[index];
  if (wrong === undefined) return undefined;
  return { wording: 'inText', values: { item: quoted(wrong), position: String(index + 1) } };
});

export const link = builtIn({
  description:
    'A link of one of these kinds: `url`, `path`, `anchor`, `mailto` or `tel`, by default any. On rich text, every link in it.',
  usage: 'link:url,path',
  args: ['text*'],
  prepare(names: string[], field): Links {
    const known = Object.keys(KINDS);
    const wrong = names.find((name) => !known.includes(name));
    if (wrong !== undefined) throw unknownName('kind of link', wrong, known);
    const format = declaredFormat(field);
    const kinds = (names.length > 0 ? names : known).flatMap((name) => KINDS[name] ?? []);
    return { kinds, format: format ?? 'any', inText: format !== undefined };
  },
  // Any empty list would pass for blocks that have no links.
  test: (value, allowed) =>
    isOneLink(value, allowed)
      ? isLink(value, allowed)
      : (allowed.inText || !Array.isArray(value) || value.length > 0) && everyLink.test(value, allowed),
  explain: (value, allowed) => (isOneLink(value, allowed) ? undefined : everyLink.explain(value, allowed)),
  wording: (_, { kinds }) => (kinds.length < Object.keys(KINDS).length ? 'kind' : undefined),
  schema: (): JsonSchema => ({ type: ['string', 'array', 'object'] }),
  approximate: true,
  example: ({ kinds: [kind] }, { attempt }) => `${kind?.example}${attempt || ''}`,
});
