import { BOOT_TIMEOUT } from '../support/strapi';
import { seed, SKUS } from './app';
import { SPELLINGS, VERDICTS } from './verdicts';

export async function send(app, route, body, user?) {
  const [method, path] = route.split(' ');
  const headers = { 'content-type': 'application/json', ...(user && { authorization: `Bearer ${user.token}` }) };
  const response = await fetch(app.base + path, { method, headers, body: JSON.stringify(body) });
  return { status: response.status, text: await response.text() };
}

export function errorsOf({ status, text }) {
  if (status === 200) return [];
  if (status !== 400) throw new Error(`Answered ${status}: ${text}`);
  const { data, error } = JSON.parse(text);
  return error.details?.errors ?? data;
}

/** The fields that fail. */
export const failures = async (app, ...request) => errorsOf(await send(app, ...request)).map(({ field }) => field);

/** What the app's database driver was sent while `action` ran. */
async function queriesOf(app, action) {
  await app.takeQueries();
  await action();
  return app.takeQueries();
}

const AWKWARD = [
  'abc',
  'ABC',
  'abc ',
  ' abc',
  'àbc',
  'cafe',
  'CAFÉ',
  'pad',
  '%',
  '5%',
  'a%',
  '___',
  'axb',
  'abc\0',
  '\0',
  7,
  '7',
  '😁',
];

/**
 * The lookups of one host and database. `has` names the groups of verdicts that apply, and `start()` gives the app.
 * `lenient` lists the other spellings that its collation takes for "abc". `more(current)` adds the host's own tests.
 */
export function describeLookups(name, { has, start, lenient = [], batches = [1000, 10_000] }, more = (_current) => {}) {
  describe(name, () => {
    jest.setTimeout(120_000);
    let app, records;
    beforeAll(async () => {
      app = await start();
      records = await seed({ ...app, has });
    }, BOOT_TIMEOUT);
    afterAll(() => app?.stop());

    const found = async (route, values) => {
      const failed = await failures(app, route, { values });
      return values.filter((_, index) => !failed.includes(`values.${index}`));
    };
    async function foundOneByOne(values, find) {
      const verdicts = await Promise.all(values.map(find));
      return values.filter((_, index) => verdicts[index]);
    }

    const rows = ['anything', ...Object.keys(has)].flatMap((group) => VERDICTS[group] ?? []);
    test.each(rows)('%s', async (_, expected, request) => {
      expect(await failures(app, ...request(records))).toEqual(expected);
    });

    test.each(Object.entries(SPELLINGS))('reads %s as the column’s type', async (column, { same, other }) => {
      const [route, values] = [`POST /exists/${column}`, [...same, ...other]];
      expect(await found(route, values)).toEqual(same);
      expect(await foundOneByOne(values, async (value) => (await found(route, [value])).length)).toEqual(same);
    });

    test('a batch gives the verdicts of one plain query per value', async () => {
      const values = [...AWKWARD, ...SKUS];
      const batch = await found('POST /exists/sku', values);
      expect(batch).toEqual(await foundOneByOne(values, (value) => app.holdsSku(String(value))));
      expect(batch).toEqual(expect.arrayContaining(['abc', ...SKUS]));
      const alike = ['ABC', 'abc ', 'àbc'];
      expect(alike.filter((value) => batch.includes(value))).toEqual(lenient);
    });

    test.each(['POST /exists/sku', 'POST /folded'])(
      'a batch gives the verdicts of one request per value on %s',
      async (route) => {
        const values = [...AWKWARD, ...SKUS];
        const alone = await foundOneByOne(values, async (value) => (await found(route, [value])).length);
        expect(await found(route, values)).toEqual(alone);
      },
    );

    test('an id past the column’s range is in no record, and does not fail the batch', async () => {
      const { id } = records.product;
      const values = [2 ** 31, 2 ** 32 + 1, id, '9223372036854775808', 1e30, '9'.repeat(400), -1, 0];
      expect(await found('POST /exists/id', values)).toEqual([id]);
    });

    test.each([
      ['sku', [{ $ne: null }, {}, [{ $gt: '' }]]],
      ['id', [{ $ne: null }, { id: { $gt: 0 } }]],
      ['stock', ['4x', 'NaN', { $gt: 0 }]],
      ['active', ['x', '2x']],
      ['day', ['yesterday', '2024-13-45']],
      ['seen', ['soon']],
    ])('what does not fit %s fails, and needs no query where its type tells', async (column, values) => {
      const queries = await queriesOf(app, async () =>
        expect(await found(`POST /exists/${column}`, values)).toEqual([]),
      );
      expect(queries).toHaveLength(column === 'day' && has.daysAsText ? 1 : 0);
    });

    test.each(batches)('%i values cost one query', async (length) => {
      // Few may fail, or the limit on errors would hide the verdicts of the rest.
      const skus = Array.from({ length }, (_, index) => `${length}-${index}`);
      const missing = [0, 617, length - 1];
      await app.addSkus(skus.filter((_, index) => !missing.includes(index)));
      const queries = await queriesOf(app, async () => {
        const failed = await failures(app, 'POST /order', { items: skus.map((sku) => ({ sku })) });
        expect(failed).toEqual(missing.map((index) => `items.${index}.sku`));
      });
      expect(queries).toHaveLength(1);
    });

    test('rules with different options and spellings of the model share the column’s query', async () => {
      const queries = await queriesOf(app, async () => {
        expect(await failures(app, 'POST /mixed', { a: 'none', b: 'ABC', c: 'twin' })).toEqual(['a', 'c']);
      });
      expect(queries).toHaveLength(1);
    });

    more(() => ({ app, records }));
  });
}
