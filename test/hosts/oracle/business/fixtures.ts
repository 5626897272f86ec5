/** The rows that are there before any history. Versions of one target differ, so that reading the wrong one shows. */
import { localesOf, versionsOf } from '../fixtures';
import { TARGETS, TYPES } from './schema';

/** Each is `[published, draft]`. The first of each type suits every rule, and the last is not published. */
const ROOMS = [
  [{ capacity: 9 }, { capacity: 8 }],
  [{ capacity: 3, kind: 'lab', courses: ['art'] }, { capacity: 6 }],
  [{ capacity: 6 }, { capacity: 3, kind: 'closed', house: 1 }],
  [{ kind: 'closed', house: 1, courses: null }, { kind: 'lab' }],
  [undefined, { capacity: 4, kind: 'lab', house: 1 }],
];
const USUAL_ROOM = { capacity: 5, kind: 'hall', courses: ['art', 'law'], house: 0 };

/** Where each tag is not active. */
const TAGS = [[], ['en published', 'fr draft'], ['en draft', 'fr published'], ['en draft', 'fr draft']];

const roomsOf = (version) =>
  ROOMS.flatMap(([published, draft], number) =>
    versionsOf(version, TARGETS.room, Boolean(published)).map((publishedAt) => ({
      ...USUAL_ROOM,
      ...((publishedAt && published) || draft),
      ...{ number, name: `room${number}`, documentId: `room${number}`, publishedAt },
    })),
  );

const tagsOf = (version) =>
  TAGS.flatMap((inactive, number) =>
    localesOf(TARGETS.tag).flatMap((locale) =>
      versionsOf(version, TARGETS.tag, number < TAGS.length - 1).map((publishedAt) => ({
        active: !inactive.includes(`${locale} ${publishedAt ? 'published' : 'draft'}`),
        ...{ number, name: `tag${number}`, documentId: `tag${number}`, locale, publishedAt },
      })),
    ),
  );

/** The other entries that totals count. Each is in other rooms, or takes more of one, in some of its versions. */
const NEIGHBOURS = [
  (isLive, locale) => ({
    room: 0,
    guests: isLive ? 2 : 4,
    stage: 'review',
    starts: '2031-01-14',
    ends: locale === 'fr' ? '2031-01-15' : '2031-01-20',
  }),
  (isLive, locale) => ({
    room: isLive === (locale === 'fr') ? 1 : 0,
    guests: 2,
    stage: isLive ? 'paid' : 'draft',
    starts: '2031-01-22',
  }),
];

const neighboursOf = (version, type, rooms) =>
  NEIGHBOURS.flatMap((fieldsOf, number) =>
    localesOf(type).flatMap((locale) =>
      versionsOf(version, type, true).map((publishedAt) => {
        const { room, ...fields } = fieldsOf(Boolean(publishedAt), locale);
        const { id } = rooms.find((row) => row.number === room && Boolean(row.publishedAt) === Boolean(publishedAt));
        return { ...fields, room: id, documentId: `neighbour${number}`, locale, publishedAt };
      }),
    ),
  );

async function insert(strapi, name, wanted, populate = []) {
  const rows = [];
  for (const { number, ...data } of wanted) {
    rows.push({ ...(await strapi.db.query(`api::${name}.${name}`).create({ data, populate })), number });
  }
  return rows;
}

/** Gives the rows, by the name of their type. Each has the `number` of its document. */
export async function addFixtures(app) {
  await app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'fr' }));
  const houses = [5, 1].map((rating, number) => ({ number, rating, name: `house${number}`, publishedAt: new Date(0) }));
  const house = await app.run(insert, 'house', houses);
  const rooms = roomsOf(app.version).map((room) => ({ ...room, house: house[room.house].id }));
  const fixtures = {
    room: await app.run(insert, 'room', rooms, ['house']),
    tag: await app.run(insert, 'tag', tagsOf(app.version)),
  };
  for (const type of TYPES) {
    fixtures[type.name] = await app.run(insert, type.name, neighboursOf(app.version, type, fixtures.room));
  }
  return fixtures;
}
