import { contentType } from '../support/strapi';
import { component, drafts, enforced, holds, localized, relation, string, uidOf } from '../verdicts/schemas';
import { keyOf, messagesOf, refusal } from './app';

const integer = { type: 'integer' };

const files = {
  ...component('line', { sku: string, quantity: integer }),
  ...component('address', { country: string, street: string }),
  ...contentType('customer', { name: string, orders: relation('oneToMany', 'order', { mappedBy: 'customer' }) }),
  ...contentType('coupon', { name: string }, drafts),
  ...contentType('remark', { order: relation('manyToOne', 'order', { inversedBy: 'remarks' }) }),
  ...enforced(
    'order',
    {
      stage: string,
      note: string,
      extra: { type: 'json' },
      lines: holds('line', { repeatable: true }),
      address: holds('address'),
      coupon: relation('manyToOne', 'coupon'),
      customer: relation('manyToOne', 'customer', { inversedBy: 'orders' }),
      remarks: relation('oneToMany', 'remark', { mappedBy: 'order' }),
    },
    {
      rules: { 'address.country': 'immutable', coupon: 'immutable' },
      allow: { update: { stage: 'not_in:paid' }, unpublish: { stage: 'in:closed' }, delete: false },
    },
    drafts,
  ),
  'src/api/remark/config/validators.json': {
    validators: { line: { enforce: 'parts.line', rules: { sku: 'immutable', quantity: 'gte:_previous.quantity' } } },
  },
  ...enforced(
    'sheet',
    { text: string, version: integer, due: { type: 'date' } },
    {
      rules: { version: 'gt:_previous.version' },
      when: [{ unless: { _previous: 'required' }, rules: { due: 'after:today' } }],
    },
    drafts,
  ),
  ...enforced(
    'leaflet',
    { text: { ...string, ...localized }, stage: { ...string, ...localized }, price: integer },
    { rules: { text: 'spy', price: 'hook' }, allow: { update: { stage: 'not_in:final' } } },
    localized,
  ),
};

const rules = [
  `spy: { test: (value, _, { previous, write, writer, state, strapi }) =>
    Boolean((global.told = { ...write, previous, before: write.previous?.text, writer, hasState: 'auth' in state, strapi: strapi === global.strapi })) }`,
  `hook: { async: true, async test(value) {
    if (value === 13) throw new (require('@strapi/utils').errors.ValidationError)('Not {{args}} thirteen');
    return true;
  } }`,
];

