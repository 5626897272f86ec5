import { auditOf } from '../editorial/audit';
import { listed, uidOf } from './app';

const OFFER = uidOf('offer');

/** Runs in the app. Stores valid drafts, and then puts each one's `changes` past Strapi's checks, as an older schema would. */
async function store(strapi, uid, all) {
  const entries = [];
  for (const { badge, badges, ...changes } of all) {
    const entry = await globalThis.save(uid, { name: 'Offer', extra: { a: 1 } });
    const component = async (data) => ({ id: (await strapi.db.query('parts.badge').create({ data })).id });
    const held = async (field, data) => ({
      ...(await component(data)),
      __pivot: { field, component_type: 'parts.badge' },
    });
    const data = { ...changes, badge: badge ? await held('badge', badge) : null, badges: [] };
    for (const one of badges ?? []) data.badges.push(await held('badges', one));
    await strapi.db.query(uid).update({ where: { id: entry.id }, data });
    entries.push(entry);
  }
  return entries;
}

/** Runs in the app. The fields for which the Content Manager's service refuses to publish the entry. */
async function publish(strapi, uid, { id, documentId }) {
  const populate = ['badge', 'badges'];
  const published = strapi.documents
    ? strapi.documents(uid).publish({ documentId })
    : strapi
        .plugin('content-manager')
        .service('entity-manager')
        .publish(await strapi.entityService.findOne(uid, id, { populate }), uid);
  return published.then(
    () => [],
    (error) => [...new Set(error.details.errors.map(({ path }) => path.join('.')))].sort(),
  );
}

export function constraintBehaviour(site, version) {
  const fieldsOf = (errors = []) => errors.map(({ field }) => field).sort();
  const named = { name: 'Badge' };
  // Strapi 4 holds a value to `unique` only when it changes, and its table refuses a second uid.
  const ifUnique = (...fields) => (version === 4 ? [] : fields);

  test('an entry is listed for the fields for which Strapi refuses to publish it', async () => {
    // In a component, Strapi 4 finds a unique value taken by that very component.
    const serial = (value) => (version === 4 ? named : { ...named, serial: value });
    const taken = { code: 'taken', slug: 'taken', stock: 5, badge: serial('taken') };
    const [holder] = await site().run(store, OFFER, [taken]);
    expect(await site().run(publish, OFFER, holder)).toEqual([]);
    const cases = [
      [{ code: 'free', slug: 'a-b_c', contact: 'ann@example.com', sku: 'AB', stock: 9, size: 'S' }, []],
      [{ contact: "o'neil@example.com", badge: serial('free') }, []],
      [{ name: null, extra: null }, ['extra', 'name']],
      [{ name: 'A', sku: 'ab', stock: 0 }, ['name', 'sku', 'stock']],
      [{ slug: 'a b', contact: 'ann@', stock: 10, size: 'XL' }, ['contact', 'size', 'slug', 'stock']],
      [{ badge: { level: 4 }, badges: [named, {}] }, ['badge.level', 'badge.name', 'badges.1.name']],
      [{ badges: [named, named, named] }, ['badges']],
      [{ ...taken, ...(version === 4 && { slug: null }) }, ifUnique('badge.serial', 'code', 'slug', 'stock')],
    ];
    const stored = await site().run(
      store,
      OFFER,
      cases.map(([changes]) => changes),
    );

    const { entries } = await auditOf(site(), OFFER);
    const keyOf = ({ documentId, id }) => documentId ?? id;
    const audited = (entry) => fieldsOf(entries.find((one) => keyOf(one) === keyOf(entry))?.errors);
    const refused = [];
    for (const entry of stored) refused.push(await site().run(publish, OFFER, entry));
    expect(refused).toEqual(cases.map(([, fields]) => fields));
    expect(stored.map(audited)).toEqual(refused);
    // Its own published version takes no value from an entry.
    expect(entries.map(keyOf)).not.toContain(keyOf(holder));
  });

  test('a rule’s errors and Strapi’s come together, for a live version too', async () => {
    await site().fill('offer', [1, 1], { title: 'Too long', extra: '"Text is JSON too."' });
    await site().run(async (strapi, uid) => {
      const data = { title: 'Fine', extra: {}, publishedAt: new Date(), ...(strapi.documents && { documentId: 'd1' }) };
      if (strapi.documents) await strapi.db.query(uid).create({ data: { ...data, id: 2 } });
    }, OFFER);
    const [{ errors, live }] = (await auditOf(site(), OFFER)).entries;
    expect(errors).toMatchObject([{ field: 'title' }, { message: 'name is required', validation: 'required' }]);
    expect(fieldsOf(live?.errors)).toEqual(version === 4 ? [] : ['name']);
  });

  if (version !== 4) {
    test('what only the edit view refuses is listed too, and a field that a condition hides is not', async () => {
      await site().fill('plugin::upload.file', [1, 1]);
      await site().save('deck', { cards: [{}], cover: 1, linked: false });
      const bare = await site().save('deck', { linked: true });
      expect(await site().audit('deck')).toEqual([listed(bare, 'cards:min', 'cover:required', 'href:required')]);
    });
  }

  test('unique values take a query for a page, and not for each entry', async () => {
    await site().fill('offer', [1, 300], { name: 'Offer', extra: '{}' });
    await site().run((strapi) =>
      strapi.db.connection
        .raw('update offers set slug = (select name from numbers where n = offers.id)')
        .then(() => {}),
    );
    const { entries, queries } = await auditOf(site(), OFFER);
    expect([entries, queries.length < 15]).toEqual([[], true]);
  });
}
