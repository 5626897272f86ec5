import { Types } from 'mongoose';
import { compile } from '../../server/src';
import { brief, failures, problemsOf } from '../support/verdicts';

const changing = (rules, previous, body, user?) => failures(rules, body, {}, { previous, user });
const messages = (rules, body, context) =>
  compile({ rules })
    .validateSync(body, context)
    .errors?.map(({ message }) => message);
const mistake = (definition) =>
  problemsOf(() => compile(definition))
    .map(({ message }) => message)
    .join();

describe('immutable', () => {
  const id = new Types.ObjectId();

  test.each([
    ['', undefined, 'A'],
    ['', null, 'A'],
    ['', 'A', 'A'],
    ['', 'A', undefined],
    ['', 5, '5'],
    ['', 1, true],
    ['', false, '0'],
    ['number', '12.50', 12.5],
    ['', new Date('2030-01-02T03:04:05Z'), '2030-01-02T04:04:05+01:00'],
    ['', new Date(2030, 0, 2), '2030-01-02'],
    ['time', '08:00:00', '08:00'],
    ['', id, String(id)],
    ['', { id: 7, name: 'Populated' }, 7],
    ['', { _id: id, city: 'Pau' }, { city: 'Pau' }],
    ['trim', 'A', ' A '],
  ])('beside "%s", %j may be sent as %j', (others, stored, sent) => {
    expect(changing({ v: [others, 'immutable'].filter(Boolean) }, { v: stored }, { v: sent })).toEqual([]);
  });

  test.each([
    ['A', 'a'],
    ['A', ''],
    ['A', null],
    ['A', ['A']],
    ['007', 7],
    ['1.0', '1'],
    [0, null],
    [false, true],
    [
      [1, 2],
      [2, 1],
    ],
    [[1], []],
    [{ id: 1, a: 1 }, { a: 1 }],
    [new Date('2030-01-02T03:04:05Z'), '2030-01-02'],
  ])('%j may not become %j, whatever the flags', (stored, sent) => {
    expect(changing({ v: 'sometimes|nullable|immutable' }, { v: stored }, { v: sent })).toEqual(['v/immutable']);
  });

  test('a field is cleared with the object that holds it, but not if that is left out', () => {
    const clearing = (body) => changing({ 'a.b.c': 'immutable' }, { a: { b: { c: 1 } } }, body);
    for (const a of [null, '', {}, { b: null }, { b: {} }]) expect(clearing({ a })).toEqual(['a.b.c/immutable']);
    expect(clearing({})).toEqual([]);
  });

  test('an item is matched by its id, and by its place only if the stored ones have none', () => {
    const rules = { 'lines.*.sku': 'immutable' };
    const [a, b] = [
      { id: 1, sku: 'A' },
      { id: 2, sku: 'B' },
    ];
    expect(changing(rules, { lines: [a, b] }, { lines: [b, { sku: 'C' }, { ...a, id: '1' }] })).toEqual([]);
    expect(changing(rules, { lines: [a, b] }, { lines: [{ ...b, sku: 'A' }] })).toEqual(['lines.0.sku/immutable']);
    expect(changing(rules, { lines: [{ sku: 'A' }] }, { lines: [{ sku: 'B' }] })).toEqual(['lines.0.sku/immutable']);
  });

  test('an ORM’s record is read through its toObject', () => {
    expect(changing({ v: 'immutable' }, { toObject: () => ({ v: 1 }) }, { v: 2 })).toEqual(['v/immutable']);
  });
});

