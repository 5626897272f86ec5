/** The table `booking`, in each kind of store. */
import { knexStore } from '../../../server/src/knex';
import { mongooseStore } from '../../../server/src/mongoose';

const toDate = (value) => value && new Date(value);

export async function knexBookings(knex) {
  await knex.schema.createTable('booking', (table) => {
    table.increments();
    for (const name of ['room', 'code']) table.string(name);
    table.string('stage').defaultTo('held');
    for (const name of ['guests', 'seats']) table.integer(name);
    table.decimal('price', 12, 2);
    table.double('weight');
    table.date('day');
    for (const name of ['opens', 'closes']) table.time(name);
    for (const name of ['starts', 'ends', 'published_at']) table.datetime(name);
  });
  await knex.schema.createTable('enrolment', (table) => {
    table.string('course');
    table.integer('student');
    table.primary(['course', 'student']);
  });
  return {
    store: await knexStore(knex),
    clear: () => knex('booking').delete(),
    enrol: (rows) => knex('enrolment').insert(rows),
    async add({ isPublished, ...row }) {
      const dates = {
        starts: toDate(row.starts),
        ends: toDate(row.ends),
        published_at: isPublished ? new Date() : null,
      };
      await knex('booking').insert({ ...row, ...dates });
      return (await knex('booking').max({ id: 'id' }).first()).id;
    },
  };
}

export function mongooseBookings({ Schema }, connection) {
  const texts = { room: String, code: String, stage: { type: String, default: 'held' }, opens: String, closes: String };
  const numbers = { guests: Number, seats: Number, price: Number, weight: Number };
  const model = connection.model(
    'booking',
    new Schema({ ...texts, ...numbers, day: Date, starts: Date, ends: Date, publishedAt: Date }),
  );
  return {
    store: mongooseStore(connection),
    clear: () => model.deleteMany(),
    add: async ({ isPublished, ...row }) =>
      (await model.create({ ...row, publishedAt: isPublished ? new Date() : null })).id,
  };
}
