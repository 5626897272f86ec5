/** What `enforce` asks of a write for each value inside a JSON attribute or a list of components. */
import { enforcedCleaning } from '../../server/src/content/clean/enforce';
import { isStored } from '../../server/src/content/clean/stored';
import { Changes } from '../../server/src/content/merge/changes';
import { Patch } from '../../server/src/content/merge/patch';
import { StoredSet } from '../../server/src/content/merge/stored-set';
import { expectProportion, LARGE, times } from './growing';

const line = { uid: 'shop.line', attributes: { sku: { type: 'string' } } };
const schema = {
  uid: 'api::order.order',
  attributes: { data: { type: 'json' }, lines: { type: 'component', component: line.uid, repeatable: true } },
};
const patchOf = (sent, stored) => new Patch(schema, sent, stored, { [line.uid]: line });

/** `ask` is given a write and the stored entry, both made by `entry`. */
const asking = (entry, ask) =>
  expectProportion('the entry', { validate: async (sent, stored) => ask(sent, stored) }, (count, size) => [
    entry(count, size, 'sent'),
    entry(count, size, 'stored'),
  ]);

const withJson = (count, size) => ({ data: { items: times(count, String), other: LARGE.object(size) } });

test('whether a value is the stored one', async () => {
  const answers = await asking(withJson, (sent, stored) => {
    const patch = patchOf(sent, stored);
    return sent.data.items.map((item, at) => isStored(patch, ['data', 'items', at], item));
  });
  expect(new Set(answers)).toEqual(new Set([true]));
});

test('whether a field that the rules of many items read has changed', async () => {
  const answers = await asking(withJson, (sent, stored) => {
    const changes = new Changes(sent, new WeakMap(), stored);
    return sent.data.items.map(() => changes.at(['data', 'other']).differs);
  });
  expect(new Set(answers)).toEqual(new Set([false]));
});

test('which stored component each one is', async () => {
  const entry = (count) => ({ lines: times(count, (id) => ({ id, sku: `s${id}` })) });
  const paired = await asking(entry, (sent, stored) => patchOf(sent, stored).sentAt('lines'));
  expect(paired.filter(({ sent, previous }) => sent.sku !== previous.sku)).toEqual([]);
});

test('putting back the stored values of excluded keys', async () => {
  const entry = (count, _, v) => ({ data: Object.fromEntries(times(count, (at) => [`k${at}`, { v }])) });
  const { data } = await asking(entry, (sent, stored) => {
    const excluded = Object.keys(sent.data).map((key) => ({ keys: ['data', key, 'v'] }));
    return enforcedCleaning().withoutExcluded(patchOf(sent, stored), excluded);
  });
  expect(new Set(Object.values(data).map(({ v }) => v))).toEqual(new Set(['stored']));
});

test('whether a value is among those of the published version', async () => {
  const entry = (count, _, name) => times(count, (at) => ({ name: at % 2 ? name : 'both', at }));
  const answers = await asking(entry, (draft, published) => {
    const values = new StoredSet(published);
    return draft.map((value) => values.has(value));
  });
  expect(answers.slice(0, 4)).toEqual([true, false, true, false]);

  const values = new StoredSet([1, true, '07', { a: 1, b: null }, new Date(0)]);
  expect(['1.0', '07', { a: '1' }, new Date(0)].filter((value) => !values.has(value))).toEqual([]);
  expect(['7', 2, { a: 2 }, new Date(1), null].filter((value) => values.has(value))).toEqual([]);
});
