import { adminOf } from '../editors/app';
import { auditOf } from '../editorial/audit';
import { auditCommand } from '../editorial/command';
import { SMALL_HEAP, uidOf } from './app';

const KB_100 = 'Lorem ipsum, '.repeat(7700);
const [GOOD, BAD] = [{ title: 'Fine' }, { title: 'Too long' }];

/** Of these rows, the last has a title that is too long. */
async function fillWithOneFault(site, name, [from, to], values = {}) {
  await site.fill(name, [from, to - 1], { ...GOOD, ...values });
  await site.fill(name, [to, to], { ...BAD, ...values });
}

/** The two cases that every database gets, since each has SQL of its own for the size of a value. */
export function weighingBehaviour(site) {
  test('2,000 entries of 100 kB, after 1,500 small ones, with a rule on the large column', async () => {
    await site().fill('essay', [1, 1500], { ...GOOD, body: 'Lorem' });
    await fillWithOneFault(site(), 'essay', [1501, 3500], { body: KB_100 });
    expect(await site().audit('essay')).toEqual(['3500 title:max']);
  });

  test('2,000 entries whose 100 kB are in components within a dynamic zone', async () => {
    await fillWithOneFault(site(), 'book', [1, 2000]);
    await site().fill('parts.chapter', [1, 2000]);
    await site().fill('parts.paragraph', [1, 3999], { body: KB_100.slice(0, 50_000) });
    await site().fill('parts.paragraph', [4000, 4000], { body: 'Dolor' });
    await site().join('book', 'chapters', 2000, 1, 'parts.chapter');
    await site().join('parts.chapter', 'paragraphs', 2000, 2, 'parts.paragraph');
    expect(await site().audit('book')).toEqual(['2000 title:max chapters.0.paragraphs.1.body:startsWith']);
  });
}

export function memoryBehaviour(site) {
  test('1,000 entries of 35 components', async () => {
    await site().fill('page', [1, 1000]);
    await fillWithOneFault(site(), 'parts.card', [1, 35_000]);
    await site().join('page', 'cards', 1000, 35, 'parts.card');
    expect(await site().audit('page')).toEqual(['1000 cards.34.title:max']);
  });

  test('2,000 entries of 100 kB without a rule on it, which is not read', async () => {
    await fillWithOneFault(site(), 'note', [1, 2000], { body: KB_100 });
    await site().fill('parts.paragraph', [1, 10], { ...GOOD, body: KB_100 });
    await site().join('note', 'parts', 10, 1, 'parts.paragraph');
    await site().fill('essay', [1, 1], { body: KB_100 });
    const source = { id: 1, __type: uidOf('essay') };
    await site().run((strapi, uid, data) => strapi.db.query(uid).update({ where: { id: 1 }, data }), uidOf('note'), {
      source,
    });

    const { entries, queries } = await auditOf(site(), uidOf('note'));
    expect(entries.map(({ errors }) => errors[0].field)).toEqual(['title']);
    for (const table of ['parts_paragraphs', 'essays']) expect(queries.join()).toContain(table);
    expect(
      queries.filter((sql) => /body|\.\*/.test(sql) && /from .(notes|parts_paragraphs|essays)\b/.test(sql)),
    ).toEqual([]);
  });

  test.each([
    ['tags', 'tag'],
    ['gallery', 'plugin::upload.file'],
  ])('150 entries with 2,500 links in "%s"', async (key, target) => {
    await fillWithOneFault(site(), 'hub', [1, 150]);
    await site().fill(target, [1, 2500]);
    await site().join('hub', key, 150, 2500);
    expect(await site().audit('hub')).toEqual(['150 title:max']);
  });

  test('the command and the admin page list 2,000 entries of 100 kB that all have errors', async () => {
    const uid = uidOf('essay');
    await site().fill('essay', [1, 2000], { ...BAD, body: KB_100 });
    const { code, stdout } = await auditCommand(site().dir, [uid], SMALL_HEAP);
    expect([code, stdout.split('\n').at(-2)]).toEqual([1, expect.stringMatching(/^2,?000 entries checked: 2000 with/)]);
    // Strapi 4 has no such page.
    if (site().version === 4) return;

    const send = await adminOf(site(), 'auditor');
    const slice = async (query) => (await send('get', `/validator/audit/${uid}?${query}`).expect(200)).body;
    for (const after of [0, 1000])
      expect(await slice(`after=${after}`)).toMatchObject({
        checked: 1000,
        next: after + 1000,
        entries: { length: 1000 },
      });
  });
}

export function liveWeightBehaviour(site) {
  test('1,000 small drafts whose live versions have 200 kB', async () => {
    await site().fill('essay', [1, 1000], { ...GOOD, body: 'Lorem' });
    await site().fill('essay', [1001, 2000], { ...BAD, body: KB_100 + KB_100, published_at: Date.now() });
    await site().run((strapi) =>
      strapi.db.connection.raw("update essays set document_id = 'd' || (id % 1000)").then(() => {}),
    );
    const { entries } = await auditOf(site(), uidOf('essay'));
    expect(entries.filter(({ errors, live }) => errors.length === 0 && live.errors.length === 1)).toHaveLength(1000);
  });
}

export function jsonBehaviour(site) {
  test('1,000 entries of 100 kB of JSON, which only a custom rule reads', async () => {
    const cells = JSON.stringify(Array.from({ length: 5000 }, (_, n) => ({ n, tags: [] })));
    await site().fill('sheet', [1, 999], { ...GOOD, cells });
    await site().fill('sheet', [1000, 1000], { ...GOOD, cells: '[]' });
    expect(await site().audit('sheet')).toEqual(['1000 title:hasCells']);
  });

  test('200 entries with a lookup for each of 2,000 items of JSON', async () => {
    await site().fill('tag', [1, 1], { name: 'a' });
    await fillWithOneFault(site(), 'basket', [1, 200], { items: JSON.stringify(Array(2000).fill('a')) });
    expect(await site().audit('basket')).toEqual(['200 title:max']);
  });
}
