import { main } from '../../server/src/cli/main';
import { project } from '../support/project';
import { filesOf, ref } from '../support/verdicts';

const ATTRIBUTES = {
  title: { type: 'string' },
  seats: { type: 'integer' },
  price: { type: 'decimal' },
  visits: { type: 'biginteger' },
  open: { type: 'boolean' },
  day: { type: 'date' },
  featured: { type: 'boolean' },
  banner: { type: 'string' },
  opens: { type: 'time' },
  closes: { type: 'time' },
  kind: { type: 'enumeration', enum: ['talk', 'party'] },
  tags: { type: 'relation', relation: 'oneToMany', target: 'api::x.event' },
  slots: { type: 'component', component: 'parts.slot', repeatable: true },
};
const rules = {
  title: 'required',
  seats: 'required|max:5',
  price: 'min:0.5',
  visits: 'min:10',
  open: 'required',
  day: 'required',
  banner: 'required_when:featured,true',
  closes: 'after:opens',
  kind: 'required',
  tags: 'required',
  'slots.*.minutes': 'max:90',
};

const FILES = {
  ...filesOf({ event: { enforce: 'api::x.event', strict: true, rules }, untyped: { rules: { seats: 'max:5' } } }),
  'package.json': { dependencies: { '@strapi/strapi': '5.54.0' } },
  'api/x/content-types/event/schema.json': { attributes: ATTRIBUTES },
  'src/components/parts/slot.json': { attributes: { minutes: { type: 'integer' } } },
};
const GOOD = {
  title: 'A',
  seats: 3,
  visits: '12',
  open: true,
  day: '2030-01-01',
  kind: 'talk',
  tags: { connect: [1] },
};

async function run(name, body) {
  const { stdout } = await main(['run', ref(name), 'body.json', '--json'], project({ ...FILES, 'body.json': body }));
  return (JSON.parse(stdout).errors ?? []).map(({ field, validation }) => `${field}:${validation}`);
}

test.each([
  [{}, []],
  [{ seats: 6, price: 0.25, slots: [{ minutes: 91 }] }, ['seats:max', 'price:min', 'slots.0.minutes:max']],
  [{ title: 1, open: 'maybe', day: 'soon', kind: 'ball' }, ['title:string', 'open:boolean', 'day:date', 'kind:in']],
  [{ featured: 1, opens: '09:00:00', closes: '17:00:00' }, ['banner:requiredWhen']],
  [{ opens: '09:00:00', closes: '08:00:00' }, ['closes:after']],
  [{ seats: '3' }, ['seats:integer']],
  [{ seats: 'many', kind: 7 }, ['seats:max', 'kind:string']],
])('run judges %j by the types of the attributes', async (change, expected) => {
  expect(await run('event', { ...GOOD, ...change })).toEqual(expected);
});

test('a validator that is not enforced has no attributes', async () => {
  expect(await run('untyped', { seats: '10' })).toEqual([]);
});

test('the types of the attributes are no cause for a warning', async () => {
  const { stdout } = await main(['check', '--json'], project(FILES));
  expect(JSON.parse(stdout)).toMatchObject({ problems: [], warnings: [] });
});

test('schema gives the types of the attributes', async () => {
  const { properties } = JSON.parse((await main(['schema', ref('event')], project(FILES))).stdout);
  expect(properties).toMatchObject({
    title: { type: 'string' },
    seats: { type: 'integer', maximum: 5 },
    open: { type: 'boolean' },
    kind: { enum: ['talk', 'party'] },
    tags: { type: 'array' },
  });
});

test('types gives them too', async () => {
  const { stdout } = await main(['types'], project(FILES));
  for (const line of [/title: string;/, /seats: number;/, /open: boolean;/, /kind: .talk. \| .party.;/]) {
    expect(stdout).toMatch(line);
  }
});