function tests(host, version) {
  let orders;
  beforeAll(() => (orders = host().type('order')));
  const order = (data = {}, more?) => orders.unchecked.create({ stage: 'open', ...data }, more);

  test('a paid order is changed by no one, though it may be sent back as it is', async () => {
    const content = {
      stage: 'paid',
      note: 'a',
      extra: { a: [1] },
      lines: [{ sku: 'A', quantity: 1 }],
      address: { country: 'FR' },
    };
    const paid = await order(content);
    const { body } = await orders.admin(host().owner, 'get', `/${keyOf(paid)}`);
    const untouched = { connect: [], disconnect: [] };
    const form = { ...(body.data ?? body), coupon: untouched, customer: untouched, remarks: untouched };
    expect(await refusal(orders.admin(host().owner, 'put', `/${keyOf(paid)}`, form))).toEqual([]);
    expect(await refusal(orders.update(paid, content))).toEqual([]);
    const customer = keyOf(await host().type('customer').create({}));
    for (const data of [
      { note: 'b' },
      { note: null },
      { stage: 'open' },
      { extra: { a: [2] } },
      { lines: [] },
      { customer },
    ])
      expect([data, await refusal(orders.update(paid, data))]).toEqual([data, [':allow']]);
    expect(await refusal(orders.publish(paid))).toEqual([]);
    expect(await refusal(orders.unchecked.update(paid, { note: 'b' }))).toEqual([]);
  });

  test('the public is not told why', async () => {
    expect(messagesOf(await orders.rest(undefined, 'put', await order({ stage: 'paid' }), { note: 'b' }))).toEqual([
      'This entry cannot be changed',
    ]);
  });

  test('it cannot be moved from its customer’s side, but it can get a remark', async () => {
    const paid = await order({ stage: 'paid' });
    expect(
      await refusal(
        host()
          .type('customer')
          .create({ orders: [keyOf(paid)] }),
      ),
    ).toEqual(['orders:allow']);
    expect(
      await refusal(
        host()
          .type('customer')
          .create({ orders: [keyOf(await order())] }),
      ),
    ).toEqual([]);
    expect(
      await refusal(
        host()
          .type('remark')
          .create({ order: keyOf(paid) }),
      ),
    ).toEqual([]);
  });

  test('an order is never deleted, and unpublished only once it is closed, in bulk too', async () => {
    const [open, closed] = [
      await order({}, { published: true }),
      await order({ stage: 'closed' }, { published: true }),
    ];
    const bulk = (action, some) =>
      refusal(
        orders.admin(host().owner, 'post', `/actions/${action}`, {
          [version === 4 ? 'ids' : 'documentIds']: some.map(keyOf),
        }),
      );
    const live = () =>
      host().run(
        (strapi, uid) => strapi.db.query(uid).count({ where: { publishedAt: { $null: false } } }),
        uidOf('order'),
      );
    const before = await live();
    expect(await refusal(orders.delete(closed))).toEqual([':allow']);
    expect(await bulk('bulkDelete', [closed])).toEqual([':allow']);
    expect(await refusal(orders.unpublish(open))).toEqual([':allow']);
    expect(await bulk('bulkUnpublish', [closed, open])).toEqual([':allow']);
    expect(await live()).toBe(before);
    expect(await bulk('bulkUnpublish', [closed])).toEqual([]);
    expect(await live()).toBe(before - 1);
    expect(await refusal(orders.unchecked.delete(closed))).toEqual([]);
  });

  test('an item of a component is matched by its id, wherever it is moved', async () => {
    const entry = await order({
      lines: [
        { sku: 'A', quantity: 5 },
        { sku: 'B', quantity: 1 },
      ],
    });
    const [a, b] = (await orders.stored(entry, ['lines'])).lines;
    const save = (lines) => refusal(orders.update(entry, { lines }));
    expect(await save([b, { ...a, sku: 'B' }])).toEqual(['lines.1.sku:immutable']);
    expect(await save([b, { ...a, quantity: 2 }])).toEqual(['lines.1.quantity:gte']);
    expect(await save([{ ...a, sku: null }])).toEqual(['lines.0.sku:immutable']);
    expect(await save([{ ...b, quantity: 2 }, a])).toEqual([]);
    expect(await save([{ sku: 'C', quantity: 1 }, { id: b.id }])).toEqual([]);
  });

  test('a single component keeps an immutable field, whether it is replaced or removed', async () => {
    const entry = await order({ address: { country: 'FR' } });
    for (const address of [{ country: 'DE' }, { street: 'A' }, null])
      expect(await refusal(orders.update(entry, { address }))).toEqual(['address.country:immutable']);
    expect(await refusal(orders.update(entry, { address: { country: 'FR', street: 'A' } }))).toEqual([]);
  });

  test('an immutable link stays, and publishing without its unpublished target is no change', async () => {
    const [first, second] = [await host().type('coupon').create({}), await host().type('coupon').create({})];
    const entry = await order();
    expect(await refusal(orders.update(entry, { coupon: first.id }))).toEqual([]);
    for (const coupon of [keyOf(second), null, { disconnect: [keyOf(first)] }])
      expect(await refusal(orders.update(entry, { coupon }))).toEqual(['coupon:immutable']);
    expect(await refusal(orders.update(entry, { coupon: keyOf(first), note: 'a' }, { published: true }))).toEqual([]);
  });

  test('a stale version is refused, and of many saves of one version one is stored', async () => {
    const sheets = host().type('sheet');
    const sheet = await sheets.create({ version: 1 });
    expect(await refusal(sheets.update(sheet, { text: 'a' }))).toEqual(['version:gt']);
    const all = await Promise.all(
      [1, 2, 3, 4, 5].map((text) => refusal(sheets.update(sheet, { text: `${text}`, version: 2 }))),
    );
    expect(all.filter((errors) => errors.length === 0)).toHaveLength(1);
    expect(await refusal(sheets.publish(sheet))).toEqual([]);
    expect(await sheets.audit(sheet)).toEqual([]);
  });

  test('a block for creates holds for a clone, and for nothing later', async () => {
    const sheets = host().type('sheet');
    expect(await refusal(sheets.create({ due: '2020-01-01' }))).toEqual(['due:after']);
    const old = await sheets.unchecked.create({ due: '2020-01-01', version: 1 });
    expect(await refusal(sheets.update(old, { due: '2020-01-02', version: 2 }, { published: true }))).toEqual([]);
    expect(await refusal(sheets.clone(old, {}))).toEqual(['due:after']);
    expect(await sheets.audit(old)).toEqual([]);
  });

  test('a custom rule is told of the write and its writer, and may throw as a hook does', async () => {
    const leaflets = host().type('leaflet');
    const told = () => host().run(() => global.told);
    const leaflet = await leaflets.create({ text: 'a', stage: 'open' });
    expect(await told()).toMatchObject({
      uid: uidOf('leaflet'),
      action: 'create',
      locale: 'en',
      writer: { kind: 'app' },
      strapi: true,
    });
    await leaflets.rest(host().ann, 'put', leaflet, { text: 'b' }).expect(200);
    const writer = { kind: 'user', id: host().ann.id, roles: ['Authenticated', 'authenticated'] };
    expect(await told()).toMatchObject({ action: 'update', previous: 'a', before: 'a', writer, hasState: true });
    expect((await told()).documentId).toBe(leaflet.documentId);
    expect(messagesOf(await leaflets.rest(undefined, 'put', leaflet, { price: 13 }))).toEqual([
      'Not {{args}} thirteen',
    ]);
  });

  if (version !== 4) {
    test('a shared field is changed only if every locale allows it', async () => {
      const leaflets = host().type('leaflet');
      const leaflet = await leaflets.create({ stage: 'final', price: 1 });
      const inFrench = (data) => refusal(leaflets.update(leaflet, data, { locale: 'fr' }));
      expect(await inFrench({ stage: 'open', price: 2 })).toEqual([':allow']);
      expect(await inFrench({ stage: 'open', text: 'un' })).toEqual([]);
      expect((await host().run(() => global.told)).locale).toBe('fr');
      expect(await inFrench({ price: 2 })).toEqual([':allow']);
      expect(await inFrench({ price: 1, text: 'deux' })).toEqual([]);
    });

    test('discarding a draft is an update', async () => {
      const entry = await order({}, { published: true });
      await orders.update(entry, { stage: 'paid' });
      expect(await refusal(orders.discardDraft(entry))).toEqual([':allow']);
    });
  }
}

export const orders = { title: 'allow and the previous value', files, rules, tests };
