import { compile } from '../../server/src';
import { acceptorOf } from '../export/support';
import { memoryStore } from '../support/memory-store';
import { deepFreeze } from '../support/property';
import { brief, problemsOf, ref, registryOf } from '../support/verdicts';

function outcome(rules, body, options) {
  const { errors, value } = compile({ rules }, options).validateSync(deepFreeze(body));
  return errors ? brief(errors) : value;
}

test('an excluded field has no rules and leaves the output', () => {
  const rules = { kind: 'string', vat: 'exclude_when:kind,person|required|digits:9' };
  expect(outcome(rules, { kind: 'person', vat: 'x' })).toEqual({ kind: 'person' });
  expect(outcome(rules, { kind: 'company', vat: 'x' })).toEqual(['vat/digits']);
  expect(outcome(rules, {})).toEqual(['vat/required']);
  const body = { kind: 'person' };
  expect(outcome(rules, body)).toBe(body);
});

test('the condition sees the transformed and typed value', () => {
  const rules = { a: 'exclude_unless:on,true|default:1', on: 'trim|boolean' };
  expect(outcome(rules, { on: ' 1' })).toEqual({ on: '1', a: 1 });
  expect(outcome(rules, { on: 0 })).toEqual({ on: 0 });
});

test('its children, confirmation, lookups and other tiers go with it', async () => {
  const store = memoryStore({ user: [{ id: 1 }] });
  const when = 'exclude_when:no,1';
  const { validate } = compile(
    {
      rules: { o: when, 'o.a': 'required', p: `${when}|confirmed|exists:id,user` },
      warn: { o: 'required' },
      publish: { p: 'required' },
    },
    { store },
  );
  expect(await validate({ no: 1, o: {}, p: 2, p_confirmation: 3 })).toEqual({
    valid: true,
    value: { no: 1 },
    warnings: [],
  });
  expect(store.queries).toEqual([]);
});

test('other rules and conditions see it as absent, in whatever order they are written', () => {
  const rules = {
    note: 'required_if:vat',
    vat: 'exclude_unless:kind,company|required',
    kind: 'exclude_when:guest,true',
  };
  expect(outcome(rules, { guest: true, kind: 'company', vat: 1 })).toEqual({ guest: true });
  expect(outcome(rules, { kind: 'company', vat: 1 })).toEqual(['note/requiredIf']);
  expect(outcome({ a: 'exclude_when:b,1', b: 'exclude_when:a,1|string' }, { a: 2, b: 1 })).toEqual(['b/string']);
});

test('each item, and each level of a recursive validator, has its own condition', () => {
  const { validateSync } = registryOf({
    node: { rules: { url: 'exclude_unless:type,link|required', 'items.*': ref('node') } },
  }).get(ref('node'));
  const link = { type: 'link', url: 'a' };
  const { value } = validateSync(deepFreeze({ url: 1, items: [link, { items: [{ url: 2 }, { url: 3 }] }] }));
  expect(value).toEqual({ items: [link, { items: [{}, {}] }] });
  expect(value.items[0]).toBe(link);
  expect(brief(validateSync({ items: [{}, { type: 'link' }] }).errors)).toEqual(['items.1.url/required']);
});

test('it works in the query', () => {
  const { validateSync } = compile({ query: { near: 'exclude_unless:sort,distance|required' } });
  expect(validateSync({ near: 1 }, { query: { near: 'x' } })).toEqual({ valid: true, value: { near: 1 }, query: {} });
});

test('a partial update that leaves out the other field loses nothing', () => {
  const rules = { vat: 'exclude_unless:kind,company|digits:1', 'o.a': 'exclude_unless:kind,company' };
  expect(outcome(rules, { vat: '1', o: { a: 1 } }, { partial: true })).toEqual({ vat: '1', o: {} });
  expect(outcome(rules, { vat: 'x' }, { partial: true })).toEqual(['vat/digits']);
  expect(outcome(rules, { vat: 'x', kind: 'person' }, { partial: true })).toEqual({ kind: 'person' });
});

test('the schema takes what is excluded, and the example passes', () => {
  const validator = compile({ rules: { kind: 'required|in:a,b', vat: 'exclude_when:kind,b|required|digits:9' } });
  expect([{ kind: 'b' }, { kind: 'b', vat: [] }].map(acceptorOf(validator))).toEqual([true, true]);
  expect(validator.toJSONSchema().properties.vat['x-rules']).toContain('exclude_when:kind,b');
  expect(validator.validateSync(validator.example()).valid).toBe(true);
});

test.each([
  { rules: { 'l.*': 'exclude_when:a,1' } },
  { warn: { b: 'exclude_when:a,1' } },
  { rules: { b: 'exclude_when:a' } },
])('%j is a mistake', (validator) =>
  expect(problemsOf(() => compile(validator))[0].message).toContain('"exclude_when"'),
);
