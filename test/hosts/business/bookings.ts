import { contentType } from '../support/strapi';
import { component, drafts, enforced, holds, relation, routed, string } from '../verdicts/schemas';
import { keyOf, messagesOf, refusal } from './app';
import { asDocumented, DOCUMENTED_RULES } from './page';

const [integer, boolean, datetime] = ['integer', 'boolean', 'datetime'].map((type) => ({ type }));
const room = relation('manyToOne', 'room');

const files = {
  ...contentType('company', { approved: boolean }),
  ...contentType('site', { company: relation('manyToOne', 'company') }),
  ...contentType('label', { active: boolean }, drafts),
  ...contentType(
    'room',
    {
      capacity: integer,
      kind: string,
      active: boolean,
      site: relation('manyToOne', 'site'),
      labels: relation('oneToMany', 'label'),
    },
    drafts,
  ),
  ...asDocumented('booking', { starts: datetime, ends: datetime, guests: integer, licence: string, room }, drafts),
  ...component('stop', { room: relation('oneToOne', 'room'), guests: integer }),
  ...enforced(
    'tour',
    {
      note: string,
      room,
      label: relation('manyToOne', 'label'),
      labels: relation('oneToMany', 'label'),
      stops: holds('stop', { repeatable: true }),
      cover: { type: 'media' },
    },
    {
      rules: {
        'room.site.company.approved': 'accepted',
        label: 'in_field:room.labels',
        'labels.*.active': 'accepted',
        'stops.*.guests': 'lte:stops.*.room.capacity',
        'cover.width': 'min:800',
      },
    },
  ),
  ...routed('enquiry', { guests: integer, room }, { rules: { guests: 'lte:room.capacity' } }),
  ...enforced('party', { guests: integer, room }, { rules: { guests: 'fits_room' } }),
};

const day = (number) => new Date(Date.UTC(2090, 0, number)).toISOString();

/** Runs in the app: how many statements of a create ask for the capacity of rooms. Strapi's own name no such column. */
async function readsOf(strapi, data) {
  let count = 0;
  const note = ({ sql }) => (count += Number(/^select .*capacity/.test(sql)));
  const create = () =>
    strapi.documents
      ? strapi.documents('api::tour.tour').create({ data })
      : strapi.entityService.create('api::tour.tour', { data });
  strapi.db.connection.on('query', note);
  await create().finally(() => strapi.db.connection.removeListener('query', note));
  return count;
}

