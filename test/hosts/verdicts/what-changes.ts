/** An update answers for what it changes, however it spells that, and for nothing that it sends back. */
import { failures } from '../enforce/app';
import { drafts, enforced, inEachLocale, localized, relation, string } from './schemas';

const name = { rules: { name: 'max:80' } };
const forLive = { conditions: { visible: { '==': [{ var: 'kind' }, 'live'] } } };

const files = {
  ...enforced('song', { name: string }, name, drafts),
  ...enforced('genre', inEachLocale({ name: string }), name, localized),
  ...enforced(
    'setlist',
    {
      ...{ title: string, opens: { type: 'time' }, kind: string, hall: { ...string, ...forLive } },
      ...{ songs: relation('oneToMany', 'song'), genres: relation('oneToMany', 'genre') },
    },
    { rules: { title: 'min:3', opens: 'after:08:00', hall: 'required', songs: 'max:2', genres: 'prohibited' } },
    drafts,
  ),
  ...enforced('sleeve', { art: { type: 'media' } }, { rules: { art: 'file:image' } }),
  ...enforced('album', { songs: relation('oneToMany', 'song') }, { rules: { songs: 'required' } }),
};

function tests(host) {
  const type = () => host().type('setlist');
  const song = async (published = true) => (await host().type('song').create({ name: 'A' }, { published })).documentId;
  const songsOf = async (entry) => (await type().stored(entry, ['songs'])).songs.map(({ documentId }) => documentId);

  test.each([
    ['to the end', ([a]) => a, ([a, b, c]) => [b, c, a]],
    ['to the start', ([, , c]) => ({ documentId: c, position: { start: true } }), ([a, b, c]) => [c, a, b]],
    ['before another', ([, b, c]) => ({ documentId: c, position: { before: b } }), ([a, b, c]) => [a, c, b]],
    ['to where it is', ([a, b]) => ({ documentId: b, position: { after: a } }), (songs) => songs],
  ])('a connect that moves a link %s is a change only if the order changes', async (_, item, order) => {
    const songs = [await song(), await song(), await song()];
    const entry = await type().unchecked.create({ songs });
    const data = { songs: { connect: [item(songs)] } };
    expect(await failures(type().update(entry, data))).toEqual(order(songs) === songs ? [] : ['songs:max']);
    await type().unchecked.update(entry, data);
    expect(await songsOf(entry)).toEqual(order(songs));
  });

  test('a link to another locale of the same target is a change', async () => {
    const genre = await host().type('genre').create({ name: 'Folk' });
    await host().type('genre').update(genre, { name: 'Folklore' }, { locale: 'fr' });
    const linkTo = (locale) => ({ genres: { set: [{ documentId: genre.documentId, locale }] } });
    const entry = await type().unchecked.create(linkTo('en'));
    expect(await failures(type().update(entry, linkTo('en')))).toEqual([]);
    expect(await failures(type().update(entry, linkTo('fr')))).toEqual(['genres:prohibited']);
  });

  test('an old invalid time may be sent back with its milliseconds', async () => {
    const entry = await type().unchecked.create({ opens: '07:00:00' });
    expect(await failures(type().update(entry, { opens: '07:00:00.000', title: 'New' }))).toEqual([]);
    expect(await failures(type().update(entry, { opens: '07:00:00.500' }))).toEqual(['opens:after']);
  });

  test('a list that is too long only in the draft is reported beside other failures', async () => {
    const data = { title: 'ab', songs: [await song(), await song(), await song(false)] };
    expect(await failures(type().create(data, { published: true }))).toEqual(['title:min', 'songs:max']);
  });

  test('a refused Publish names a shown field that it empties, though the form leaves out its condition', async () => {
    const entry = await type().create({ kind: 'live', hall: 'Hall' });
    const answer = type().admin('post', `/${entry.documentId}/actions/publish`, { title: 'ab', hall: '' });
    expect(await failures(answer)).toEqual(['title:min', 'hall:required']);
  });

  test('a file that is sent with the id of one and the documentId of another is the second', async () => {
    const sleeve = host().type('sleeve');
    const image = await host().addFile({ documentId: 'sleeveimage' });
    const text = await host().addFile({ documentId: 'sleevetext', mime: 'text/plain', ext: '.txt' });
    const naming = ({ id }, { documentId }) => ({ art: { id, documentId } });
    expect((await sleeve.stored(await sleeve.create(naming(text, image)), ['art'])).art.id).toBe(image.id);
    expect((await sleeve.stored(await sleeve.unchecked.create(naming(image, text)), ['art'])).art.id).toBe(text.id);
    expect(await failures(sleeve.create(naming(image, text)))).toEqual(['art:file']);
  });

  test('a clone that sends one bare entry for a list links nothing', async () => {
    const album = host().type('album');
    const [source, data] = [await album.unchecked.create({}), { songs: { documentId: await song() } }];
    expect((await album.stored(await album.unchecked.clone(source, data), ['songs'])).songs).toEqual([]);
    expect(await failures(album.clone(source, data))).toEqual(['songs:required']);
  });
}

export const whatChanges = { title: 'what a write changes', versions: [5, '5.61'], files, tests };
