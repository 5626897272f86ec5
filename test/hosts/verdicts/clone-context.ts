/** To a custom rule a clone is a create: the source's ids would have it take the copy for the source. */
import { failures } from '../enforce/app';
import { component, enforced, holds, inEachLocale, localized, string, uidOf } from './schemas';

const rules = `
  uniqueName: {
    async: true,
    async test(name, args, { body }) {
      const rows = await strapi.db.query('${uidOf('product')}').findMany({ where: { name } });
      return rows.every((row) => row.id === body.id || (body.documentId && row.documentId === body.documentId));
    },
  },
  noted: { test: (value, args, { field, body, parent }) => ((strapi.noted[field] = { body, parent }), true) }`;

const files = {
  ...component('variant', { sku: string }),
  ...enforced(
    'product',
    inEachLocale({ name: string, note: string, variants: holds('variant', { repeatable: true }) }),
    { rules: { name: 'unique_name', note: 'noted', 'variants.*.sku': 'noted' } },
    localized,
  ),
};

const idsIn = (object) => ['id', 'documentId'].filter((key) => object[key] !== undefined);

function tests(host, version) {
  const type = () => host().type('product');
  const noted = () => host().run((strapi) => strapi.noted);
  let serial = 0;
  let source;

  beforeEach(async () => {
    await host().run((strapi) => void (strapi.noted = {}));
    source = await type().unchecked.create({ name: `Product ${++serial}`, note: 'A', variants: [{ sku: 'a' }] });
  });

  test('a uniqueness rule refuses a copy with the source’s name', async () => {
    const before = await type().count();
    expect(await failures(type().clone(source, { note: 'B' }))).toEqual(['name:uniqueName']);
    expect(await type().count()).toBe(before);
  });

  test('it does so for the admin panel’s Duplicate', async () => {
    const before = await type().count();
    const answer = type().admin('post', `/clone/${source.documentId ?? source.id}`, { name: source.name });
    expect(await failures(answer)).toEqual(['name:uniqueName']);
    expect(await type().count()).toBe(before);
  });

  if (version !== 4) {
    test('it does so in another locale', async () => {
      const french = await type().update(source, { name: `${source.name} (fr)` }, { locale: 'fr' });
      const before = await type().count();
      expect(await failures(type().clone(french))).toEqual(['name:uniqueName']);
      expect(await type().count()).toBe(before);
    });
  }

  test('the body has the copied values, and no id', async () => {
    const copy = await type().clone(source, { name: `${source.name} again` });
    expect(await type().stored(copy, ['variants'])).toMatchObject({ note: 'A', variants: [{ sku: 'a' }] });
    const { body, parent } = (await noted()).note;
    expect(body).toMatchObject({ name: copy.name, note: 'A', variants: [{ sku: 'a' }] });
    expect([idsIn(body), idsIn(parent)]).toEqual([[], []]);
  });

  test('a copied component has no id either', async () => {
    await type().clone(source, { name: `${source.name} again` });
    expect(idsIn((await noted())['variants.0.sku'].parent)).toEqual([]);
  });

  test('an update keeps the ids of its entry', async () => {
    await type().update(source, { note: 'B' });
    const { body } = (await noted()).note;
    expect([body.id, body.documentId]).toEqual([source.id, source.documentId]);
  });
}

export const cloneContext = {
  title: 'what a custom rule sees of a clone',
  versions: [5, '5.61', '5.20', 4],
  files,
  rules,
  tests,
};