describe('transitions', () => {
  const rules = { stage: 'transitions:>draft,draft>review,draft>dropped,review>approved,dropped>' };
  const step = (from, to, user: unknown = { id: 1 }) =>
    messages(rules, { stage: to }, { previous: from && { stage: from }, user });

  test('the value stays or takes a step, and the message says which are open', () => {
    for (const [from, to] of [
      [undefined, 'draft'],
      [undefined, null],
      ['draft', 'review'],
      ['legacy', 'legacy'],
      ['dropped', null],
    ])
      expect(step(from, to)).toBeUndefined();
    expect(step(undefined, 'review')).toEqual(['stage must start as one of: draft']);
    expect(step('draft', 'approved')).toEqual(['stage can go from draft only to: review, dropped']);
    expect(step('review', null)).toEqual(['stage can go from review only to: approved']);
    expect(step('approved', 'draft')).toEqual(['stage cannot be changed once it is approved']);
    expect(step('approved', 'draft', null)).toEqual(['stage cannot be changed to this value']);
  });

  test('with no first value named, any is first', () => {
    expect(changing({ v: 'transitions:a>b' }, undefined, { v: 'z' })).toEqual([]);
  });

  test('numbers and booleans take steps too', () => {
    expect(changing({ v: 'transitions:false>true' }, { v: false }, { v: true })).toEqual([]);
    expect(changing({ v: 'transitions:false>true' }, { v: true }, { v: false })).toEqual(['v/transitions']);
    expect(changing({ v: 'transitions:1>2' }, { v: 1 }, { v: 2 })).toEqual([]);
  });

  test('a stored value stays text in the message', () => {
    expect(step('{{args}}', 'draft')).toEqual(['stage cannot be changed once it is {{args}}']);
  });
});

describe('role', () => {
  const rules = { featured: 'role:admin:Editor,user:member' };

  test.each([
    { role: 'member' },
    { role: { name: 'Member', type: 'member' } },
    { roles: ['x', 'member'] },
    { roles: [{ code: 'member' }] },
  ])('a user with %j may change it', (user) =>
    expect(changing(rules, { featured: false }, { featured: true }, user)).toEqual([]),
  );

  test.each([undefined, {}, { role: 'Editor' }, { roles: ['strapi-super-admin'] }])(
    '%j may only leave it as it is',
    (user) => {
      for (const featured of [true, null])
        expect(changing(rules, { featured: false }, { featured }, user)).toEqual(['featured/role']);
      expect(changing(rules, undefined, { featured: true }, user)).toEqual(['featured/role']);
      expect(changing(rules, { featured: false }, { featured: false }, user)).toEqual([]);
    },
  );

  test('a default needs no role as a first value, but going back to it does', () => {
    const rules = { plan: 'default:free|role:user:staff' };
    expect(changing(rules, undefined, {})).toEqual([]);
    expect(changing(rules, { plan: 'team' }, {})).toEqual(['plan/role']);
  });

  test('a user is told only of the users’ roles, and the public of none', () => {
    expect(messages(rules, { featured: true }, { user: {} })).toEqual(['featured can be changed here only by: member']);
    expect(messages(rules, { featured: true }, {})).toEqual(['featured cannot be changed by you']);
  });
});

describe('current_user', () => {
  const rules = { owner: 'current_user', title: 'min:3' };
  const ann = { id: 1 };

  test.each([1, '1', [1], { id: 1 }])('%j is the user’s', (owner) =>
    expect(changing(rules, undefined, { owner }, ann)).toEqual([]),
  );

  test.each([undefined, null, '', 2, true, [], [1, 2], {}, { id: 1, _id: 2 }, { id: 1, set: [2] }, { $ne: 2 }])(
    '%j is not',
    (owner) => {
      expect(changing(rules, undefined, { owner }, ann)).toEqual(['owner/currentUser']);
    },
  );

  test('a caller without a user, or without an id, owns nothing', () => {
    for (const user of [undefined, {}, { id: null }])
      for (const owner of [undefined, 'undefined', 1])
        expect(changing(rules, undefined, { owner }, user)).toEqual(['owner/currentUser']);
  });

  test('of another’s record nothing else is said, whichever fields are sent', () => {
    const validator = compile({ rules }, { partial: true });
    for (const previous of [{ owner: 2 }, { owner: null }])
      for (const body of [{}, { title: 'x' }, { owner: 1 }])
        expect(brief(validator.validateSync(body, { previous, user: ann }).errors)).toEqual(['owner/currentUser']);
    expect(validator.validateSync({}, { previous: { owner: 1 }, user: ann }).valid).toBe(true);
  });

  test('ObjectIds are compared by their digits', () => {
    const _id = new Types.ObjectId();
    expect(changing(rules, { owner: _id }, { owner: String(_id) }, { _id })).toEqual([]);
  });
});

