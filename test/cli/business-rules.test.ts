import { main } from '../../server/src/cli/main';
import { contentType } from '../hosts/support/app-files';
import { component, drafts, holds, relation, string, uidOf } from '../hosts/verdicts/schemas';
import { project } from '../support/project';

const files = {
  'package.json': { dependencies: { '@strapi/strapi': '5.54.0' } },
  ...component('note', { text: string }),
  ...contentType('room', { capacity: { type: 'integer' }, next: relation('oneToOne', 'room') }),
  ...contentType('draft', { text: string }, drafts),
  ...contentType('stay', {
    guests: { type: 'integer' },
    stage: { type: 'enumeration', enum: ['open', 'paid'] },
    room: relation('manyToOne', 'room'),
    rooms: relation('oneToMany', 'room'),
    anything: { type: 'relation', relation: 'morphToOne' },
    owner: { type: 'relation', relation: 'manyToOne', target: 'plugin::users-permissions.user' },
    cover: { type: 'media' },
    note: holds('note'),
  }),
};

/** What `check` says of a validator that is enforced on stays. */
async function check(validator) {
  const validators = {
    main: { enforce: uidOf('stay'), ...validator },
    room: { rules: { next: 'api.stay.config.validators.room' } },
  };
  const root = project({ ...files, 'src/api/stay/config/validators.json': { validators } });
  const { problems, warnings } = JSON.parse((await main(['check', '--json'], root)).stdout);
  const said = (all) => all.map(({ message, suggestion = '' }) => `${message} ${suggestion}`);
  return { problems: said(problems), warnings: said(warnings) };
}

test('sound business rules raise nothing', async () => {
  const validator = {
    rules: {
      guests: 'lte:room.next.next.capacity|gte:_previous.guests|different:room.id',
      'rooms.*.capacity': 'min:1|gte:/guests',
      'cover.width': 'min:800',
      '_previous.stage': 'not_in:paid',
      owner: 'current_user',
    },
    when: [{ if: { 'room.capacity': 'min:9', 'owner.username': 'required' }, rules: { 'note.text': 'required' } }],
    allow: { update: { stage: 'in:open' }, delete: false },
  };
  expect(await check(validator)).toEqual({ problems: [], warnings: [] });
});

test.each([
  [{ rules: { 'room.capcity': 'min:1' } }, /no attribute of "api::room.room".* capacity$/],
  [{ rules: { '_previous.stgae': 'in:open' } }, /no attribute of "api::stay.stay".* stage$/],
  [{ rules: { 'rooms.capacity': 'min:1' } }, /Its items are "rooms.\*"/],
  [{ rules: { 'room.next.next.next.capacity': 'min:1' } }, /at most 3 links deep/],
  [{ rules: { 'anything.name': 'required' } }, /may link to any type/],
  [{ rules: { 'room.capacity': 'default:1' } }, /cannot go on a field of a linked entry/],
  [{ rules: { 'room.capacity': 'immutable' } }, /no write changes this field/],
  [{ rules: { room: 'current_user' } }, /is no link to "plugin::users-permissions.user"/],
  [{ rules: { owner: 'same:_ctx.user.id' } }, /use "current_user"/],
  [{ rules: { stage: 'transitions:open>payed' } }, /Unknown value "payed"/],
  [{ when: [{ if: { stgae: 'in:open' }, rules: {} }] }, /no attribute.* stage$/],
  [{ when: [{ if: { stage: 'in:open' }, rules: { gusets: 'required' } }] }, /no attribute.* guests$/],
  [{ allow: { update: { stgae: 'in:open' } } }, /no attribute.* stage$/],
  [{ allow: { remove: false } }, /Unknown action "remove"/],
  [{ allow: { delete: true } }, /a condition, or false/],
  [{ allow: { unpublish: false } }, /has no drafts/],
  [{ enforce: 'parts.note', allow: { delete: false } }, /about whole entries/],
])('%j is a mistake', async (validator, message) => {
  expect((await check(validator)).problems).toEqual([expect.stringMatching(message)]);
});

test('a validator that recurs through a link is a mistake, and not an endless walk', async () => {
  const { problems } = await check({ rules: { room: 'api.stay.config.validators.room' } });
  expect(problems).toContainEqual(expect.stringContaining('A recursive validator cannot'));
});

test.each([
  [{ rules: { guests: 'lte:room.capcity' } }, /room.capacity$/],
  [{ rules: { guests: 'lte:rooms.capacity' } }, /reads "rooms.capacity"/],
  [{ rules: { guests: 'lte:room.next.next.next.capacity' } }, /reads "room.next.next.next.capacity"/],
  [{ rules: { guests: 'gte:_previous.gusets' } }, /_previous.guests$/],
  [{ allow: { delete: { stage: 'in:open,payed' } } }, /is never "payed"/],
])('%j is warned of', async (validator, message) => {
  expect(await check(validator)).toEqual({ problems: [], warnings: [expect.stringMatching(message)] });
});
