/**
 * An imported `documentId` may start with a digit. Where it is given bare, Strapi 5.61 reads it as a `documentId`.
 * Earlier releases take it for an `id`, and refuse the write.
 */
import { failures } from '../enforce/app';
import { contentType } from '../support/strapi';
import { component, drafts, enforced, holds, relation, routed, string, uidOf } from './schemas';

const tags = relation('oneToMany', 'tag');
const rules = { tags: 'required|max:2' };

const files = {
  ...contentType('tag', { name: string }, drafts),
  ...component('topic', { tags }),
  ...enforced('post', { tags }, { rules }, drafts),
  ...routed('routed-post', { tags }, { rules }, drafts),
  ...enforced(
    'digest',
    { topic: holds('topic'), main: relation('oneToOne', 'tag'), cover: { type: 'media' } },
    { rules: { 'topic.tags': 'required', main: 'exists:id,tag', cover: 'file:image' } },
    drafts,
  ),
};

const PUBLISH = { published: true };

function tests(host, version) {
  const posts = () => host().type('post');
  const liveTags = async (type, entry) =>
    (await type.published(entry, ['tags'])).tags.map(({ documentId }) => documentId);
  let serial = 0;
  const newId = () => `3a52c864df72fcc68ab6${1000 + ++serial}`;

  /** Adds the rows of a tag as an import does, and gives its `documentId`. */
  async function imported({ published }, documentId = newId()) {
    const rows = [null, ...(published ? [new Date()] : [])].map((publishedAt) => ({ documentId, publishedAt }));
    await host().run((strapi, uid, data) => strapi.db.query(uid).createMany({ data }), uidOf('tag'), rows);
    return documentId;
  }

  const SPELLINGS = [['as { documentId }', (documentId) => ({ documentId })]];
  if (version === '5.61') SPELLINGS.push(['bare', (documentId) => documentId]);

  describe.each(SPELLINGS)('given %s', (_, spell) => {
    const postWith = (...ids) => posts().unchecked.create({ tags: ids.map((documentId) => ({ documentId })) }, PUBLISH);

    test('the only tag cannot be disconnected', async () => {
      const tag = await imported(PUBLISH);
      const [twin, post, data] = [await postWith(tag), await postWith(tag), { tags: { disconnect: [spell(tag)] } }];
      expect(await liveTags(posts(), await posts().unchecked.update(twin, data, PUBLISH))).toEqual([]);
      expect(await failures(posts().update(post, data, PUBLISH))).toEqual(['tags:required']);
      expect(await liveTags(posts(), post)).toEqual([tag]);
    });

    test.each([
      ['a list', (tag) => [tag]],
      ['set', (tag) => ({ set: [tag] })],
      ['connect', (tag) => ({ connect: [tag] })],
      ['a single item', (tag) => tag],
    ])('in %s, a published tag is linked and a draft is refused', async (_, inputOf) => {
      const [live, draft] = [await imported(PUBLISH), await imported({})];
      expect(await liveTags(posts(), await posts().create({ tags: inputOf(spell(live)) }, PUBLISH))).toEqual([live]);

      const data = { tags: inputOf(spell(draft)) };
      expect(await liveTags(posts(), await posts().unchecked.create(data, PUBLISH))).toEqual([]);
      expect(await failures(posts().create(data, PUBLISH))).toEqual(['tags:required']);
    });

    test('a tag that is connected again, or swapped, counts once', async () => {
      const [a, b, c] = [await imported(PUBLISH), await imported(PUBLISH), await imported(PUBLISH)];
      const post = await postWith(a, b);
      const update = (tags) => failures(posts().update(post, { tags }, PUBLISH));
      expect(await update({ connect: [spell(c)] })).toEqual(['tags:max']);
      expect(await update({ connect: [spell(a)] })).toEqual([]);
      expect(await update({ connect: [spell(c)], disconnect: [spell(a)] })).toEqual([]);
      expect(await liveTags(posts(), post)).toEqual([b, c]);
    });

    // The REST API of 5.20 itself refuses the key `documentId` in a link.
    if (version !== '5.20') {
      test('a route reads it the same way', async () => {
        const type = host().type('routed-post');
        const [live, draft] = [await imported(PUBLISH), await imported({})];
        expect(await failures(type.rest('post', '', { tags: [spell(draft)] }))).toEqual(['tags:required']);
        const { body } = await type.rest('post', '', { tags: [spell(live)] });
        expect(body.error).toBeUndefined();
        const answer = type.rest('put', `/${body.data.documentId}`, { tags: { disconnect: [spell(live)] } });
        expect(await failures(answer)).toEqual(['tags:required']);
        expect(await liveTags(type, body.data)).toEqual([live]);
      });
    }

    test('a component and a lookup read it the same way', async () => {
      const type = host().type('digest');
      const [live, draft] = [await imported(PUBLISH), await imported({})];
      expect(await failures(type.create({ topic: { tags: [spell(draft)] } }, PUBLISH))).toEqual([
        'topic.tags:required',
      ]);
      expect(await failures(type.create({ main: spell(newId()) }))).toEqual(['main:exists']);
      const entry = await type.create({ main: spell(live) }, PUBLISH);
      expect((await type.published(entry, ['main'])).main.documentId).toBe(live);
    });
  });

  test('text of digits alone is an id', async () => {
    const tag = await host()
      .type('tag')
      .stored({ documentId: await imported(PUBLISH) });
    const post = await posts().create({ tags: [String(tag.id)] }, PUBLISH);
    const emptied = posts().update(post, { tags: { disconnect: [String(tag.id)] } }, PUBLISH);
    expect(await failures(emptied)).toEqual(['tags:required']);
    expect(await liveTags(posts(), post)).toEqual([tag.documentId]);
  });

  if (version !== '5.61') {
    test('given bare, it is refused and nothing is stored', async () => {
      const [tag, before] = [await imported(PUBLISH), await posts().count()];
      await expect(posts().create({ tags: [tag] }, PUBLISH)).rejects.toThrow();
      expect(await posts().count()).toBe(before);
    });
    return;
  }

  test('a documentId that reads as a number, such as 1e3, is no id', async () => {
    const draft = await imported({}, '1e3');
    expect(await failures(posts().create({ tags: [draft] }, PUBLISH))).toEqual(['tags:required']);
  });

  test('file rules judge the file that a bare documentId names', async () => {
    const type = host().type('digest');
    const image = await host().addFile({ documentId: newId() });
    const paper = await host().addFile({ documentId: newId(), mime: 'application/pdf', ext: '.pdf' });
    expect(await failures(type.create({ cover: paper.documentId }))).toEqual(['cover:file']);
    expect((await type.stored(await type.create({ cover: image.documentId }), ['cover'])).cover.id).toBe(image.id);
  });
}

export const importedIds = {
  title: 'a documentId that starts with a digit',
  versions: [5, '5.61', '5.20'],
  files,
  tests,
};
