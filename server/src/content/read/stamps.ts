/** Tells whether rows have been written since they were read. Strapi sets `updatedAt` with every write, of a link too. */

export interface Stamp {
  id?: unknown;
  updatedAt?: unknown;
  locale?: unknown;
}

/** A driver gives a date or milliseconds where Strapi gives text. */
const textOf = (rows: readonly Stamp[]): string =>
  rows
    .map(({ id, updatedAt }) => `${String(id)} ${new Date((updatedAt ?? 0) as string).getTime()}`)
    .sort()
    .join();

export const sameStamps = (some: readonly Stamp[], others: readonly Stamp[]): boolean =>
  textOf(some) === textOf(others);
