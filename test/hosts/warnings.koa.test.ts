import { Router } from '@koa/router';
import { createValidate } from '../../server/src/koa';
import { project } from '../support/project';
import { filesOf, ref, warningsOf } from '../support/verdicts';

test('on Koa each warning is logged once, as its file, validator or route is read', () => {
  let validate;
  const root = project(filesOf({ v: { rules: { a: 'same:b' } } }));
  expect(warningsOf(() => (validate = createValidate({ root })))).toEqual([expect.stringContaining('reads "b"')]);
  expect(warningsOf(() => [validate(ref('v')), validate(ref('v'), { partial: true })])).toEqual([]);
  expect(warningsOf(() => validate({ rules: { a: 'min:9|max:5' } }))).toEqual([expect.stringContaining('No value')]);

  const routes = [
    { method: 'POST', path: '/a', handler: 'echo', config: { validator: ref('v') } },
    { method: 'POST', path: '/b', handler: 'echo', validate: ref('v') },
  ];
  expect(warningsOf(() => validate.routes(new Router(), routes, { echo() {} }))).toEqual([
    expect.stringMatching(/route POST \/a: "validator" .*Did you mean "validate"/),
    expect.stringMatching(/route POST \/b: .*in its "config"/),
  ]);
});
