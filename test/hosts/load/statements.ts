/** What a write under `enforce` costs in statements, and that an update which reads nothing gets the same verdict. */
import { attempt, call } from './app';

export function describeStatements(app, version) {
  const on5 = (...args) => version !== 4 && test(...args);
  const lock = version === 4 ? 0 : 1;
  const topics = [];
  let slugs = 0;

  const dataOf = (more = {}) => ({ title: 'A post', slug: `post-${++slugs}`, topic: topics[0], ...more });
  const newPost = (more?) => call(app(), 'unchecked', 'create', 'post', dataOf(more));

  /** The statements that `write` makes beyond those that it makes unchecked. It gives the arguments of one call. */
  async function added(write) {
    const count = async (...through) => call(app(), ...through, 'statementsOf', ...(await write()));
    // The first lookup also reads the catalog.
    await count();
    return (await count()) - (await count('unchecked'));
  }
  const addedToUpdate = (dataFor) => added(async () => ['update', 'post', await newPost(), dataFor()]);

  describe('statements', () => {
    beforeAll(async () => {
      while (topics.length < 5) topics.push(await call(app(), 'create', 'topic', {}));
      for (const key of topics) await call(app(), 'publish', 'topic', key);
    });

    test('a create adds its lookup', async () => {
      expect(await added(() => ['create', 'post', dataOf()])).toBe(1);
    });

    test.each([
      ['none for a column whose rules read nothing else', () => ({ title: 'Changed' }), 0],
      ['a read for a value that a transform changes', () => ({ title: ' Changed ' }), 1],
      ['a read and the lock for a column that is compared with another', () => ({ ends: 5 }), 1 + lock],
      ['a read, the lookup and the lock for a unique value', () => ({ slug: `post-${++slugs}` }), 2 + lock],
      ['a read of the entry and of its link for a relation', () => ({ topic: topics[1] }), 2],
      ['a read of the entry and its components, and the lock, for those', () => ({ parts: [] }), 2 + lock],
    ])('an update adds %s', async (_, dataFor, count) => {
      expect(await addedToUpdate(dataFor)).toBe(count);
    });

    on5('publishing asks once which targets are published, however many fields link to them', async () => {
      const parts = topics.map((topic) => ({ topic }));
      // The entry, its link, its components and their links, then the targets, the lookup and the lock.
      expect(await added(async () => ['publish', 'post', await newPost({ parts })])).toBe(7);
    });
  });

  describe('an update of independent columns', () => {
    const titleAfter = async (stored, title) => {
      const key = await newPost({ title: stored });
      const outcome = await attempt(app(), 'update', 'post', key, { title });
      return [outcome, (await call(app(), 'rows', 'post', key))[0].title];
    };

    test.each([
      ['A post', 'Changed', 'written', 'Changed'],
      ['A post', ' Changed ', 'written', 'Changed'],
      [' Untidy ', ' Untidy ', 'written', ' Untidy '],
      ['A post', 'No', 'title/min', 'A post'],
      ['No', 'No', 'written', 'No'],
    ])('with %j stored and %j sent is %s', async (stored, sent, ...expected) => {
      expect(await titleAfter(stored, sent)).toEqual(expected);
    });

    test('may not clear a required field of a published entry', async () => {
      const key = await newPost();
      await call(app(), 'publish', 'post', key);
      const outcome = await attempt(app(), 'update', 'post', key, { title: null }, { status: 'published' });
      expect(outcome).toBe('title/required');
    });

    test('answers for the whole entry if it publishes', async () => {
      const key = await newPost({ slug: null });
      const [data, more] = version === 4 ? [{ publishedAt: new Date() }] : [{}, { status: 'published' }];
      expect(await attempt(app(), 'update', 'post', key, { title: 'Changed', ...data }, more)).toBe('slug/required');
    });

    on5('answers for the fields that it leaves out if it adds a locale', async () => {
      const key = await call(app(), 'create', 'memo', { name: 'Memo' });
      const update = (data, locale) => attempt(app(), 'update', 'memo', key, data, { locale });
      expect(await update({ note: 'Fine' }, 'en')).toBe('written');
      expect(await update({ note: 'Bien' }, 'fr')).toBe('name/required');
      expect(await update({ name: 'Note' }, 'fr')).toBe('written');
    });
  });
}
