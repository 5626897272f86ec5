const columns = ['email', 'username', 'slug', 'code', 'category', 'title', 'name'];

/** Every model is there, and holds no record. */
export const store = {
  model: (name) => ({ name, columns, read: async () => undefined, has: async (_, probes) => probes.map(() => false) }),
};
