/** The rules that an attribute's name and type suggest. No stored value is looked at, so none can shape a rule. */
import { isStrapiKey, type Attribute, type Schema } from '../content/schema';
import { richTextOf } from '../content/schema/typing';
import type { Proposal } from './proposal';

interface Field extends Attribute {
  key: string;
  /** The words of the key, in lower case and with spaces between them. */
  words: string;
  regex?: string;
  min?: number | string;
  max?: number | string;
  allowedTypes?: string[];
}

const TEXT = ['string', 'text'];
const NUMBERS = ['integer', 'biginteger', 'float', 'decimal'];
const DATES = ['date', 'datetime'];

/** The last word says what a value is: `contactEmail` is an address, and `emailSubject` is not. */
const endingIn = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})(?: \\d+)?$`);

/** The first that matches counts. A `text` that is named for an e-mail is more likely its body. */
const FORMATS: [name: RegExp, rule: string, types: string[]][] = [
  [endingIn('e ?mail(?: address)?'), 'email', ['string']],
  [endingIn('(?:web ?site|home ?page)(?: url| link)|web ?site'), 'url', TEXT],
  [endingIn('url|href|link'), 'link', TEXT],
  [endingIn('slug'), 'alpha_dash:unicode', ['string']],
  [endingIn('hex colou?r|colou?r hex'), 'hex_color', ['string']],
  [endingIn('time ?zone'), 'timezone', ['string']],
  [endingIn('ip(?: address)?'), 'ip', ['string']],
  [endingIn('iban'), 'iban', ['string']],
  [endingIn('uuid'), 'uuid', ['string']],
  [endingIn('birth ?(?:date|day)|date of birth|dob'), 'before:now', DATES],
];

/** Each limit follows from what the word means. */
const RANGES: [name: RegExp, least: number, most?: number][] = [
  [endingIn('lat|latitude'), -90, 90],
  [endingIn('lng|lon|longitude'), -180, 180],
  [/^(?:percent|percentage)$|(?:discount|progress|tax|vat) percent(?:age)?$/, 0, 100],
  [endingIn('price|cost|fee|salary|quantity|qty|stock|count|capacity|seats|age|duration|width|height'), 0],
];

/** The word for the upper end of a range, and those for its lower end. */
const DATE_ENDS = new Map([
  ['end', ['start', 'begin']],
  ['ends', ['starts', 'begins']],
  ['ended', ['started']],
  ['finish', ['start']],
  ['finished', ['started']],
  ['to', ['from']],
  ['until', ['from', 'since']],
  ['out', ['in']],
  ['checkout', ['checkin']],
  ['closes', ['opens']],
  ['closed', ['opened']],
]);
const NUMBER_ENDS = new Map([
  ['max', ['min']],
  ['maximum', ['minimum']],
]);

const SLUG = /^(?:url )?slug$/;
const IMAGE = endingIn('(?:image|photo|picture|avatar|logo|icon|favicon|thumbnail)s?|cover');

const wordsOf = (key: string): string =>
  (key.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+/gu) ?? []).join(' ').toLowerCase();

/** What an entry is known by, and the one thing that a component holds. */
function presence(field: Field, fields: readonly Field[], { uid }: Schema, isComponent: boolean): string[] {
  const { words, type } = field;
  if (field.required) return [];
  if (isComponent) {
    const isContent = TEXT.includes(type) || type === 'media' || richTextOf(field) !== undefined;
    return isContent && fields.length === 1 ? ['required'] : [];
  }
  // A plugin's own code writes its entries, and knows nothing of the attributes that the app has added.
  if (!uid.startsWith('api::') || (type !== 'string' && type !== 'uid')) return [];
  const title = fields.some((other) => other.words === 'title') ? 'title' : 'name';
  return words === title || SLUG.test(words) ? ['required'] : [];
}

function format(field: Field): string[] {
  if (richTextOf(field)) return ['link'];
  // A pattern in the schema, or a plugin's input, already says what form the value has.
  if (field.regex || field.customField) return [];
  const found = FORMATS.find(([name, , types]) => types.includes(field.type) && name.test(field.words));
  return found ? [found[1]] : [];
}

function range({ type, words, min, max }: Field): string[] {
  const [, least, most] = (NUMBERS.includes(type) && RANGES.find(([pattern]) => pattern.test(words))) || [];
  const [needsLeast, needsMost] = [least !== undefined && min === undefined, most !== undefined && max === undefined];
  if (needsLeast && needsMost) return [`range:${least},${most}`];
  if (needsMost) return [`lte:${most}`];
  return needsLeast ? [`gte:${least}`] : [];
}

/** `endDate` is not before `startDate`, and `maxGuests` is not below `minGuests`. */
function order(field: Field, fields: readonly Field[]): string[] {
  const isDate = DATES.includes(field.type);
  if (!isDate && !NUMBERS.includes(field.type)) return [];
  const starts = field.words
    .split(' ')
    .flatMap((word, at, all) =>
      ((isDate ? DATE_ENDS : NUMBER_ENDS).get(word) ?? []).map((start) =>
        [...all.slice(0, at), start, ...all.slice(at + 1)].join(' '),
      ),
    );
  // A date alone is the start of its day, so it would be before a time on that day.
  const start = fields.find((other) => other.type === field.type && starts.includes(other.words));
  return start && isNameable(start.key) ? [`${isDate ? 'after_or_equal' : 'gte'}:${start.key}`] : [];
}

function image({ type, words, allowedTypes }: Field): string[] {
  const takesImagesAndMore = !allowedTypes || (allowedTypes.includes('images') && allowedTypes.length > 1);
  return type === 'media' && IMAGE.test(words) && takesImagesAndMore ? ['file:image'] : [];
}

/** In a validator, a dot, a star or a comma in a name means something else, and so do three whole names. */
export const isNameable = (key: string): boolean =>
  /^[\p{L}\p{M}\p{N}_$-]+(?: [\p{L}\p{M}\p{N}_$-]+)*$/u.test(key) && !['_ctx', '_previous', '__proto__'].includes(key);

export function proposalsFor(schema: Schema, isComponent: boolean): Proposal[] {
  const fields = Object.entries(schema.attributes)
    .filter(([key]) => !isStrapiKey(schema, key))
    .map(([key, attribute]): Field => ({ ...attribute, key, words: wordsOf(key) }));
  return fields.flatMap((field) =>
    [
      ...presence(field, fields, schema, isComponent),
      ...format(field),
      ...range(field),
      ...order(field, fields),
      ...image(field),
    ].map((rule) => ({ uid: schema.uid, field: field.key, rule })),
  );
}
