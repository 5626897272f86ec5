import * as current from '../../../server/src';
import { project } from '../../support/project';
import { answersOf, CASES } from './answers';
import recorded from './verdicts.json';

const root = project({});

// A file that used to load may get a new warning, so warnings are not compared.
beforeAll(() => jest.spyOn(console, 'warn').mockImplementation(() => undefined));

function recordedAnswer(name, body) {
  const groups = Object.entries(recorded[name]);
  const listed = groups.find(([, bodies]) => bodies !== 'others' && bodies.some((one) => JSON.stringify(one) === body));
  return (listed ?? groups.find(([, bodies]) => bodies === 'others'))[0];
}

test('every case was recorded, under a name of its own', () => {
  expect(CASES.map(({ name }) => name)).toEqual(Object.keys(recorded));
});

test.each(CASES)('$name judges as 0.2 did', async (each) => {
  const answers = await answersOf(current, root, each);
  const expected = Object.keys(answers).map((body) => [body, recordedAnswer(each.name, body)]);
  expect(answers).toEqual(Object.fromEntries(expected));
});
