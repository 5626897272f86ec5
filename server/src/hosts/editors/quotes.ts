/** A custom rule sees the whole entry, and need not declare what it reads. So its own words are searched for what is hidden. */
import type { Finding } from '../../engine/finding';
import { isObject } from '../../language/values';

/** A shorter text, such as `1` or `no`, is a part of many words, so it counts only as a word of its own. */
const SHORTEST_PART = 4;

const wordsOf = (text: string): string[] => text.split(/[^\p{L}\p{N}]+/u);

/** Every key and value in a value, in lower case. */
function textsIn(root: unknown): string[] {
  const [texts, values] = [[] as string[], [root]];
  while (values.length > 0) {
    const value = values.pop();
    if (Array.isArray(value)) for (const item of value) values.push(item);
    else if (isObject(value) && !(value instanceof Date)) for (const pair of Object.entries(value)) values.push(pair);
    else if (value !== undefined && value !== null && value !== '') texts.push(String(value).toLowerCase());
  }
  return texts;
}

/** Whether what the rule said as it failed holds one of these values, or a part of one that is not in its own value. */
export function quotesAny({ rule, value }: Finding, hidden: readonly { value: unknown }[]): boolean {
  const { text, explanation } = rule.details;
  if (hidden.length === 0 || (text === undefined && explanation === undefined)) return false;
  const values = textsIn(Object.values(explanation?.values ?? {}));
  const said = [...textsIn([text, rule.check?.message]), ...values].join(' ');
  const [words, own] = [new Set(wordsOf(said)), textsIn(value)];
  const parts = values.filter((part) => part.length >= SHORTEST_PART && !own.some((one) => one.includes(part)));
  return textsIn(hidden.map((field) => field.value)).some(
    (secret) =>
      (secret.length < SHORTEST_PART ? words.has(secret) : said.includes(secret)) ||
      parts.some((part) => secret.includes(part)),
  );
}
