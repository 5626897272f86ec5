/** Totals under `enforce`, on the apps of the claims. */
import { outcomeOf, tally } from '../claims/race';
import { errorsOf, send } from '../lookups/suite';
import { dice } from '../oracle/dice';
import { asAsked, asStored, expectPlainAnswers, hour, randomBooking, randomTally } from './plain';

const UID = 'api::booking.booking';

/** `current()` gives the processes of one app. */
export function describeEnforcedTotals(current) {
  const call = (name, ...args) =>
    current()[0].run((_, name, ...args) => globalThis.entries[name](...args), name, ...args);
  const attempt = (name, ...args) =>
    current()[0].run(
      (_, name, ...args) => globalThis.entries.outcome(globalThis.entries[name](...args)),
      name,
      ...args,
    );
  const newRoom = (capacity = 10) => call('create', 'room', { capacity });
  const resize = (room, capacity) => call('update', 'room', room.key, { capacity });
  const race = async (write) =>
    tally(await Promise.all([...Array(10).keys()].map((at) => write(current()[at % current().length], at))));

  /** Stores each record's versions as they are: the first as a draft, and the others published or in French. */
  const seed = (records) =>
    current()[0].run(
      async (strapi, uid, records) => {
        const keys = [];
        for (const [number, versions] of records.entries()) {
          const rows = [];
          for (const { isPublished, key: _, ...version } of versions) {
            const data = { ...version, publishedAt: isPublished ? new Date() : null };
            if (strapi.documents) data.documentId = `seeded${number}`;
            rows.push(await strapi.db.query(uid).create({ data }));
          }
          for (const { id } of strapi.documents ? [] : rows) {
            const localizations = rows.map((row) => row.id).filter((other) => other !== id);
            await strapi.db.query(uid).update({ where: { id }, data: { localizations } });
          }
          keys.push(rows.at(-1).documentId ?? rows.at(-1).id);
        }
        return keys;
      },
      UID,
      records,
    );

  describe('totals', () => {
    afterEach(() => current()[0].run((strapi, uid) => strapi.db.query(uid).deleteMany({}), UID));

    test('of ten overlapping bookings at once one is stored, and of ten parties of three for ten seats three', async () => {
      const { id, key } = await newRoom();
      const book = (app, at, data) =>
        outcomeOf(app, 'POST /bookings', { data: { room: [id, key, { connect: [key] }][at % 3], ...data } });
      const spans = await race((app, at) => book(app, at, { starts: hour(at), ends: hour(12 + at) }));
      expect(spans).toEqual({ written: 1, 'ends/noOverlap': 9 });
      expect(await race((app, at) => book(app, at, { guests: 3 }))).toEqual({ written: 3, 'guests/maxSum': 7 });
      expect(await call('count', 'booking', { guests: 3 })).toBe(3);
    });

    test('so it is in transactions that have read before, and through a route with enforce behind it', async () => {
      const [{ key: room }, { key: other }] = [await newRoom(), await newRoom()];
      const book = (app) =>
        app.run((strapi, room) => {
          const { outcome, create, count } = globalThis.entries;
          return outcome(
            strapi.db.transaction(() => count('post', { id: 0 }).then(() => create('booking', { room, guests: 3 }))),
          );
        }, room);
      expect(await race(book)).toEqual({ written: 3, 'guests/maxSum': 7 });

      const small = [];
      while (small.length < 4) small.push(await call('create', 'booking', { room: other, guests: 1 }));
      const grow = ({ key }, at) => outcomeOf(current().at(-(at % 2)), `PUT /bookings/${key}`, { data: { guests: 4 } });
      expect(tally(await Promise.all(small.map(grow)))).toEqual({ written: 2, 'guests/maxSum': 2 });
    });

    test('a transaction may take the seats that it has freed', async () => {
      const { key: room } = await newRoom();
      const { key } = await call('create', 'booking', { room, guests: 9 }, true);
      const outcomes = await current()[0].run(
        (strapi, room, key) =>
          strapi.db.transaction(async () => {
            const { outcome, create, update } = globalThis.entries;
            await update('booking', key, { stage: 'off' });
            return [
              await outcome(create('booking', { room, guests: 8 })),
              await outcome(create('booking', { room, guests: 3 })),
            ];
          }),
        room,
        key,
      );
      expect(outcomes).toEqual(['written', 'guests/maxSum']);
    });

    test('a write is judged when it changes any field that the rule reads', async () => {
      const [{ key: room }, { key: other }] = [await newRoom(), await newRoom()];
      await call('create', 'booking', { room, guests: 8, starts: hour(5), ends: hour(7) });
      const off = await call('create', 'booking', { room, guests: 3, stage: 'off', starts: hour(7) });
      const elsewhere = await call('create', 'booking', { room: other, guests: 3 });
      expect(await attempt('update', 'booking', off.key, { stage: 'paid' })).toBe('guests/maxSum');
      expect(await attempt('update', 'booking', off.key, { starts: hour(6) })).toBe('ends/noOverlap');
      expect(await attempt('update', 'booking', elsewhere.key, { room })).toBe('guests/maxSum');
      expect(await attempt('update', 'booking', elsewhere.key, { room: null })).toBe('guests/maxSum');
      expect(await attempt('create', 'booking', {}, true)).toBe('written');
    });

    test('a room that has become too small is reported by the audit, and lets its bookings shrink', async () => {
      const room = await newRoom(100);
      const rows = Array.from({ length: 12 }, (_, at) => [
        { room: room.id, guests: 2, stage: 'held', locale: 'en', starts: hour(at), ends: hour(at + 1) },
      ]);
      const [key] = await seed(rows);
      const audit = () =>
        current()[0].run(async (strapi, uid) => {
          const [found, queries] = [[], []];
          const note = ({ sql }) => sql.includes(' as times ') && queries.push(sql);
          strapi.db.connection.on('query', note);
          for await (const { errors } of strapi.plugin('validator').service('validator').audit(uid))
            found.push(...errors.map(({ message }) => message));
          strapi.db.connection.off('query', note);
          return { found, queries: queries.length };
        }, UID);
      expect(await audit()).toEqual({ found: [], queries: 2 });
      await resize(room, 23);
      expect((await audit()).found).toEqual(
        Array(12).fill('guests would bring the total above 23. There is room for 1'),
      );
      await resize(room, 5);
      expect(await attempt('update', 'booking', key, { stage: 'paid' })).toBe('written');
      expect(await attempt('update', 'booking', key, { guests: 1 })).toBe('written');
      const refusal = await send(current()[0], `PUT /bookings/${key}`, { data: { guests: 2 } });
      expect(errorsOf(refusal).map(({ message }) => message)).toEqual(['guests would take more than is left']);
    });

    test('a new translation is no rival of its own booking', async () => {
      const shared = { room: (await newRoom()).key, guests: 9, starts: hour(1), ends: hour(2) };
      const { key } = await call('create', 'booking', shared);
      const outcome = await current()[0].run(
        async (strapi, uid, key, shared) => {
          await strapi.plugin('i18n').service('locales').create({ code: 'it', name: 'it' });
          return globalThis.entries.outcome(
            strapi.documents?.(uid).update({ documentId: key, locale: 'it', data: shared }) ??
              strapi.entityService.create(uid, { data: { ...shared, locale: 'it', localizations: [key] } }),
          );
        },
        UID,
        key,
        shared,
      );
      expect(outcome).toBe('written');
      expect(await attempt('create', 'booking', { room: shared.room, guests: 1 })).toBe('written');
    });

    test('only on Strapi 4 does `localizations` make two entries one booking', async () => {
      const booking = { room: (await newRoom()).key, guests: 9 };
      const { id, key } = await call('create', 'booking', booking);
      const outcome = await attempt('create', 'booking', { ...booking, locale: 'en', localizations: [key] }, true);
      expect(outcome).toBe(id === key ? 'written' : 'guests/maxSum');
    });

    test('a bulk publish counts its own entries, and a localized count is for each locale', async () => {
      const room = await newRoom();
      await seed([[{ room: room.id, note: 'pinned', locale: 'fr', isPublished: true }]]);
      const drafts = [];
      while (drafts.length < 2)
        drafts.push((await call('create', 'booking', { room: room.key, note: 'pinned' }, true)).key);
      expect(await attempt('publishMany', drafts, 'booking')).toBe('note/maxCount');
      expect(await attempt('publishMany', drafts.slice(1), 'booking')).toBe('written');
    });

    test('the store answers as plain code does, and counts the versions of a record once', async () => {
      const random = dice(20);
      const rooms = [(await newRoom()).id, (await newRoom()).id];
      const versions = [{ locale: 'en' }, { locale: 'de', isPublished: true }, { locale: 'fr' }];
      const records = Array.from({ length: 15 }, () => {
        const first = randomBooking(random, rooms);
        const vary = () => (random.chance(0.5) ? { guests: random.below(6) } : randomBooking(random, rooms));
        return versions.slice(0, 1 + random.below(3)).map((version) => ({ ...first, ...vary(), ...version }));
      });
      const keys = await seed(records.map((rows) => rows.map(asStored)));
      const rows = records.flatMap((all, at) => all.map((row) => ({ ...row, key: keys[at] })));
      const tallies = Array.from({ length: 150 }, () => randomTally(random, rooms, keys));
      const [answers, found] = await current()[0].run(
        (strapi, path, tallies, guests) => {
          const model = process.mainModule
            .require(path)
            .strapiStore(strapi, strapi.documents ? 5 : 4)
            .model('booking');
          return Promise.all([model.tally(tallies, {}), model.find({ guests }, {})]);
        },
        `${current()[0].dir}/node_modules/strapi-plugin-request-validator/dist/server/stores/strapi.js`,
        tallies.map(asAsked),
        2,
      );
      expectPlainAnswers(rows, tallies, answers);
      expect(found).toHaveLength(new Set(rows.filter(({ guests }) => guests === 2).map(({ key }) => key)).size);
    });
  });
}
