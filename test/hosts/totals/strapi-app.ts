/** Rooms and their bookings, for the app of the claims. A booking has drafts and locales, which share all but its note. */
import { contentType } from '../support/strapi';

const localized = { i18n: { localized: true } };

const BOOKING = {
  room: { type: 'relation', relation: 'manyToOne', target: 'api::room.room' },
  stage: { type: 'string', default: 'held' },
  guests: { type: 'integer' },
  price: { type: 'decimal' },
  starts: { type: 'datetime' },
  ends: { type: 'datetime' },
  note: { type: 'string', pluginOptions: localized },
};

const RULES = {
  guests: 'max_sum:room.capacity,guests,booking,scope=room,where=stage:held,where=stage:paid',
  ends: 'no_overlap:starts,ends,booking,scope=room',
  note: 'max_count:1,booking,scope=room,where=note:pinned,published=true',
};

export const bookingFiles = () => ({
  ...contentType('room', { capacity: { type: 'integer' } }),
  ...contentType('booking', BOOKING, {
    options: { draftAndPublish: true },
    pluginOptions: localized,
    config: { update: { validate: 'api.booking.config.validators.entry' } },
  }),
  'src/api/booking/config/validators.json': {
    validators: { entry: { enforce: 'api::booking.booking', rules: RULES } },
  },
});

export const BOOKING_ACTIONS = ['api::booking.booking.create', 'api::booking.booking.update', 'api::room.room.find'];
