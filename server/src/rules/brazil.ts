import { withoutInvisible, withPlainGaps } from '../language/characters';
import type { Rule } from '../language/rule';
import { builtIn } from './built-in';
import { hasKeyword } from './text';

interface Document {
  /** The standard mask. */
  mask: RegExp;
  example: string;
  isValid(bare: string): boolean;
}

/** The area codes in use, as ranges by first digit. */
const AREA_CODE = '(?:1[1-9]|2[12478]|3[1-578]|4[1-9]|5[1345]|6[1-9]|7[134579]|8[1-9]|9[1-9])';
const PHONE_NUMBER = new RegExp(`^${AREA_CODE}(?:[2-8]|9[1-9])\\d{7}$`);

/** Modulo 11, with weights that rise from 2, right to left, and start over after `heaviest`. */
function hasCheckDigits(text: string, heaviest: number): boolean {
  if (/^(.)\1+$/.test(text)) return false;
  return [text.length - 2, text.length - 1].every((position) => {
    let sum = 0;
    for (let step = 0; step < position; step++) {
      sum += (text.charCodeAt(position - 1 - step) - 48) * (2 + (step % (heaviest - 1)));
    }
    return ((sum * 10) % 11) % 10 === Number(text[position]);
  });
}

const PHONE: Document = {
  mask: /^\(\d{2}\) ?\d{4,5}-\d{4}$/,
  example: '11987654321',
  isValid: (bare) => PHONE_NUMBER.test(bare),
};

const CEP: Document = { mask: /^\d{2}\.?\d{3}-\d{3}$/, example: '01310100', isValid: (bare) => /^\d{8}$/.test(bare) };

const CPF: Document = {
  mask: /^\d{3}\.\d{3}\.\d{3}-\d{2}$/,
  example: '12345678909',
  isValid: (bare) => /^\d{11}$/.test(bare) && hasCheckDigits(bare, 11),
};

const CNPJ: Document = {
  mask: /^[0-9A-Z]{2}\.[0-9A-Z]{3}\.[0-9A-Z]{3}\/[0-9A-Z]{4}-\d{2}$/,
  example: '12ABC34501DE35',
  isValid: (bare) => /^[0-9A-Z]{12}\d{2}$/.test(bare) && hasCheckDigits(bare, 9),
};

const MASK = /[\s().\-/]/g;

/** Removes the punctuation and spaces of a mask. A lone pasted dash stays, or the rules would skip it as blank. */
export const stripMask = (text: string): string =>
  withPlainGaps(withoutInvisible(text)).replace(MASK, '') || text.replace(MASK, '');

const brazilian = (name: string, what: string, ...documents: Document[]): Rule =>
  builtIn({
    description: `${what}, as a string without a mask; with \`masked\`, the standard mask is accepted too.`,
    usage: `${name}:masked`,
    args: ['text?'],
    reads: ['text'],
    prepare: ([arg]) => hasKeyword(arg, 'masked'),
    test: (value, masked) =>
      typeof value === 'string' &&
      documents.some(({ mask, isValid }) =>
        isValid(masked && mask.test(withPlainGaps(value)) ? stripMask(value) : value),
      ),
    schema: () => ({ type: 'string' }),
    approximate: true,
    example: (_, { attempt }) => documents[attempt % documents.length]?.example,
  });

export const brphone = brazilian('brphone', 'A Brazilian phone number with a real area code', PHONE);
export const cep = brazilian('cep', 'A CEP of 8 digits', CEP);
export const cpf = brazilian('cpf', 'A CPF with right check digits', CPF);
export const cnpj = brazilian('cnpj', 'A numeric or alphanumeric CNPJ with right check digits', CNPJ);
export const cpfj = brazilian('cpfj', 'A CPF or a CNPJ', CPF, CNPJ);
