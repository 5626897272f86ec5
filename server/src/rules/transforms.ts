import { composed, trimText } from '../language/characters';
import { Mistake } from '../language/problems';
import type { Rule } from '../language/rule';
import { stripMask } from './brazil';
import { builtIn, flagRule } from './built-in';
import { sanitizer } from './indicative';
import { createSlug } from './slug';
import { tagStripper, withoutLinks } from './tags';

type TextChange = (text: string) => unknown;

/** A transform leaves a value of the wrong type for the rules to report. */
const changeText = (value: unknown, change: TextChange): unknown => (typeof value === 'string' ? change(value) : value);

const textTransform = (description: string, prepare: () => TextChange, { idempotent = false } = {}): Rule =>
  builtIn({ kind: 'transform', description, args: [], prepare, transform: changeText, change: 'text', idempotent });

const IDEMPOTENT = { idempotent: true };

const caseTransform = (description: string, change: (text: string, locale: string) => string): Rule =>
  builtIn({
    description,
    args: ['text?'],
    // Without a locale JavaScript would use the server's, where the lower case of `I` may not be `i`.
    prepare: ([locale = 'en']: [string?]): TextChange => {
      try {
        change('', Intl.NumberFormat(locale).resolvedOptions().locale);
      } catch {
        throw new Mistake(`"${locale}" is not a locale.`);
      }
      return (text) => change(text, locale);
    },
    kind: 'transform',
    transform: changeText,
    change: 'text',
    idempotent: true,
  });

export const trim = textTransform(
  'Removes white space and invisible characters from both ends.',
  () => trimText,
  IDEMPOTENT,
);

export const normalize = textTransform(
  'Changes to Unicode’s NFC, so that `u` with a combining `¨` is `ü`.',
  () => composed,
  IDEMPOTENT,
);

export const lowerCase = caseTransform(
  'Changes to lower case, by the rules of a locale if one is given.',
  (text, locale) => (locale === 'en' ? text.toLowerCase() : text.toLocaleLowerCase(locale)),
);

export const upperCase = caseTransform(
  'Changes to upper case, by the rules of a locale if one is given.',
  (text, locale) => (locale === 'en' ? text.toUpperCase() : text.toLocaleUpperCase(locale)),
);

export const escape = textTransform('Escapes `&`, `<`, `>` and quotes for HTML.', () => sanitizer('escape'));

export const slug = textTransform(
  'Makes a slug for an address. A letter with no ASCII spelling is kept.',
  () => createSlug(sanitizer('slug')),
  IDEMPOTENT,
);

/** Only the end of a word changes, and some of the library's patterns are quadratic in what comes before it. */
const inflect = (name: string) => (): TextChange => {
  const change = sanitizer(name);
  return (text) => text.slice(0, -100) + String(change(text.slice(-100)));
};

export const plural = textTransform('Makes an English word plural.', inflect('plural'));

export const singular = textTransform('Makes an English word singular.', inflect('singular'));

/** Text with more than one address, or with a name, would lose all that follows its first `+`. */
const ONE_ADDRESS = /^\s*[^\s@",;<>()]+@[^@]+$/;

export const normalizeEmail = textTransform(
  'Lower-cases an e-mail address and removes what its provider ignores, such as dots and `+tag` at Gmail.',
  () => {
    const normalize = require('validator/lib/normalizeEmail') as (text: string, options: object) => string | false;
    // At Yahoo, `shop-north` and `shop` are two people's addresses.
    const options = { yahoo_remove_subaddress: false };
    // The library gives `false` for some addresses. Those are left for `email` to judge.
    return (text) =>
      ONE_ADDRESS.test(text) ? normalize(text, options) || text : text.includes('@') ? text.toLowerCase() : text;
  },
  IDEMPOTENT,
);

export const stripTags = builtIn({
  description: 'Removes HTML tags, other than those named, and keeps the text. It is not a sanitizer against scripts.',
  usage: 'strip_tags:b,i',
  args: ['text*'],
  prepare: (allowed: string[]) => tagStripper(allowed.map((name) => name.toLowerCase())),
  kind: 'transform',
  transform: changeText,
  change: 'text',
});

export const stripLinks = textTransform('Replaces each HTML link by its text.', () => withoutLinks);

export const unmask = textTransform(
  'Removes the spaces, dots, dashes, slashes and parentheses of a mask.',
  () => stripMask,
  IDEMPOTENT,
);

export const split = builtIn({
  description: 'Splits a string at commas, or at this separator, into an array of trimmed items that are not empty.',
  usage: 'split:;',
  args: ['text*'],
  prepare: (args: string[]): TextChange => {
    // `split:,` reads as two empty arguments.
    const separator = args.join(',') || ',';
    return (text) => text.split(separator).flatMap((item) => trimText(item) || []);
  },
  kind: 'transform',
  transform: changeText,
  change: 'textToList',
  idempotent: true,
});

const fallback = builtIn({
  description: 'Gives an absent field this value: JSON, or else text.',
  usage: 'default:25',
  args: ['text'],
  blanks: 'all',
  verbatim: 'json',
  prepare([written]): () => unknown {
    let value: unknown;
    try {
      value = JSON.parse(written);
    } catch {
      value = written;
    }
    // No two requests may share an array or an object.
    return typeof value === 'object' && value !== null ? (): unknown => JSON.parse(written) : () => value;
  },
  kind: 'transform',
  transform: (value, create) => (value === undefined ? create() : value),
  change: 'absent',
  idempotent: true,
});
export { fallback as default };

export const alias = builtIn({
  description: 'When the field is absent, renames this key to it.',
  usage: 'alias:e_mail',
  args: ['text+'],
  kind: 'flag',
  flag: 'alias',
});

export const omit = flagRule('omit', 'Removes the field from the output, once it has been validated.');
