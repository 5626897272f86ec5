import { compile } from '../../server/src';
import { brief, failures, ref, registryOf, warningsOf } from '../support/verdicts';

test('an argument reads the record before the write, which a create lacks and a body cannot fake', () => {
  const rules = { version: 'integer|gt:_previous.version' };
  expect(failures(rules, { version: 2 }, {}, { previous: { version: '2' } })).toEqual(['version/gt']);
  expect(failures(rules, { version: 3 }, {}, { previous: { version: 2 } })).toEqual([]);
  expect(failures(rules, { version: 1, _previous: { version: 9 } })).toEqual([]);
  expect(warningsOf(() => compile({ rules }))).toEqual([]);
});

test('a key does too', () => {
  const rules = { '_previous.stage': 'not_in:paid' };
  const body = { _previous: { stage: 'open' } };
  expect(failures(rules, body, {}, { previous: { stage: 'paid' } })).toEqual(['_previous.stage/notIn']);
  expect(failures(rules, body, {}, { previous: { stage: 'open' } })).toEqual([]);
});

test('in a referenced validator it is that item, by its id, and with a slash the whole record', () => {
  const line = { rules: { count: 'gte:_previous.count|lte:/_previous.most' } };
  const { validateSync } = registryOf({ line, order: { rules: { 'lines.*': ref('line') } } }).get(ref('order'));
  const previous = {
    most: 8,
    lines: [
      { id: 1, count: 5 },
      { id: 2, count: 1 },
    ],
  };
  const { errors } = validateSync(
    {
      lines: [
        { id: 2, count: 9 },
        { id: 1, count: 2 },
      ],
    },
    { previous },
  );
  expect(brief(errors)).toEqual(['lines.0.count/lte', 'lines.1.count/gte']);
});

test('a declared field of that name stays the body’s', () => {
  const previous = { id: 'stored' };
  const rules = { _previous: 'object', '_previous.id': 'integer', id: 'same:_previous.id' };
  expect(failures(rules, { _previous: { id: 'x' }, id: 'stored' }, {}, { previous })).toEqual([
    '_previous.id/integer',
    'id/same',
  ]);
  expect(failures({ '_previous.id': 'integer' }, { _previous: { id: 'x' } })).toEqual(['_previous.id/integer']);
  expect(
    compile({ unknown: 'strip', rules: { '_previous.id': 'trim' } }).assertSync({ _previous: { id: ' a ' } }),
  ).toEqual({
    _previous: { id: 'a' },
  });
});

describe('_ctx', () => {
  class Tenant {
    toJSON = () => ({ id: 4, seats: 2 });
  }
  const context = { state: { tenant: new Tenant() }, query: { mode: ' Fast ' }, headers: { 'x-team': 'red' } };

  test('has the state, the headers, and the query after its transforms', () => {
    const { validateSync } = compile({
      query: { mode: 'trim|lower_case' },
      rules: { seats: 'lte:_ctx.state.tenant.seats', team: 'same:_ctx.headers.X-Team', mode: 'same:_ctx.query.mode' },
    });
    expect(validateSync({ seats: 2, team: 'red', mode: 'fast' }, context).valid).toBe(true);
    expect(brief(validateSync({ seats: 3, team: 'blue', mode: 'slow' }, context).errors)).toEqual([
      'seats/lte',
      'team/same',
      'mode/same',
    ]);
  });

  test('has them as keys too', () => {
    const rules = { '_ctx.state.tenant.id': 'in:5', '_ctx.headers.X-Team': 'in:blue', '_ctx.query.page': 'required' };
    expect(failures(rules, {}, {}, context)).toEqual([
      '_ctx.state.tenant.id/in',
      '_ctx.headers.x-team/in',
      '_ctx.query.page/required',
    ]);
  });

  test('nothing is the same as a user or a tenant that is not there', () => {
    const rules = { owner: 'same:_ctx.user.id', tenant: 'same:_ctx.state.tenant.id', other: 'different:_ctx.user.id' };
    expect(failures(rules, { owner: 1, tenant: 4, other: 1 })).toEqual(['owner/same', 'tenant/same']);
  });
});
