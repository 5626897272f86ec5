import { distance } from 'fastest-levenshtein';

export const camelCase = (name: string): string =>
  name.includes('_') ? name.replace(/_([a-z0-9])/g, (_, next: string) => next.toUpperCase()) : name;

export const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

const MOST_SLIPS = 3;

const plain = (name: string): string => name.toLowerCase().replace(/[_-]/g, '');

const sorted = (text: string): string => [...text].sort().join('');

/** Letters in the wrong order are one slip for each two. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits > 1 && a.length === b.length && sorted(a) === sorted(b) ? Math.ceil(edits / 2) : edits;
}

/** The segments that two dot paths or routes start with say nothing of how alike they are. */
function lengthPast(name: string, candidate: string): number {
  let start = 0;
  for (let at = 0; at < name.length && name[at] === candidate[at]; at++)
    if ('./'.includes(name.charAt(at))) start = at + 1;
  return name.length - start;
}

/** The candidate that `name` is most likely a misspelling of, unless that takes more than a slip in four letters. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const written = plain(name);
  let best: string | undefined;
  let fewest = MOST_SLIPS + 1;
  for (const candidate of candidates) {
    const slips = slipsBetween(written, plain(candidate));
    const isNear = slips <= Math.max(1, Math.floor((lengthPast(written, plain(candidate)) + 1) / 4));
    if (isNear && slips < fewest) [best, fewest] = [candidate, slips];
  }
  return best;
}
