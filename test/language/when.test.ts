import fc from 'fast-check';
import { compile, defineRule } from '../../server/src';
import { memoryStore } from '../support/memory-store';
import { brief, problemsOf, ref, registryOf, warningsOf } from '../support/verdicts';

const verdict = (definition, body, options?, context?) =>
  brief(compile(definition, options).validateSync(body, context).errors);
const LAB = { rules: { kind: 'string' }, when: [{ if: { kind: 'in:lab' }, rules: { licence: 'required' } }] };

test('a block applies if its condition holds, or unless it does', () => {
  const unless = { ...LAB, when: [{ unless: { kind: 'in:lab' }, rules: { licence: 'required' } }] };
  for (const kind of ['lab', 'hall', '', null, undefined]) {
    expect(verdict(LAB, { kind })).toEqual(kind === 'lab' ? ['licence/required'] : []);
    expect(verdict(unless, { kind })).toEqual(kind === 'lab' ? [] : ['licence/required']);
  }
});

test('a condition holds only if every field on the way to its own is there', () => {
  const definition = {
    rules: { room: [] },
    when: [{ if: { 'room.beds.*.size': 'not_in:cot' }, rules: { a: 'required' } }],
  };
  for (const room of [undefined, null, {}, 'x', { beds: [{}] }, { beds: [{ size: 'king' }, { size: 'cot' }] }])
    expect(verdict(definition, { room })).toEqual([]);
  expect(verdict(definition, { room: { beds: [{ size: 'king' }] } })).toEqual(['a/required']);
});

test('it sees values after transforms and exclusions, with the types that the validator gives them', () => {
  const definition = {
    rules: {
      mode: 'string',
      kind: 'trim|lower_case|exclude_when:mode,off',
      age: 'integer',
      note: 'exclude_when:mode,quiet',
    },
    when: [{ if: { kind: 'in:lab', age: 'max:17' }, rules: { note: 'required', age: 'min:16' } }],
  };
  expect(verdict(definition, { kind: ' LAB ', age: '15' })).toEqual(['note/required', 'age/min']);
  expect(verdict(definition, { kind: 'lab', age: '18' })).toEqual([]);
  expect(verdict(definition, { kind: 'lab', age: 15, mode: 'off' })).toEqual([]);
  expect(verdict(definition, { kind: 'lab', age: 16, mode: 'quiet' })).toEqual([]);
});

test('a block only adds checks: its flags and types change nothing else, and a failure is listed once', () => {
  const { validateSync } = compile({
    cast: true,
    rules: { kind: 'string', a: 'required', b: 'nullable|string' },
    when: [{ if: { kind: 'required' }, rules: { a: 'nullable|required', b: 'required', c: 'integer' } }],
  });
  expect(brief(validateSync({ kind: 'x', a: null, b: null }).errors)).toEqual(['a/required', 'b/required']);
  expect(brief(validateSync({ kind: 'x', b: 'b' }).errors)).toEqual(['a/required']);
  expect(validateSync({ kind: 'x', a: 'a', b: 'b', c: '1' }).value.c).toBe('1');
});

test('its fields are known, at any depth, and have the validator’s labels', () => {
  const { validateSync } = compile({
    unknown: 'strip',
    labels: { 'address.zip': 'Postcode' },
    rules: { kind: 'string', 'address.city': 'string' },
    when: [{ if: { kind: 'in:post' }, rules: { 'address.zip': 'required', note: 'string' } }],
  });
  const body = { kind: 'post', note: 'n', address: { city: 'Pau', zip: '64000' } };
  expect(validateSync({ ...body, x: 1, address: { ...body.address, y: 1 } }).value).toEqual(body);
  expect(validateSync({ kind: 'post', address: {} }).errors[0].message).toBe('Postcode is required');
});

test('warn and publish work in it', () => {
  const when = [{ if: { kind: 'in:lab' }, publish: { a: 'required' }, warn: { b: 'required' } }];
  const { validateSync } = compile({ ...LAB, when });
  expect(validateSync({ kind: 'lab' })).toMatchObject({ errors: [{ field: 'a' }], warnings: [{ field: 'b' }] });
  expect(validateSync({})).toMatchObject({ valid: true, warnings: [] });
});