test('on_change spares a field that stays, unless what it reads changes', () => {
  const rules = { starts: 'date', due: 'required|on_change|after:today|after:starts' };
  const previous = { starts: '2019-01-01', due: '2020-01-01' };
  expect(changing(rules, previous, previous)).toEqual([]);
  expect(changing(rules, undefined, previous)).toEqual(['due/after']);
  expect(changing(rules, previous, { ...previous, due: '2020-01-02' })).toEqual(['due/after']);
  expect(changing(rules, previous, { ...previous, starts: '2021-01-01' })).toEqual(['due/after']);
  expect(changing(rules, { due: null }, { due: null })).toEqual(['due/required']);
});

test.each([
  [{ rules: { v: 'immutable:forever' } }, 'Unknown argument "forever"'],
  [{ rules: { v: 'transitions:draft' } }, 'no step from one value to another'],
  [{ rules: { v: 'in:draft,review|transitions:draft>reveiw' } }, 'Unknown value "reveiw"'],
  [{ rules: { v: 'role:Editor' } }, 'is not admin:ROLE, user:ROLE or token'],
  [{ rules: { v: 'any_of:immutable,email' } }, 'judges a change'],
  [{ rules: { '_ctx.user.id': 'immutable' } }, 'no write changes this field'],
  [{ publish: { v: 'role:token' } }, 'would never see a change'],
  [{ publish: { v: 'always|required' } }, 'contradicts "publish"'],
  [{ allow: { delete: false } }, 'needs "enforce"'],
])('%j is a mistake', (definition, text) => expect(mistake(definition)).toContain(text));

describe('current_user cannot be got past', () => {
  const [ann, bob] = [{ id: 1 }, { id: 2 }];

  test('by emptying or leaving out the list that it is in', () => {
    const rules = { 'owners.*': 'current_user' };
    for (const body of [{ owners: [] }, { owners: null }, { note: 'x' }])
      expect(changing(rules, { owners: [1] }, body, bob)).toContain('owners.0/currentUser');
    expect(changing(rules, { owners: [1] }, { note: 'x' }, ann)).toEqual([]);
    expect(changing(rules, null, { owners: [] }, ann)).toEqual([]);
    expect(changing({ 'a.pets.*.owner': 'current_user' }, { a: { pets: [{ owner: 1 }] } }, { a: null }, bob)).toContain(
      'a.pets.0.owner/currentUser',
    );
  });

  test('by having its field excluded', () => {
    const rules = { owner: 'exclude_when:kind,open|current_user' };
    expect(changing(rules, { owner: 1 }, { kind: 'open', owner: 2 }, bob)).toEqual(['owner/currentUser']);
    expect(changing(rules, { owner: 1 }, { kind: 'open' }, ann)).toEqual([]);
    expect(changing(rules, null, { kind: 'open' }, undefined)).toEqual([]);
  });
});

test('on_change does not let a value of another type pass for the stored one', () => {
  expect(changing({ n: 'on_change|integer' }, { n: 1 }, { n: true })).toEqual(['n/integer']);
  expect(changing({ o: 'on_change|object' }, { o: { id: 5 } }, { o: 5 })).toEqual(['o/object']);
  expect(changing({ n: 'on_change|integer' }, { n: 'old' }, { n: 'old' })).toEqual([]);
});

test('on_change finds a value below a key that has dots', () => {
  const [rules, stored] = [
    { m: 'object', 'm.*.x': 'on_change|integer' },
    { 'a.b': { x: 'old' }, 'a.b.c': { x: 1 } },
  ];
  expect(changing(rules, { m: stored }, { m: stored })).toEqual([]);
  expect(changing(rules, { m: stored }, { m: { 'a.b': { x: 'new' } } })).toEqual(['m.a.b.x/integer']);
});

test('a rule about a change is a mistake in allow, where it could not fail', () => {
  const allowing = (rule) => mistake({ enforce: 'api::a.a', rules: {}, allow: { delete: { stage: rule } } });
  expect(allowing('role:admin:Editor')).toContain('"role" judges a change');
});
