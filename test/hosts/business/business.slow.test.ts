import { BOOT_TIMEOUT } from '../support/strapi';
import { startHost } from './app';
import { bookings } from './bookings';
import { detours } from './detours';
import { orders } from './orders';
import { ownRecords } from './own-records';
import { workflow } from './workflow';

/** Each brings the `files` of its content types, any custom `rules`, and its `tests`. */
const SUBJECTS = [workflow, bookings, ownRecords, orders, detours];

describe.each([
  ['5.54', 5],
  ['5.61, on PostgreSQL', '5.61'],
  ['4.26', 4],
])('Strapi %s:', (_, version) => {
  let host;
  beforeAll(async () => (host = await startHost(version, SUBJECTS)), BOOT_TIMEOUT);
  afterAll(() => host?.stop());

  test('nothing is warned of', () => expect(host.output()).not.toContain('[validator]'));

  for (const { title, tests } of SUBJECTS) describe(`${title}:`, () => tests(() => host, version));
});
