/** The playground's verdicts, each beside that of the real request. */
import { uidOf } from '../verdicts/schemas';
import { id, MARKER } from './shop';

const briefly = (errors = []) => errors.map(({ field, validation }) => `${field}:${validation}`);

export function trialTests(shop) {
  const ask = (name, trial, who = 'owner') =>
    shop().as(who, 'post', '/validator/playground', { validator: id(name), ...trial });
  const play = async (...args) => (await ask(...args).expect(200)).body;

  /** Tries the request, then makes it. Gives the failures, on which the two must agree, as on the status. */
  async function both(name, trial, method, path, wrap = (data) => ({ data })) {
    const { result, status } = await play(name, trial);
    const real = await shop().http(method, path, wrap(trial.body));
    expect([briefly(result.errors), status]).toEqual([
      briefly(real.body.error?.details.errors),
      real.ok ? undefined : real.status,
    ]);
    return briefly(result.errors);
  }

  describe('on a content type’s routes', () => {
    let made = 0;
    const product = (more) => ({ name: `Product ${++made}`, files: [shop().file.id], ...more });
    const create = (body, locale) =>
      both('product', { body, locale }, 'post', `/api/products?locale=${locale ?? 'en'}`);
    const update = ({ documentId }, body, locale) =>
      both(
        'product',
        { target: 'PUT /api/products/:id', documentId, body, locale },
        'put',
        `/api/products/${documentId}?locale=${locale ?? 'en'}`,
      );

    test.each([
      [{ stock: 7 }, []],
      [{ stock: '4' }, ['stock:min']],
      [{ size: 'huge' }, ['size:in']],
      [{ files: 1 }, []],
      [{ files: { connect: [] } }, ['files:required']],
      [{ seo: { title: 'Far too long' } }, ['seo.title:maxChars']],
    ])('the attributes and the enforced components judge %j', async (more, expected) => {
      expect(await create(product(more))).toEqual(expected);
    });

    test('it says which of the two validators refuses', async () => {
      expect(await play('product', { body: product({ seo: {} }) })).toMatchObject({
        status: 400,
        refusedByEnforce: true,
      });
      expect(await play('product', { body: {} })).not.toHaveProperty('refusedByEnforce');
    });

    test('links count with those of the picked entry', async () => {
      const [first, second] = [await shop().store('fan', {}), await shop().store('fan', {})].map(
        (fan) => fan.documentId,
      );
      expect(await create(product({ fans: { connect: [first, second] } }))).toEqual(['fans:max']);
      const entry = await shop().store('product', product({ fans: [first] }));
      expect(await update(entry, { fans: { connect: [second] } })).toEqual(['fans:max']);
      expect(await update(entry, { fans: { connect: [] } })).toEqual([]);
    });

    test('a partial update keeps what is stored, a component by its id too, unless it makes a locale', async () => {
      const entry = await shop().store('product', product({ seo: { title: 'Kept' } }));
      expect(await update(entry, { stock: 6, seo: { id: entry.seo.id } })).toEqual([]);
      expect(await update(entry, { seo: {} })).toEqual(['seo.title:required']);
      expect(await update(entry, { stock: 6 }, 'fr')).toEqual(['name:required', 'files:required']);
    });

    test('a value is taken only in its own locale', async () => {
      await shop().store('product', product({ name: 'Pris' }), { locale: 'fr' });
      expect(await create(product({ name: 'Pris' }), 'fr')).toEqual(['name:available']);
      expect(await create(product({ name: 'Pris' }))).toEqual([]);
    });

    test('a single type’s update and a delete read their stored entry', async () => {
      await shop().store('banner', { text: 'Sale', code: 'A' });
      expect(await both('banner', { body: { text: 'New', code: 'B' } }, 'put', '/api/banner')).toEqual([
        'code:immutable',
      ]);
      for (const [title, expected] of [
        ['Kept', ['_previous.title:notIn']],
        ['Other', []],
      ]) {
        const { documentId } = await shop().store('memo', { title });
        expect(await both('removal', { documentId }, 'delete', `/api/memos/${documentId}`, () => undefined)).toEqual(
          expected,
        );
      }
    });
  });

  describe('on other routes', () => {
    test('their flags hold', async () => {
      const at = (path, body, wrap) => both('order', { target: `POST ${path}`, body }, 'post', path, wrap);
      expect(await at('/api/rooted', {})).toEqual([]);
      expect(await at('/api/wrapped', {}, (order) => ({ order }))).toEqual(['count:required']);
      expect(await at('/api/wrapped', 'text', (order) => ({ order }))).toEqual(['order:object']);
    });

    test('the app’s validate_previous is not called, and the rules that need it are listed', async () => {
      expect(await play('versioned', { body: { version: 1 }, params: { id: 1 } })).toMatchObject({
        result: { valid: true },
        skipped: [{ field: 'version', rule: 'gte:_previous.version', reason: 'previous' }],
      });
      expect(await shop().run(() => globalThis.wasCalled)).toBeUndefined();
    });
  });

  describe('on an enforced write', () => {
    const update = ({ documentId }, body) => both('ticket', { documentId, body }, 'put', `/api/tickets/${documentId}`);

    test('a draft may lack what publishing needs', async () => {
      expect(await both('draft', { body: {}, status: 'draft' }, 'post', '/api/drafts?status=draft')).toEqual([]);
      expect(await both('draft', { body: {} }, 'post', '/api/drafts')).toEqual(['title:required']);
    });

    test('the status is 400, and an attribute is not stripped', async () => {
      expect(await both('ticket', { body: { seats: '2' } }, 'post', '/api/tickets')).toEqual([
        'title:required',
        'seats:integer',
      ]);
    });

    test('the rules about a change, and allow, see the picked entry', async () => {
      expect(await update(await shop().store('ticket', { title: 'Open', code: 'A' }), { code: 'B' })).toEqual([
        'code:immutable',
      ]);
      expect(await update(await shop().store('ticket', { title: 'Closed' }), { rating: 1 })).toEqual([':allow']);
    });

    test('a component’s validator is tried in a type that holds it', async () => {
      expect(await both('seo', { target: uidOf('leaflet'), body: { seo: {} } }, 'post', '/api/leaflets')).toEqual([
        'seo.title:required',
      ]);
    });

    test('a stored file can be picked', async () => {
      const { documentId } = shop().file;
      const found = await shop().as('owner', 'get', `/validator/playground/entries?validator=${id('picture')}`);
      expect(found.body).toEqual([{ documentId, title: 'a.png' }]);
      expect(briefly((await play('picture', { documentId, body: { caption: 'Too long' } })).result.errors)).toEqual([
        'caption:max',
      ]);
    });
  });

  describe('for a role that may not read everything', () => {
    let ticket, room;
    beforeAll(async () => {
      room = (await shop().store('room', { name: MARKER, capacity: 4 })).documentId;
      ticket = (await shop().store('ticket', { title: 'Secret', kind: MARKER, rating: 1, notes: { plan: MARKER } }))
        .documentId;
    });
    const said = async (who, trial) => JSON.stringify((await play('ticket', trial, who)).result);

    test.each([
      ['a message about another field', { rating: null }],
      ['a custom rule’s own words', { title: 'Echo' }],
      ['a stored key that an exclusion puts back', { notes: { mode: 'quiet', plan: 'x' } }],
    ])('%s tells the owner of a stored value, and not the clerk', async (_, body) => {
      expect(await said('owner', { documentId: ticket, body })).toContain(MARKER);
      expect(await said('clerk', { documentId: ticket, body })).not.toContain(MARKER);
    });

    test('the verdict stays, and a withheld output is said to be', async () => {
      expect((await play('ticket', { documentId: ticket, body: { rating: null } }, 'clerk')).result.valid).toBe(false);
      expect(await play('ticket', { documentId: ticket, body: {} }, 'clerk')).toMatchObject({
        result: { valid: true },
        withheld: true,
      });
      expect(await play('ticket', { documentId: ticket, body: {} })).not.toHaveProperty('withheld');
    });

    test('an entry that may not be read is as one that is not there, however it is named', async () => {
      const answers = (documentId) =>
        Promise.all(
          [{ documentId }, { params: { id: documentId } }].map(
            async (names) => (await ask('ticket', { ...names, body: { rating: null } }, 'stranger')).body,
          ),
        );
      const [picked, inPath] = await answers(ticket);
      expect([picked, inPath]).toEqual(await answers('none'));
      expect([picked.error.status, briefly(inPath.result.errors), inPath.withoutEntry]).toEqual([404, [], true]);
    });

    test('a linked entry is told of only through the filter, and not read at all without lookups', async () => {
      const failures = async (who, seats) =>
        briefly((await play('ticket', { body: { title: 'New', room, seats } }, who)).result.errors);
      expect(await failures('owner', 5)).toEqual(['seats:lte']);
      expect(await failures('clerk', 5)).toEqual(['seats:restricted']);
      expect([await failures('owner', 3), await failures('visitor', 3), await failures('visitor', 5)]).toEqual([
        ['seats:notIn'],
        [],
        [],
      ]);
      const { skipped } = await play('ticket', { body: {} }, 'visitor');
      expect(skipped.map(({ rule }) => rule)).toEqual(['lte:room.capacity', 'not_in:3']);
    });

    test('the picker and the starting bodies have only what may be read', async () => {
      const offered = async (who) =>
        (await shop().as(who, 'get', `/validator/playground/entries?validator=${id('ticket')}&search=secr`)).body;
      expect([await offered('clerk'), await offered('stranger')]).toEqual([
        [{ documentId: ticket, title: 'Secret' }],
        [],
      ]);
      const overview = async (who) => (await shop().as(who, 'get', '/validator/overview')).text;
      expect(await overview('owner')).toContain(room);
      expect(await overview('clerk')).not.toContain(room);
    });
  });

  test.each([
    [404, { target: 'POST /api/nowhere' }],
    [400, { status: 'live' }],
    [400, { locale: '*' }],
    [400, { documentId: { $ne: '' } }],
  ])('it answers %i to %j', (status, trial) => ask('ticket', trial).expect(status));
}
