import { camelCase } from '../language/names';
import type { Context, Text } from '../language/contexts';
import { own } from '../language/values';
import { de, deKeywords } from './catalogues/de';
import { PHRASES, type Phrases } from './catalogues/editors';
import { en, enKeywords } from './catalogues/en';
import { es, esKeywords } from './catalogues/es';
import { fr, frKeywords } from './catalogues/fr';
import { ptBR, ptBRKeywords } from './catalogues/pt-BR';
import { matchLocale, negotiate } from './locales';
import { inflect } from './template';

/** Rule name to message template. */
export type Catalogue = Readonly<Record<string, string>>;

export const CATALOGUES: Readonly<Record<string, Catalogue>> = {
  en,
  'pt-BR': ptBR,
  es,
  fr,
  de,
  indicative: { '*': '{{validation}} validation failed on {{field}}' },
};

const KEYWORDS: Readonly<Record<string, Catalogue>> = {
  en: enKeywords,
  'pt-BR': ptBRKeywords,
  es: esKeywords,
  fr: frKeywords,
  de: deKeywords,
};

/** An app that has its own `*` in one of these wrote its catalogue when none shipped, and keeps it as it is. */
const REPLACEABLE: readonly (Catalogue | undefined)[] = [fr, de];

function forLocale<T>(byLocale: Readonly<Record<string, T>>, locale: string): T | undefined {
  const key = matchLocale(locale, Object.keys(byLocale));
  return key === undefined ? undefined : byLocale[key];
}

const entry = (catalogue: Catalogue | undefined, key: string): string | undefined =>
  own(catalogue, key) as string | undefined;

/** Chooses a request's locale, and finds the texts for it. */
export class Messages {
  readonly defaultLocale: string;
  private readonly overrides: Record<string, Catalogue>;

  constructor(
    readonly locales: readonly string[] = ['en'],
    overrides: Readonly<Record<string, Catalogue>> = {},
  ) {
    this.defaultLocale = locales[0] ?? 'en';
    const byCamelCase = (catalogue: Catalogue): Catalogue =>
      Object.fromEntries(Object.entries(catalogue).map(([name, text]) => [camelCase(name), text]));
    this.overrides = Object.fromEntries(Object.entries(overrides).map(([tag, texts]) => [tag, byCamelCase(texts)]));
  }

  choose({ locale, headers }: Context): string {
    if (typeof locale === 'string' && locale !== '') return locale;
    const header = this.locales.length > 1 ? own(headers, 'accept-language') : undefined;
    return (typeof header === 'string' && negotiate(header, this.locales)) || this.defaultLocale;
  }

  /** Whether there are messages in this locale, shipped or the app's own. */
  has(locale: string): boolean {
    return (forLocale(this.overrides, locale) ?? forLocale(CATALOGUES, locale)) !== undefined;
  }

  /** What the admin panel says in this locale. The option `messages` has each under a key such as `editor.checks`. */
  phrases(locale: string): Phrases {
    const inLocale = (tag: string, key: string): string | undefined =>
      entry(forLocale(this.overrides, tag), `editor.${key}`) ?? entry(forLocale(PHRASES, tag), key);
    const phrases = { ...PHRASES.en };
    for (const key of Object.keys(phrases) as (keyof Phrases)[]) {
      phrases[key] = inLocale(locale, key) ?? inLocale(this.defaultLocale, key) ?? inLocale('en', key) ?? phrases[key];
    }
    return phrases;
  }

  /** A text in this locale, else in the default one, else in English. */
  pick(text: Text | undefined, locale: string): string | undefined {
    if (typeof text !== 'object') return text;
    return forLocale(text, locale) ?? forLocale(text, this.defaultLocale) ?? forLocale(text, 'en');
  }

  /** The template of a rule that has no message on its field. `ownMessage` is a custom rule's. */
  template(name: string, wording: string | undefined, ownMessage: Text | undefined, locale: string): string {
    const find = (catalogue?: Catalogue): string | undefined =>
      (wording && entry(catalogue, `${name}.${wording}`)) ?? entry(catalogue, name);
    const generic = (tag: string): string | undefined =>
      entry(forLocale(this.overrides, tag), '*') ?? entry(forLocale(CATALOGUES, tag), '*');
    const shipped = (tag: string): Catalogue | undefined => {
      const catalogue = forLocale(CATALOGUES, tag);
      return REPLACEABLE.includes(catalogue) && entry(forLocale(this.overrides, tag), '*') ? undefined : catalogue;
    };
    const inLocale = (tag: string): string | undefined =>
      find(forLocale(this.overrides, tag)) ?? this.pick(ownMessage, tag) ?? find(shipped(tag)) ?? generic(tag);
    return inLocale(locale) ?? inLocale(this.defaultLocale) ?? inLocale('en') ?? en['*'];
  }

  /** `count` is the argument before it, as in `1,days`. */
  keyword(word: string, locale: string, count?: string): string {
    const keywords = forLocale(KEYWORDS, locale) ?? enKeywords;
    const [name = '', value] = word.split('=').map((part) => part.trim());
    // An option, such as `min_width=800`, has its phrase under `minWidth=`.
    if (value !== undefined) return entry(keywords, `${camelCase(name)}=`)?.replace('{{value}}', () => value) ?? word;
    const words = entry(keywords, word.toLowerCase());
    return words === undefined ? word : inflect(words, count);
  }
}
