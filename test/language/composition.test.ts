import { brief, failures, ref, registryOf } from '../support/verdicts';

const run = (validators, body, flags) => registryOf(validators).get(ref('v'), flags).validateSync(body);
const errorsOf = (...args) => brief(run(...args).errors);

describe('references', () => {
  const address = { rules: { street: 'required', 'geo.lat': 'float' } };

  test('may be an array item, and merge with dotted keys', () => {
    const v = {
      rules: { home: ['required', ref('address')], 'home.street': 'required|max:2', 'home.geo.lng': 'float' },
    };
    expect(errorsOf({ v, address }, { home: { geo: 1 } })).toEqual(['home.street/required', 'home.geo/object']);
    expect(errorsOf({ v, address }, { home: { street: 'abc' } })).toEqual(['home.street/max']);
  });

  test('recur, directly and through each other', () => {
    const v = { rules: { text: 'required', 'replies.*': ref('v'), by: ref('author') } };
    const author = { rules: { name: 'required', last: ref('v') } };
    const body = { text: 'a', replies: [{ text: 'b', replies: [{}, { text: 'c', by: { last: {} } }] }] };
    expect(errorsOf({ v, author }, body)).toEqual([
      'replies.0.replies.0.text/required',
      'replies.0.replies.1.by.name/required',
      'replies.0.replies.1.by.last.text/required',
    ]);
  });

  test('to one field reuse its rules and messages, without implying an object', () => {
    const user = { rules: { email: { trim: true, email: 'No good.' } } };
    const v = { rules: { contact: `${ref('user')}.rules.email|required` } };
    expect(run({ v, user }, { contact: ' a@b.c ' }).value).toEqual({ contact: 'a@b.c' });
    expect(run({ v, user }, { contact: 'x' }).errors).toEqual([
      { field: 'contact', validation: 'email', message: 'No good.' },
    ]);
  });

  test('that double at each level compile in linear size', () => {
    const chain = Array.from({ length: 40 }, (_, n) => [
      `n${n}`,
      { rules: { a: ref(`n${n + 1}`), b: ref(`n${n + 1}`), c: 'integer' } },
    ]);
    const validators = { ...Object.fromEntries(chain), n40: {}, v: { extends: ref('n0') } };
    expect(errorsOf(validators, { a: { b: { c: 'x' } } })).toEqual(['a.b.c/integer']);
  });
});

describe('an argument that names a field', () => {
  test('is a sibling, a path from the declaring validator, or a path from the request', () => {
    const party = {
      rules: {
        'guests.*.a': 'required_if:kind',
        'guests.*.b': 'required_if:seats.*.kind',
        'guests.*.c': 'required_if:/kind',
      },
    };
    const v = { rules: { one: ref('party'), two: ref('party') } };
    const one = { guests: [{ kind: 1 }, {}], seats: [{}, { kind: 1 }] };
    expect(errorsOf({ v, party }, { one })).toEqual(['one.guests.0.a/requiredIf', 'one.guests.1.b/requiredIf']);
    expect(errorsOf({ v, party }, { kind: 1, two: { guests: [{}] } })).toEqual(['two.guests.0.c/requiredIf']);
  });

  test('reaches past a level that the cases of variants share', () => {
    const v = { variants: { by: 't', cases: { a: ref('a') } }, rules: { 'l.*.m.*.x': 'same:k.*.n.*' } };
    const body = { t: 'a', k: [{ n: [1, 2] }], l: [{ m: [{ x: 1 }, { x: 1 }] }] };
    expect(errorsOf({ v, a: {} }, body)).toEqual(['l.0.m.1.x/same']);
  });

  test('on an item is a sibling of the list', () => {
    expect(failures({ 'bids.*': 'gte:floor' }, { floor: 5, bids: [5, 4] })).toEqual(['bids.1/gte']);
  });
});

test('extends merges several validators, and a field replaces the inherited one in its place', () => {
  const a = { status: 422, message: 'A', unknown: 'reject', rules: { x: 'required', y: 'required' } };
  const b = { message: 'B', rules: { z: 'required' } };
  const v = { extends: [ref('a'), ref('b')], rules: { w: 'required', x: 'integer' } };
  expect(errorsOf({ v, a, b }, { x: 'x', q: 1 })).toEqual([
    'x/integer',
    'y/required',
    'z/required',
    'w/required',
    'q/unknown',
  ]);
  expect(registryOf({ v, a, b }).get(ref('v')).describe()).toMatchObject({ status: 422, message: 'B' });
});

describe('variants', () => {
  const validators = {
    v: { unknown: 'strip', rules: { 'blocks.*': ref('block') } },
    block: {
      rules: { type: 'lower_case', note: 'escape' },
      variants: { by: 'type', cases: { quote: ref('quote'), 2: ref('quote') } },
    },
    quote: { rules: { text: 'trim|required' } },
  };

  test('add the rules of the case that the transformed value names', () => {
    const blocks = [{ type: 'QUOTE' }, { type: 2 }, { type: 'other' }, { type: 'constructor' }];
    expect(errorsOf(validators, { blocks })).toEqual(['blocks.0.text/required', 'blocks.1.text/required']);
  });

  test('transform once, and know the keys of the case alone', () => {
    const blocks = ['QUOTE', 'other'].map((type) => ({ type, note: '&', text: ' a ', extra: 1 }));
    expect(run(validators, { blocks }).value.blocks).toEqual([
      { type: 'quote', note: '&amp;', text: 'a' },
      { type: 'other', note: '&amp;' },
    ]);
  });

  test('cannot be dodged with a list', () => {
    expect(errorsOf(validators, { blocks: [{ type: ['quote'] }] })).toEqual(['blocks.0.type/string']);
  });
});

describe('flags', () => {
  const v = { rules: { a: 'required', b: 'default:1', 'o.c': 'required' }, query: { q: 'required' } };

  test('partial lets a top-level field be absent but not blank, and fills no default', () => {
    const { validateSync } = registryOf({ v }).get(ref('v'), { partial: true });
    const context = { query: { q: 'x' } };
    expect(validateSync({}, context).value).toEqual({});
    expect(brief(validateSync({ a: null, o: {} }, context).errors)).toEqual(['a/required', 'o.c/required']);
  });

  test('relax the body alone, and no other variant', () => {
    const registry = registryOf({ v });
    const errors = (flags) => brief(registry.get(ref('v'), flags).validateSync({ o: {} }).errors);
    expect(errors({ ignoreRequired: true })).toEqual(['query:q/required']);
    expect(errors()).toEqual(['a/required', 'o.c/required', 'query:q/required']);
  });

  test('partial does not reach a validator’s uses of itself', () => {
    const tree = { rules: { name: 'required', child: ref('v') } };
    expect(errorsOf({ v: tree }, { child: {} }, { partial: true })).toEqual(['child.name/required']);
  });
});
