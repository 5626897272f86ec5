import type { CountryCode } from 'libphonenumber-js/min';
import { withPlainGaps } from '../language/characters';
import { textMatching } from '../language/json-schema';
import { Mistake } from '../language/problems';
import { builtIn } from './built-in';
import { matches } from './text';

type Phones = typeof import('libphonenumber-js/min');

/** Loaded by the first validator that needs it. */
const library = (): Phones => require('libphonenumber-js/min') as Phones;

const E164 = /^\+[1-9]\d{1,14}$/;

export const e164 = builtIn({
  description: '`+`, then digits only, of a possible length for the country code.',
  args: [],
  reads: ['text'],
  lint: { lengths: () => [3, 16] },
  prepare: library,
  test(value, phones) {
    if (!matches(value, E164)) return false;
    // The library forgives a national prefix after the country code, which E.164 does not have.
    const parsed = phones.parsePhoneNumberFromString(value as string);
    return parsed !== undefined && parsed.number === value && parsed.isPossible();
  },
  schema: () => textMatching(E164.source),
  approximate: true,
  example: (_, { attempt }) => `+${12025550100 + attempt}`,
});

/** The library would also pick a number out of a sentence. */
const WRITTEN_NUMBER = /^\(?\+?[\d(][\d\p{Zs}\p{Dash}()./]{1,30}\d$/u;

function readCountry(text: string, phones: Phones): CountryCode {
  const country = text.toUpperCase();
  if (phones.isSupportedCountry(country)) return country;
  throw new Mistake(`"${text}" is not the ISO 3166 code of a country.`, country === 'UK' ? 'GB' : undefined);
}

export const phone = builtIn({
  description: 'A possible phone number of one of these countries, in national or international form.',
  usage: 'phone:US',
  args: ['text+'],
  reads: ['text'],
  prepare(texts) {
    const phones = library();
    return { phones, countries: texts.map((text) => readCountry(text, phones)) };
  },
  test: (value, { phones, countries }) =>
    matches(value, WRITTEN_NUMBER) &&
    countries.some((country) => {
      const parsed = phones.parsePhoneNumberFromString(withPlainGaps(value as string).replace(/^\(\+/, '+('), country);
      return parsed?.countryCallingCode === phones.getCountryCallingCode(country) && parsed.isPossible();
    }),
  // Not every reader of a schema knows Unicode's properties.
  schema: () => textMatching('^[(+\\d][^a-zA-Z]{1,32}\\d$'),
  approximate: true,
  example({ phones, countries: [country = 'US'] }, { attempt }) {
    const examples = require('libphonenumber-js/mobile/examples') as Parameters<Phones['getExampleNumber']>[1];
    const number = phones.getExampleNumber(country, examples)?.number;
    return number && `+${Number(number) + attempt}`;
  },
});
