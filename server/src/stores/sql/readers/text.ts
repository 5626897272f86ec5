import { trimmed, type Reading } from './reader';

export const textReading = (text: string): Reading => ({ value: text, key: text });

/** A column drops the white space that does not fit it, where it would refuse anything else. */
export function cutToFit(text: string, characters: number): string {
  if (text.length <= characters) return text;
  const all = [...text];
  return trimmed(all.slice(characters).join('')) === '' ? all.slice(0, characters).join('') : text;
}

/** From the 32 digits, with or without hyphens and braces. */
export function uuidReading(text: string): Reading {
  const digits = text.replace(/[{}-]/g, '').toLowerCase();
  return textReading(digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
}