test('a block that does not apply runs no rule and asks no database', async () => {
  const test = jest.fn(() => false);
  const store = memoryStore({ plan: [{ code: 'a' }] });
  const has = jest.spyOn(store, 'model');
  const when = [{ if: { kind: 'in:lab' }, rules: { a: 'spy', code: 'exists:code,plan' } }];
  const { validate } = compile({ ...LAB, when }, { store, rules: { spy: defineRule({ test }) } });
  has.mockClear();
  expect((await validate({ a: 1, code: 'b' })).valid).toBe(true);
  expect([test.mock.calls, has.mock.calls]).toEqual([[], []]);
  expect(brief((await validate({ kind: 'lab', a: 1, code: 'b' })).errors)).toEqual(['a/spy', 'code/exists']);
});

test('a condition that throws does not switch its block off', () => {
  const broken = defineRule({ test: () => JSON.parse('{') });
  const definition = { ...LAB, when: [{ if: { kind: 'broken' }, rules: { a: 'required' } }] };
  expect(() => verdict(definition, { kind: 'x' }, { rules: { broken } })).toThrow('The rule "broken" failed');
});

test('blocks hold in each item of a referenced or recursive validator, and an heir’s come after its parent’s', () => {
  const registry = registryOf({
    lab: { ...LAB, rules: { ...LAB.rules, 'annexes.*': ref('lab') } },
    heir: { extends: ref('lab'), when: [{ if: { kind: 'in:lab' }, rules: { chief: 'required', annex: ref('heir') } }] },
  });
  const body = { kind: 'lab', annexes: [{}, { annexes: [{ kind: 'lab' }] }], annex: { kind: 'lab', licence: 'L' } };
  expect(brief(registry.get(ref('heir')).validateSync(body).errors)).toEqual([
    'annexes.1.annexes.0.licence/required',
    'licence/required',
    'chief/required',
    'annex.chief/required',
  ]);
});

test('ignoreRequired relaxes the block, and not its condition', () => {
  const definition = { rules: { a: [] }, when: [{ if: { a: 'required' }, rules: { b: 'required|min:3' } }] };
  expect(verdict(definition, { b: 'x' }, { ignoreRequired: true })).toEqual([]);
  expect(verdict(definition, { a: 1 }, { ignoreRequired: true })).toEqual([]);
  expect(verdict(definition, { a: 1, b: 'x' }, { ignoreRequired: true })).toEqual(['b/min']);
});

describe('on a partial update', () => {
  const definition = { ...LAB, when: [{ if: { kind: 'in:lab' }, rules: { licence: 'required|min:3' } }] };
  const patch = (body, previous?) => verdict(definition, body, { partial: true }, { previous });

  test('an unsent field of the condition is the stored one, and the block applies if that is not known', () => {
    expect(patch({ licence: 'x' }, { kind: 'lab' })).toEqual(['licence/min']);
    expect(patch({ licence: 'x' }, { kind: 'hall' })).toEqual([]);
    expect(patch({ licence: 'x', kind: null }, { kind: 'lab' })).toEqual([]);
    expect(patch({ licence: 'x' })).toEqual(['licence/min']);
    expect(patch({})).toEqual([]);
  });

  test('meeting the condition needs what the block requires, unless that is stored', () => {
    expect(patch({ kind: 'lab' }, { kind: 'hall' })).toEqual(['licence/required']);
    expect(patch({ kind: 'lab' }, { kind: 'hall', licence: 'ABC' })).toEqual([]);
    expect(patch({}, { kind: 'lab' })).toEqual([]);
  });
});

test('a condition reads the previous record and the request', () => {
  const when = [
    { unless: { _previous: 'required' }, rules: { a: 'required' } },
    { if: { '_previous.stage': 'in:paid', '_ctx.state.mode': 'in:strict' }, rules: { b: 'required' } },
  ];
  expect(verdict({ when }, { _previous: { stage: 'paid' } })).toEqual(['a/required']);
  expect(verdict({ when }, {}, {}, { previous: { stage: 'paid' }, state: { mode: 'strict' } })).toEqual(['b/required']);
  expect(verdict({ when }, {}, {}, { previous: { stage: 'paid' } })).toEqual([]);
});

