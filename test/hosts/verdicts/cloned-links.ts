/** Before Strapi 5.61 a clone takes the children of a two-way `oneToMany` from its source. Now it gets none. */
import { failures } from '../enforce/app';
import { contentType } from '../support/strapi';
import { component, enforced, holds, relation, string, uidOf } from './schemas';

const files = {
  ...component('credit', { chapter: relation('oneToOne', 'chapter') }),
  ...contentType('chapter', {
    book: relation('manyToOne', 'book', { inversedBy: 'chapters' }),
    appendixOf: relation('manyToOne', 'book', { inversedBy: 'appendices' }),
    quotedIn: relation('manyToMany', 'book', { inversedBy: 'quotes' }),
    opens: relation('oneToOne', 'book', { inversedBy: 'opening' }),
  }),
  ...enforced(
    'book',
    {
      title: string,
      chapters: relation('oneToMany', 'chapter', { mappedBy: 'book' }),
      appendices: relation('oneToMany', 'chapter', { mappedBy: 'appendixOf' }),
      quotes: relation('manyToMany', 'chapter', { mappedBy: 'quotedIn' }),
      opening: relation('oneToOne', 'chapter', { mappedBy: 'opens' }),
      samples: relation('oneToMany', 'chapter'),
      credit: holds('credit'),
    },
    {
      rules: {
        ...{ chapters: 'required', appendices: 'max:1' },
        ...{ quotes: 'required', opening: 'required', samples: 'required', 'credit.chapter': 'required' },
      },
    },
  ),
  ...enforced('pin', { target: { type: 'relation', relation: 'morphToOne' } }, { rules: { target: 'required' } }),
};

const KEPT = ['quotes', 'opening', 'samples', 'credit.chapter'];
const UNTOUCHED = { connect: [], disconnect: [] };

function tests(host, version) {
  const drops = version === '5.61';
  const books = () => host().type('book');
  const newChapter = async () => (await host().type('chapter').create({})).id;
  const idsOf = async (book, key) => (await books().stored(book, [key]))[key].map(({ id }) => id);

  async function newBook(more = {}) {
    const id = await newChapter();
    const links = { chapters: [id], quotes: [id], opening: id, samples: [id], credit: { chapter: id } };
    return { ...(await books().unchecked.create({ ...links, ...more })), chapter: id };
  }

  test.each([
    ['no data', undefined],
    ['other data', { title: 'Copy' }],
    ['an untouched relation', { chapters: UNTOUCHED }],
  ])(`a clone with %s is ${drops ? 'refused' : 'accepted'}`, async (_, data) => {
    const twin = await newBook();
    expect(await idsOf(await books().unchecked.clone(twin, data), 'chapters')).toEqual(drops ? [] : [twin.chapter]);

    const book = await newBook();
    const before = await books().count();
    expect(await failures(books().clone(book, data))).toEqual(drops ? ['chapters:required'] : []);
    expect(await books().count()).toBe(drops ? before : before + 1);
  });

  test('the admin panel’s Duplicate gets the same verdict', async () => {
    const answer = books().admin('post', `/clone/${(await newBook()).documentId}`, { chapters: UNTOUCHED });
    expect(await failures(answer)).toEqual(drops ? ['chapters:required'] : []);
  });

  test('a clone that names its children is accepted, and keeps each other kind of link', async () => {
    const [book, chapter] = [await newBook(), await newChapter()];
    const copy = await books().stored(await books().clone(book, { chapters: [chapter] }), ['chapters', ...KEPT]);
    const kept = { id: book.chapter };
    expect(copy).toMatchObject({
      chapters: [{ id: chapter }],
      ...{ quotes: [kept], opening: kept, samples: [kept], credit: { chapter: kept } },
    });
  });

  test('an empty list is merged with the source’s, so the copy takes its children', async () => {
    const book = await newBook();
    expect(await idsOf(await books().clone(book, { chapters: [] }), 'chapters')).toEqual([book.chapter]);
  });

  test('too many children count only where they are copied', async () => {
    const book = await newBook({ appendices: [await newChapter(), await newChapter()] });
    const cloned = books().clone(book, { chapters: [await newChapter()] });
    expect(await failures(cloned)).toEqual(drops ? [] : ['appendices:max']);
    if (drops) expect(await idsOf(await cloned, 'appendices')).toEqual([]);
  });

  // Strapi 5.20 does not copy polymorphic links at all.
  if (version === '5.20') return;

  test(`operations on a polymorphic link to one are ${drops ? 'applied' : 'ignored'}`, async () => {
    const pins = host().type('pin');
    const target = { id: await newChapter(), __type: uidOf('chapter') };
    const [pin, data] = [await pins.create({ target }), { target: { disconnect: [target] } }];
    const twin = await pins.stored(await pins.unchecked.clone(pin, data), ['target']);
    expect(twin.target?.id).toBe(drops ? undefined : target.id);
    expect(await failures(pins.clone(pin, data))).toEqual(drops ? ['target:required'] : []);
  });
}

export const clonedLinks = { title: 'the links of a clone', versions: [5, '5.61', '5.20'], files, tests };
