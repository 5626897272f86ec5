/** A store over arrays of rows, for testing the engine. `queries` records each call of `has`. */
export function memoryStore(tables, kinds = {}) {
  const queries = [];
  const model = (name) => ({
    name,
    kind: kinds[name],
    columns: Object.keys(tables[name][0]),
    async has(column, probes) {
      queries.push({ name, column, probes });
      return probes.map(({ value, scope, except }) =>
        tables[name].some(
          (row) =>
            Object.entries({ ...scope, [column]: value }).every(([key, wanted]) => row[key] === wanted) &&
            !(except && (except.id === undefined || String(except.id) === String(row.id))),
        ),
      );
    },
    read: async ({ id }) => tables[name].find((row) => String(row.id) === String(id)),
    violates: (error, column) => error?.column === column,
  });
  return {
    queries,
    model: (name) => (Object.hasOwn(tables, name) ? model(name) : undefined),
    modelNames: () => Object.keys(tables),
  };
}
