/** Well within what SQLite takes in one statement. */
const VALUES_PER_QUERY = 5000;

export function slicesOf<Item>(items: readonly Item[], size = VALUES_PER_QUERY): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

/** The rows of a query for each slice of the values. */
export async function readInSlices<Value, Row>(
  values: readonly Value[],
  read: (some: Value[]) => Promise<Row[]>,
): Promise<Row[]> {
  const found: Row[][] = [];
  for (const some of slicesOf(values)) found.push(await read(some));
  return found.flat();
}
