/** The rules for what ends in a host name. */
import { isIPv4 } from 'net';
import { domainToASCII, domainToUnicode, URL } from 'url';
import { hasStrays } from '../language/characters';
import { textMatching } from '../language/json-schema';
import { unknownName } from '../language/problems';
import { builtIn } from './built-in';
import { hasKeyword } from './text';

const LONGEST_LABEL = 63;
const LONGEST_HOST = 253;
const LONGEST_ADDRESS = 254;
/** Converting a name to ASCII takes quadratic time, and no name that is written longer comes out short enough. */
const LONGEST_WRITTEN_HOST = 2048;

const TOP_LEVEL_DOMAIN = /^(?:[a-z]{2,}|xn--[a-z0-9-]+)$/i;
const STRAY_HYPHEN = /(?:^|\.)-|-(?:\.|$)/;

// The HTML standard's definition of a valid e-mail address.
const EMAIL = /^[\w.!#$%&'*+/=?^`{|}~-]+@[a-zA-Z0-9]+(?:(?:\.|-+)[a-zA-Z0-9]+)*$/;

/** Apart from the pattern, where a count makes every address slower, though only a long one can fail it. */
const hasShortLabels = (address: string): boolean =>
  address
    .slice(address.indexOf('@') + 1)
    .split('.')
    .every((label) => label.length <= LONGEST_LABEL);

const isWellFormed = (address: string): boolean =>
  EMAIL.test(address) && (address.length <= LONGEST_LABEL || hasShortLabels(address));

function hasTopLevelDomain(address: string): boolean {
  const dot = address.lastIndexOf('.');
  return dot > address.indexOf('@') && TOP_LEVEL_DOMAIN.test(address.slice(dot + 1));
}

const isStrict = (address: string): boolean =>
  address.length <= LONGEST_ADDRESS && address[0] !== '.' && !address.includes('..') && !address.includes('.@');

/** Persian and the Indic scripts are spelt with the two joiners. */
const LETTER = /[\p{L}\p{M}\p{Nd}]|\u200c|\u200d/gu;

/** An ASCII address that is well-formed exactly if this one is. */
function asAscii(address: string): string {
  if (!/[^\0-\x7f]/.test(address)) return address;
  const at = address.indexOf('@') + 1;
  const domain = address.slice(at);
  const plain = address.replace(LETTER, 'a');
  if (!EMAIL.test(plain) || hasStrays(address) || domain.length > LONGEST_WRITTEN_HOST) return '';
  return plain.slice(0, plain.indexOf('@') + 1) + domainToASCII(domain);
}

function isEmail(text: string, { tld, strict, unicode }: Record<'tld' | 'strict' | 'unicode', boolean>): boolean {
  if (strict && !isStrict(text)) return false;
  const address = unicode ? asAscii(text) : text;
  return isWellFormed(address) && (!tld || hasTopLevelDomain(address));
}

/** As `email:unicode`. */
export const isEmailAddress = (text: string): boolean => isEmail(text, { tld: false, strict: false, unicode: true });

const EMAIL_KEYWORDS = ['tld', 'strict', 'unicode'];

export const email = builtIn({
  description:
    'An e-mail address, as browsers define it. `tld` asks for a top-level domain; `strict` for that, no stray dots and at most 254 characters; `unicode` allows letters of any script.',
  usage: 'email:strict',
  args: ['text*'],
  format: 'text',
  prepare(keywords: string[]) {
    const wrong = keywords.find((keyword) => !EMAIL_KEYWORDS.includes(keyword));
    if (wrong !== undefined) throw unknownName('argument', wrong, EMAIL_KEYWORDS);
    const strict = keywords.includes('strict');
    return {
      tld: strict || keywords.includes('tld'),
      strict,
      unicode: keywords.includes('unicode'),
      isBare: keywords.length === 0,
    };
  },
  test: (value, keywords) =>
    typeof value === 'string' && (keywords.isBare ? isWellFormed(value) : isEmail(value, keywords)),
  // Not `format: email`, under which validators refuse addresses that browsers accept, such as `a@b`.
  schema: ({ strict, unicode }) => ({
    ...textMatching(unicode ? '^[^@\\s]+@[^@\\s]+$' : EMAIL.source),
    ...(strict && { maxLength: LONGEST_ADDRESS }),
  }),
  approximate: true,
  example: (_, { value }) => `${/^[\w.-]+/.exec(String(value))?.[0] ?? 'name'}@example.com`,
});

/** The parser would drop or mend these, and the text that is stored would still hold them. */
export const mayBeInUrl = (text: string): boolean => !/[\p{White_Space}<>"\\^`]/u.test(text) && !hasStrays(text);

/** Most addresses. Each is well-formed and has a short host, so the parser need not be asked. */
const PLAIN_URL =
  /^https?:\/\/(?=[^/?#]{1,63}(?:[/?#]|$))(?:[a-z\d]+(?:-[a-z\d]+)*\.)+[a-z]{2,}(?::[1-5]?\d{1,4})?(?:[/?#][!#-;=?-[\]_a-~]*)?$/;

/** Takes the parser's ASCII form. `_` is in no standard, but is in the names of real sites. */
function isHostName(hostname: string): boolean {
  const name = hostname.replace(/\.$/, '');
  const labels = name.split('.');
  return (
    name.length <= LONGEST_HOST &&
    labels.every((label) => label.length <= LONGEST_LABEL && /^[\w-]+$/.test(label)) &&
    (labels.length > 1 ? TOP_LEVEL_DOMAIN.test(labels[labels.length - 1] ?? '') : name === 'localhost') &&
    !STRAY_HYPHEN.test(name.includes('xn--') ? domainToUnicode(name) : name)
  );
}

function isUrl(text: string, takesIp: boolean): boolean {
  const authority = /^https?:\/\/([^/?#]+)/i.exec(text)?.[1];
  if (authority === undefined || !mayBeInUrl(text)) return false;
  // The parser takes any user, path, query and fragment.
  const written = authority.slice(authority.lastIndexOf('@') + 1);
  if (written.length > LONGEST_WRITTEN_HOST) return false;
  try {
    const { hostname } = new URL(`http://${written}`);
    if (hostname.startsWith('[')) return takesIp;
    // The parser also reads `0x7f.1` and `2130706433` as addresses, which few people would.
    return isIPv4(hostname) ? takesIp && written.split(':')[0] === hostname : isHostName(hostname);
  } catch {
    return false;
  }
}

export const isWebAddress = (text: string, takesIp: boolean): boolean => PLAIN_URL.test(text) || isUrl(text, takesIp);

export const url = builtIn({
  description:
    'An `http` or `https` address on a domain name in any script or on `localhost`; with `ip`, on an IP address too.',
  usage: 'url:ip',
  args: ['text?'],
  format: 'text',
  prepare: ([arg]) => hasKeyword(arg, 'ip'),
  test: (value, takesIp) => typeof value === 'string' && isWebAddress(value, takesIp),
  schema: () => textMatching('^[Hh][Tt][Tt][Pp][Ss]?://'),
  approximate: true,
  example: (_, { attempt }) => `https://example.com/${attempt || ''}`,
});
