/** Changes to the entries that protected ones link to. */
import { keyOf, refusal } from '../business/app';
import { brokenBy, detailsOf, magazineOf } from './app';

export function linkTests(host, version) {
  const { live, author, article } = magazineOf(host);
  let authors, articles;
  beforeAll(() => ([authors, articles] = [host().type('author'), host().type('article')]));
  const hooksRun = () => host().run(() => (globalThis.hooks ?? []).splice(0));
  // The Document Service of 5.20 cannot write a `morphToOne`.
  const addPin = (links) =>
    host().run((strapi, data) => strapi.db.query('api::pin.pin').create({ data }), { title: 'Pin', ...links });
  const inBulk = (type, action, entries) =>
    type.admin(host().owner, 'post', `/actions/${action}`, {
      [version === 4 ? 'ids' : 'documentIds']: entries.map(keyOf),
    });

  test('an author stays while a published article needs them, and none of their hooks runs', async () => {
    const ann = await author();
    const { id, documentId } = await article('Tides', { author: ann });
    await hooksRun();
    const error = await authors.delete(ann).catch((thrown) => thrown);
    expect(error).toMatchObject({
      name: 'ValidationError',
      message: expect.stringContaining('“Tides” (article) – Author is required.'),
    });
    expect(error.details).toEqual({
      errors: [expect.objectContaining({ validation: 'protect', field: '', path: [] })],
      entries: [
        {
          ...{ uid: 'api::article.article', id: documentId ?? id, title: 'Tides' },
          errors: [
            {
              message: 'Author is required',
              validation: 'required',
              field: 'author',
              path: ['author'],
              place: '',
              names: ['Author'],
            },
          ],
        },
      ],
      more: false,
    });
    // On Strapi 4 the link to a draft stays, so it takes a rule that asks for a published author.
    expect(await brokenBy(authors.unpublish(ann))).toEqual([`Tides: author:${version === 4 ? 'exists' : 'required'}`]);
    expect(await hooksRun()).toEqual([]);
    expect(await authors.stored(ann)).not.toBeNull();
  });

  test('the other side can neither drop the link nor change what the rules read', async () => {
    const ann = await author();
    const one = await article('Tides', { author: ann, pages: 8 });
    const change = (data) => brokenBy(authors.update(ann, data, { published: true }));
    expect(await change({ articles: { disconnect: [keyOf(one)] } })).toEqual(['Tides: author:required']);
    expect(await change({ articles: [] })).toEqual(['Tides: author:required']);
    expect(await change({ quota: 7 })).toEqual(['Tides: pages:lte']);
    expect(await brokenBy(author({ quota: 2, articles: [keyOf(one)] }))).toEqual(['Tides: pages:lte']);
    expect(await change({ quota: 8, name: 'Anne' })).toEqual([]);
    expect(await brokenBy(author({ articles: [keyOf(one)] }))).toEqual([]);
    expect(await brokenBy(authors.delete(ann))).toEqual([]);
  });

  test('a link whose name only the database could read is refused', async () => {
    const ann = await author();
    const { id } = await article('Tides', { author: ann });
    const data = { articles: { disconnect: [{ id: [id] }] } };
    expect(await refusal(authors.update(ann, data, { published: true }))).toEqual(['articles:exists']);
  });

  test('drafts, an entry of a type without protect, and republishing block nothing', async () => {
    const [ann, bob] = [await author(), await author()];
    await articles.create({ title: 'A draft', author: keyOf(ann) });
    await live('memo', { author: keyOf(ann) });
    expect(await brokenBy(authors.delete(ann))).toEqual([]);
    await article('Tides', { author: bob });
    expect(await brokenBy(authors.publish(bob))).toEqual([]);
    expect(await brokenBy(authors.delete(bob))).toEqual(['Tides: author:required']);
  });

  if (version !== 4) {
    test('a draft of the target may hold anything, and is refused once it is published', async () => {
      const ann = await author();
      await article('Tides', { author: ann, pages: 8 });
      expect(await brokenBy(authors.update(ann, { quota: 1 }))).toEqual([]);
      expect(await brokenBy(authors.publish(ann))).toEqual(['Tides: pages:lte']);
    });

    test('republishing is refused where Strapi would cut a polymorphic link that is needed', async () => {
      const [editors, editor, { id }] = [host().type('editor'), await live('editor', {}), await live('place', {})];
      const toEditor = (one) => ({ id: one.id, __type: 'api::editor.editor' });
      const spare = await live('editor', {});
      const near = [toEditor(spare), { id, __type: 'api::place.place' }];
      const pin = await addPin({ on: toEditor(editor), near });
      expect(await brokenBy(editors.publish(spare))).toEqual([]);
      expect(await brokenBy(editors.update(editor, { name: 'A draft' }))).toEqual([]);
      expect(await brokenBy(editors.publish(editor))).toEqual(['Pin: on:required']);

      const linksOf = (strapi, id) =>
        strapi.db.query('api::pin.pin').findOne({ where: { id }, populate: ['on', 'near'] });
      expect(await host().run(linksOf, pin.id)).toMatchObject({ on: { id: editor.id }, near: [{ id }] });
      await editors.unchecked.publish(editor);
      expect((await host().run(linksOf, pin.id)).on ?? null).toBeNull();
    });

    test('a delete that its filters do not match, and one in a transaction with what links to it, go through', async () => {
      const ann = await author();
      const one = await article('Tides', { author: ann });
      const remove = (strapi, ann, one) => {
        const [authors, articles] = [strapi.documents('api::author.author'), strapi.documents('api::article.article')];
        if (!one) return authors.delete({ documentId: ann, filters: { name: 'Another' } });
        return strapi.db.transaction(() =>
          Promise.all([authors.delete({ documentId: ann }), articles.delete({ documentId: one })]),
        );
      };
      expect(await host().run(remove, keyOf(ann))).toMatchObject({ entries: [] });
      await host().run(remove, keyOf(ann), keyOf(one));
      expect([await authors.stored(ann), await articles.stored(one)]).toEqual([null, null]);
    });
  }

  test('an entry that is invalid already blocks only for a rule that it passes', async () => {
    const ann = await author({ quota: 1 });
    await articles.unchecked.create({ title: 'No', pages: 5, author: keyOf(ann) }, { published: true });
    expect(await brokenBy(authors.update(ann, { quota: 2 }, { published: true }))).toEqual([]);
    expect(await brokenBy(authors.delete(ann))).toEqual(['No: author:required']);
  });

  test('a link to itself blocks nothing, nor do entries that are deleted together', async () => {
    const own = await article('Own');
    await articles.unchecked.update(own, { kind: 'reprint', original: keyOf(own) }, { published: true });
    expect(await brokenBy(articles.delete(own))).toEqual([]);

    const first = await article('First');
    const reprint = await article('Reprint', { kind: 'reprint', original: keyOf(first) });
    expect(await brokenBy(inBulk(articles, 'bulkUnpublish', [first]))).toEqual(
      version === 4 ? [] : ['Reprint: original:requiredWhen'],
    );
    expect(await brokenBy(inBulk(articles, 'bulkDelete', [first]))).toEqual(['Reprint: original:requiredWhen']);
    expect(await brokenBy(inBulk(articles, 'bulkDelete', [first, reprint]))).toEqual([]);
    expect([await articles.stored(first), await articles.stored(reprint)]).toEqual([null, null]);
  });

  test('a bulk action is judged whole, and changes nothing if it is refused', async () => {
    const tags = host().type('tag');
    const all = [await live('tag', {}), await live('tag', {}), await live('tag', {})];
    await article('Tagged', { kind: 'tagged', tags: all.slice(1).map(keyOf) });
    expect(await brokenBy(inBulk(tags, 'bulkDelete', all))).toEqual(['Tagged: tags:requiredWhen']);
    expect(await Promise.all(all.map((tag) => tags.stored(tag)))).not.toContain(null);
    expect(await brokenBy(inBulk(tags, 'bulkDelete', all.slice(0, 2)))).toEqual([]);

    const [idle, busy] = [await author(), await author()];
    await article('Tides', { author: busy });
    expect(await brokenBy(inBulk(authors, 'bulkUnpublish', [idle, busy]))).toHaveLength(1);
    expect((await authors.rest(undefined, 'get', idle)).status).not.toBe(404);
    const published = (strapi, where) =>
      strapi.db.query('api::author.author').count({ where: { ...where, publishedAt: { $null: false } } });
    expect(await host().run(published, { id: idle.id })).toBe(1);
  });

  test('a refusal lists twenty entries, and says whether there are more', async () => {
    const ann = await author();
    for (let number = 1; number <= 20; number++) await article(`Part ${number}`, { author: ann });
    expect(await detailsOf(authors.delete(ann))).toMatchObject({ entries: { length: 20 }, more: false });
    await article('Part 21', { author: ann });
    const { entries, more } = await detailsOf(authors.delete(ann));
    expect([entries.length, entries[19].title, more]).toEqual([20, 'Part 20', true]);
  });

  test('a user stays while they are needed', async () => {
    const addUser = (strapi) =>
      strapi.plugin('users-permissions').service('user').add({ username: 'rev', email: 'rev@example.com' });
    const user = await host().run(addUser);
    await article('Checked', { kind: 'reviewed', reviewer: user.id });
    const remove = (strapi, id) => strapi.plugin('users-permissions').service('user').remove({ id });
    expect(await brokenBy(host().run(remove, user.id))).toEqual(['Checked: reviewer:requiredWhen']);
  });

  test('a polymorphic relation keeps its target, and no other of the same id', async () => {
    const places = host().type('place');
    const [here, there] = [await live('place', {}), await live('place', {})];
    const [on, near] = [here, there].map(({ id }) => ({ id, __type: 'api::place.place' }));
    await addPin({ on, near: [near] });
    expect(await brokenBy(places.delete(here))).toEqual(['Pin: on:required']);
    expect(await brokenBy(places.delete(there))).toEqual(['Pin: near:required']);
    const addLabel = (strapi, id) =>
      strapi.db.query('api::label.label').create({ data: { id, documentId: `label${id}` } });
    const { id, documentId } = await host().run(addLabel, here.id);
    expect(await brokenBy(host().type('label').delete({ id, documentId }))).toEqual([]);
  });

  test('a component’s protect holds wherever it is, for its own rules alone', async () => {
    const ann = await author();
    await live('leaflet', { title: 'Flyer', byline: { source: keyOf(ann) } });
    expect(await brokenBy(authors.delete(ann))).toEqual(['Flyer: byline.source:required']);
  });

  test('a shared field must suit the other locales too', async () => {
    const tours = host().type('tour');
    const en = await tours.create({ seats: 10, booked: 2 }, { locale: 'en' });
    await (version === 4
      ? tours.create({ seats: 10, booked: 8, locale: 'fr', localizations: [en.id] })
      : tours.update(en, { booked: 8 }, { locale: 'fr' }));
    const save = (seats) => tours.admin(host().owner, 'put', `/${keyOf(en)}`, { seats });
    expect((await detailsOf(save(5))).entries).toMatchObject([
      { locale: 'fr', errors: [{ field: 'seats', validation: 'gte' }] },
    ]);
    expect(await refusal(save(1))).toEqual(['seats:gte']);
    expect(await refusal(save(8))).toEqual([]);
  });

  test('withoutValidation lifts it', async () => {
    const ann = await author();
    await article('Tides', { author: ann });
    await authors.unchecked.delete(ann);
    expect(await authors.stored(ann)).toBeNull();
  });

  test('a target that nothing links to costs one query for each protected link that could', async () => {
    async function queriesOf(strapi, uid, { id, documentId }, isUnchecked) {
      const sql = [];
      const note = (query) => sql.push(query.sql);
      const remove = () =>
        strapi.documents ? strapi.documents(uid).delete({ documentId }) : strapi.entityService.delete(uid, id);
      strapi.db.connection.on('query', note);
      await (isUnchecked ? strapi.plugin('validator').service('validator').withoutValidation(remove) : remove());
      strapi.db.connection.off('query', note);
      return sql.filter((text) => !text.includes('strapi_database_schema')).length;
    }
    const added = async (name) => {
      const count = async (isUnchecked) =>
        host().run(queriesOf, `api::${name}.${name}`, await live(name, { author: keyOf(await author()) }), isUnchecked);
      // Strapi's own work after a commit can fall into a count.
      const fewest = async (isUnchecked) =>
        Math.min(await count(isUnchecked), await count(isUnchecked), await count(isUnchecked));
      return (await fewest(false)) - (await fewest(true));
    };
    // An author may be an article's, or a byline's. A pin's two links can lead to any type.
    expect([await added('author'), await added('tag'), await added('memo')]).toEqual([4, 3, 2]);
  });
}
