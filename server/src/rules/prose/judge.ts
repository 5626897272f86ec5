/** What the rules about rich text share. */
import type { Explanation } from '../../language/contexts';
import { LIMITS, OverLimit, type Prose } from './prose';
import { proseOf, readRichText, type Format } from './read';

const LONGEST_QUOTE = 80;

/** The start of a heading or of an address, by which an editor can find it. An image's address may be its whole data. */
export const quoted = (text: string): string =>
  text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE).replace(/[\ud800-\udbff]$/, '')}…` : text;

/** A failure that has only its rule's usual message. */
export const USUAL: Explanation = {};

/** The `test` and the `explain` of a rule that finds the first flaw of rich text. What cannot be read fails it. */
export function judgeProse<Params extends { format: Format }>(
  flawOf: (prose: Prose, params: Params) => Explanation | undefined,
) {
  return {
    test(value: unknown, params: Params): boolean {
      const prose = proseOf(value, params.format);
      return prose !== undefined && flawOf(prose, params) === undefined;
    },
    explain(value: unknown, params: Params): Explanation | undefined {
      const reading = readRichText(value, params.format);
      if (!(reading instanceof OverLimit)) return reading && flawOf(reading, params);
      return { isLimit: true, wording: `text.${reading.limit}`, values: { most: String(LIMITS[reading.limit]) } };
    },
  };
}
