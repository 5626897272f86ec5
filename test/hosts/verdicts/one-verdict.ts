/** Five callers show or give a verdict on an entry. For one entry and one set of rules, they all give the same. */
import { adminOf } from '../editors/app';
import { failures } from '../enforce/app';
import { component, drafts, enforced, holds, relation, routed, string, uidOf } from './schemas';

const attributes = {
  title: { ...string, required: true },
  seats: { type: 'integer' },
  size: { ...string, default: 'small' },
  url: { ...string, conditions: { visible: { '==': [{ var: 'size' }, 'online'] } } },
  venue: relation('manyToOne', 'venue'),
  slots: holds('slot', { repeatable: true }),
};
const validator = {
  rules: {
    ...{ title: 'trim|min:4', seats: 'max:500', size: 'required', url: 'required|url' },
    ...{ venue: 'required', 'slots.*.name': 'trim|required' },
  },
};

const files = {
  ...component('slot', { name: string }),
  ...enforced('venue', { name: string }, { rules: { name: 'max:80' } }, drafts),
  ...enforced('gig', attributes, validator, drafts),
  ...routed('recital', attributes, validator, drafts),
};

const briefly = (errors = []) => errors.map(({ field, validation }) => `${field}:${validation}`);

function tests(host) {
  const venue = async (published) => (await host().type('venue').create({ name: 'Hall' }, { published })).documentId;
  const trial = (name, body) => ({ validator: `api.${name}.config.validators.main`, body });
  const play = async (name, body) =>
    briefly((await host().asAdmin('post', '/validator/playground', trial(name, body)).expect(200)).body.result.errors);

  async function checksPanel(data) {
    const { body } = await host()
      .asAdmin('post', '/validator/checks', { uid: uidOf('gig'), data })
      .expect(200);
    return briefly([...body.save, ...body.publish]);
  }

  test.each([
    ['a schema’s default and a hidden field', {}, []],
    ['an integer, which is compared by value', { seats: 501 }, ['seats:max']],
    ['a field that is shown', { size: 'online' }, ['url:required']],
    ['operations that link nothing', { venue: { connect: [] } }, ['venue:required']],
    ['a link to a draft', { venue: 'draft' }, ['venue:required']],
    ['a component', { slots: [{ name: 'A' }, { name: '' }] }, ['slots.1.name:required']],
    ['a required attribute of spaces', { title: '  ' }, ['title:required']],
  ])('%s', async (_, changes, expected) => {
    const data = { title: 'Spring', venue: await venue(true), ...changes };
    if (changes.venue === 'draft') data.venue = await venue(false);
    const gig = host().type('gig');

    const verdicts = {
      enforce: await failures(gig.create(data, { published: true })),
      route: await failures(host().type('recital').rest('post', '', data)),
      checks: await checksPanel(data),
      playground: await play('gig', data),
      playgroundOfRoute: await play('recital', data),
      audit: await gig.audit(await gig.unchecked.create({ ...data, title: data.title.trim() })),
    };
    expect(verdicts).toEqual(Object.fromEntries(Object.keys(verdicts).map((caller) => [caller, expected])));
  });

  test('without the lookups permission, the playground does not tell a draft from a published entry', async () => {
    const asPlayer = await adminOf(host(), 'player', ['plugin::validator.read']);
    const sent = trial('gig', { title: 'Spring', venue: await venue(false) });
    const { body } = await asPlayer('post', '/validator/playground', sent).expect(200);
    expect(body.result.valid).toBe(true);
  });
}

export const oneVerdict = { title: 'every caller gives one verdict', versions: [5, '5.61'], files, tests };