test('a block fails just what its rules fail by themselves, whenever its condition passes by itself', () => {
  const rule = fc.constantFrom(
    'string',
    'integer',
    'in:a,1',
    'min:2',
    'required',
    'email',
    'same:c',
    'array',
    'bail|string|max:1',
  );
  const value = fc.constantFrom(undefined, null, '', 'a', 'ab', 1, '1', [], ['a'], {});
  fc.assert(
    fc.property(rule, rule, fc.boolean(), fc.record({ a: value, b: value, c: value }), (asked, added, unless, body) => {
      const rules = { a: [], b: [], c: [] };
      const holds = verdict({ rules: { ...rules, a: `required|${asked}` } }, body).length === 0;
      const block = { [unless ? 'unless' : 'if']: { a: asked }, rules: { b: added } };
      const alone = verdict({ rules: { ...rules, b: added } }, body);
      expect(verdict({ rules, when: [block] }, body)).toEqual(holds === unless ? [] : alone);
    }),
    { seed: 20, numRuns: 1000 },
  );
});

test.each([
  [{}, 'a list of blocks'],
  [[{ rules: {} }], 'either "if" or "unless"'],
  [[{ if: { a: [] }, unless: { a: [] }, rules: {} }], 'either "if" or "unless"'],
  [[{ if: { a: [] } }], 'needs "rules"'],
  [[{ if: {}, rules: {} }], 'at least one field'],
  [[{ if: { a: [] }, rules: {}, query: {} }], 'Unknown key "query"'],
  [[{ if: { a: 'trim' }, rules: {} }], 'cannot go in a condition'],
  [[{ if: { a: 'exists:a,b' }, rules: {} }], 'cannot go in a condition'],
  [[{ if: { a: 'nullable' }, rules: {} }], 'cannot go in a condition'],
  [[{ if: { a: [] }, rules: { b: 'default:1' } }], 'cannot go in a block'],
])('"when": %j is a mistake', (when, text) => {
  expect(problemsOf(() => compile({ when })).map(({ message }) => message)).toEqual([expect.stringContaining(text)]);
});

test('a condition that can never hold is warned of, and a sound one is not', () => {
  const warnings = (condition, added = {}) =>
    warningsOf(() =>
      compile({ rules: { kind: 'in:lab,hall', most: 'integer' }, when: [{ if: condition, rules: added }] }),
    );
  expect(warnings({ knid: 'in:lab' })).toEqual([expect.stringMatching(/not declared.*Did you mean "kind"/)]);
  expect(warnings({ kind: 'in:labs' })).toEqual([expect.stringMatching(/is never "labs".*Did you mean "lab"/)]);
  expect(warnings({ kind: 'in:lab' }, { count: 'lte:most' })).toEqual([]);
});

test('the exports show a block, and do not state it', () => {
  const validator = compile(LAB);
  expect(validator.describe().when).toEqual([
    {
      if: [{ field: 'kind', rules: [{ name: 'in', args: ['lab'] }] }],
      fields: [{ field: 'licence', rules: [{ name: 'required', args: [] }] }],
    },
  ]);
  expect(validator.toJSONSchema()['x-when']).toEqual([{ if: { kind: ['in:lab'] }, rules: { licence: ['required'] } }]);
  expect(validator.toJSONSchema().required).toBeUndefined();
  const always = { ...LAB, rules: { kind: 'required|in:lab' } };
  expect(() => compile(always).example()).toThrow('Cannot fill the field "licence"');
});

test('an empty list does not meet a condition on its items', () => {
  const definition = { rules: {}, when: [{ unless: { 'roles.*': 'in:staff' }, rules: { a: 'required' } }] };
  for (const roles of [undefined, [], ['guest']]) expect(verdict(definition, { roles })).toEqual(['a/required']);
  expect(verdict(definition, { roles: ['staff'] })).toEqual([]);
});

test('a field that is not sent meets a condition as it is stored', () => {
  const definition = { rules: {}, when: [{ if: { stage: 'in:paid' }, rules: { total: 'immutable' } }] };
  const over = (stage) => verdict(definition, { total: 1 }, {}, { previous: { stage, total: 9 } });
  expect([over('paid'), over('open')]).toEqual([['total/immutable'], []]);
});