function tests(host, version) {
  const type = (name) => host().type(name);
  const published = (name, data) => type(name).create(data, { published: true });
  const roomWith = (data = {}) => published('room', { capacity: 4, active: true, ...data });
  const booking = (room, more = {}) => ({ room: keyOf(room), guests: 2, starts: day(1), ends: day(2), ...more });
  const book = (data) => refusal(published('booking', data));

  test('a booking fits its room, however the room is named', async () => {
    const small = await roomWith();
    const named = version === 4 ? { id: small.id } : { documentId: small.documentId };
    for (const room of [keyOf(small), small.id, named, [named], { connect: [named] }, { set: [keyOf(small)] }])
      expect(await book(booking(small, { room, guests: 5 }))).toEqual(['guests:lte']);
    expect(await book(booking(small, { guests: 4 }))).toEqual([]);
  });

  test('two rooms for one link are refused, since either might be kept', async () => {
    const rooms = [await roomWith({ capacity: 1 }), await roomWith({ capacity: 9 })];
    expect(await book(booking(rooms[0], { room: rooms.map(keyOf), guests: 5 }))).toContain('room:max');
  });

  test('a failure in the room is reported on the link', async () => {
    const answer = await type('booking').rest(undefined, 'post', undefined, booking(await roomWith({ active: false })));
    expect(answer.body.error.details.errors).toEqual([
      expect.objectContaining({ path: ['room'], field: 'room', message: 'room.active must be accepted' }),
    ]);
  });

  test('changing only the room judges the guests and the block again', async () => {
    const entry = await published('booking', booking(await roomWith(), { guests: 3 }));
    const move = async (data) =>
      refusal(type('booking').update(entry, { room: keyOf(await roomWith(data)) }, { published: true }));
    expect(await move({ capacity: 2 })).toEqual(['guests:lte']);
    expect(await move({ kind: 'lab' })).toEqual(['licence:required']);
    expect(await move({ kind: 'hall' })).toEqual([]);
  });

  test('a booking lasts two weeks at most, and no two overlap', async () => {
    const room = await roomWith();
    expect(await book(booking(room, { ends: day(16) }))).toEqual(['ends:before']);
    const all = await Promise.all(Array.from({ length: 10 }, () => book(booking(room))));
    expect(all.filter((errors) => errors.length === 0)).toHaveLength(1);
    expect(await book(booking(room, { starts: day(2), ends: day(3) }))).toEqual([]);
  });

  test('one that has begun can be corrected and published, but not moved into the past', async () => {
    const bookings = type('booking');
    const begun = await bookings.unchecked.create(
      booking(await roomWith(), { starts: '2020-01-01T00:00:00Z', ends: '2020-01-02T00:00:00Z' }),
    );
    expect(await bookings.audit(begun)).toEqual([]);
    expect(await refusal(bookings.update(begun, { guests: 3 }, { published: true }))).toEqual([]);
    expect(await refusal(bookings.update(begun, { starts: '2019-12-31T00:00:00Z' }))).toEqual(['starts:after']);
  });

  test('the audit reads the rooms too', async () => {
    const entry = await type('booking').unchecked.create(
      booking(await roomWith({ active: false, kind: 'lab' }), { guests: 9 }),
    );
    expect(await type('booking').audit(entry)).toEqual(['room:accepted', 'guests:lte', 'licence:required']);
  });

  if (version !== 4) {
    test('a draft reads the draft of its room, and publishing the published room', async () => {
      const room = await roomWith({ capacity: 2 });
      await type('room').update(room, { capacity: 8 });
      const draft = await type('booking').create(booking(room, { guests: 8 }));
      expect(await refusal(type('booking').publish(draft))).toEqual(['guests:lte']);
      expect(await refusal(type('party').create({ room: keyOf(room), guests: 8 }))).toEqual(['guests:fitsRoom']);
      await type('room').publish(room);
      expect(await refusal(type('booking').publish(draft))).toEqual([]);
    });
  }

  test('a path goes three links deep, through a list, a component and a file', async () => {
    const tour = (data) => refusal(type('tour').create(data));
    const roomOf = async (approved, more = {}) => {
      const company = await type('company').create({ approved });
      return keyOf(await roomWith({ site: keyOf(await type('site').create({ company: keyOf(company) })), ...more }));
    };
    const [on, off, other] = await Promise.all(
      [true, false, false].map(async (active) => keyOf(await published('label', { active }))),
    );
    const room = await roomOf(true, { labels: [on] });
    const cover = (width) =>
      host().run((strapi, data) => strapi.db.query('plugin::upload.file').create({ data }), {
        ...{
          name: 'a.png',
          mime: 'image/png',
          size: 2,
          hash: 'a',
          url: '/a.png',
          provider: 'local',
          folderPath: '/',
          width,
        },
      });

    expect(
      await tour({ room, label: on, labels: [on], stops: [{ room, guests: 4 }], cover: (await cover(800)).id }),
    ).toEqual([]);
    expect(await tour({ room: await roomOf(false) })).toEqual(['room:accepted']);
    expect(await tour({ room, label: off })).toEqual(['label:inField']);
    expect(await tour({ labels: [on, off, other] })).toEqual(['labels:accepted']);
    expect(
      await tour({
        stops: [
          { room, guests: 4 },
          { room, guests: 5 },
        ],
      }),
    ).toEqual(['stops.1.guests:lte']);
    expect(await tour({ cover: (await cover(799)).id })).toEqual(['cover:min']);
  });

  test('a linked type is read once, however many links there are', async () => {
    const rooms = [];
    for (let count = 0; count < 12; count++) rooms.push(keyOf(await roomWith()));
    const stops = rooms.map((room) => ({ room, guests: 1 }));
    expect(await host().run(readsOf, { room: rooms[0], stops })).toBe(1);
    expect(await host().run(readsOf, { note: 'No links' })).toBe(0);
  });

  test('a route reads the linked entry, also when only one of the two fields is sent', async () => {
    const [enquiries, room] = [type('enquiry'), keyOf(await roomWith())];
    expect(await refusal(enquiries.rest(undefined, 'post', undefined, { room, guests: 5 }))).toEqual(['guests:lte']);
    const entry = await enquiries.create({ room, guests: 3 });
    expect(await refusal(enquiries.rest(undefined, 'put', entry, { guests: 5 }))).toEqual(['guests:lte']);
    const smaller = keyOf(await roomWith({ capacity: 2 }));
    expect(await refusal(enquiries.rest(undefined, 'put', entry, { room: smaller }))).toEqual(['guests:lte']);
  });

  test('the manual’s custom rule gets what it reads, and is judged when that changes', async () => {
    const [parties, room] = [type('party'), keyOf(await roomWith())];
    expect(messagesOf(await parties.rest(undefined, 'post', undefined, { room, guests: 5 }))).toEqual([
      'The room holds 4',
    ]);
    expect(
      await refusal(
        parties.admin(host().owner, 'post', '', { room: { connect: [{ id: (await roomWith()).id }] }, guests: 5 }),
      ),
    ).toEqual([]);
    const large = await parties.unchecked.create({ room, guests: 9 });
    expect(await refusal(parties.update(large, { guests: 8 }))).toEqual([]);
    expect(await refusal(parties.update(large, { guests: 9 }))).toEqual(['guests:fitsRoom']);
  });
}

export const bookings = { title: 'linked entries', files, rules: [DOCUMENTED_RULES], tests };
