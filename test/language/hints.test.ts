import { compile } from '../../server/src';
import { problemsOf } from '../support/verdicts';

const hintFor = (rule) => problemsOf(() => compile({ rules: { v: [rule] } }))[0].suggestion;

test.each([
  ['unique:users', 'unexists'],
  ['between:1,5', 'range'],
  ['numeric', 'float'],
  ['required_without:a', 'required_without_any'],
  ['required_with:a', 'required_with_any'],
  ['image', 'file:image'],
  ['filled', 'sometimes|required'],
  ['alpha_num', 'alpha_numeric'],
  ['exclude_if:a,1', 'exclude_when'],
  ['required_if:kind,company', 'required_when:kind,company'],
  ['alphanum', 'alpha_numeric'],
  ['valid:a,b', 'in'],
  ['guid', 'uuid'],
  ['toLowerCase', 'lower_case'],
  ['nonempty', 'empty'],
  ['int', 'integer'],
])('%s, from another library, is %s here', (theirs, ours) => {
  expect(hintFor(theirs)).toBe(ours);
});

test.each([
  ['emial', 'email'],
  ['Required', 'required'],
  ['reqiured_wen', 'required_when'],
  ['max-size', 'max_size'],
  ['interger', 'integer'],
  ['mni', 'min'],
])('%s is a slip for %s', (slip, meant) => {
  expect(hintFor(slip)).toBe(meant);
});

test.each(['ulid', 'ascii', 'base64', 'emoji', 'jwt', 'isbn', 'declined', 'color', 'latitude', 'foo'])(
  '%s is like nothing here',
  (name) => expect(hintFor(name)).toBeUndefined(),
);
