/** A job's log shows an error's `message` alone, so that has to say what is wrong. */
import { component, drafts, enforced, holds, routed, string } from './schemas';

const attributes = { title: string, contact: string, pin: string, stops: holds('stop', { repeatable: true }) };
const validator = {
  labels: { contact: 'Contact address' },
  rules: { title: 'required|min:5', contact: 'email', pin: { 'digits:4': 'Use four digits.' }, 'stops.*.url': 'url' },
};

const files = {
  ...component('stop', { url: string }),
  ...enforced('trip', attributes, validator, drafts),
  ...enforced('worded-trip', attributes, { ...validator, message: 'Check the trip.' }),
  ...routed('routed-trip', attributes, validator),
};

const refusalOf = (write) =>
  write.then(
    () => Promise.reject(new Error('The write was accepted.')),
    (error) => error,
  );

function tests(host) {
  const type = () => host().type('trip');

  test('names each field with its reason, and no value', async () => {
    const data = { title: 'Oslo', contact: 'nobody', stops: [{ url: 'https://example.com' }, { url: 'nowhere' }] };
    const { name, message, details } = await refusalOf(type().create(data));
    expect([name, details.errors.map(({ field }) => field)]).toEqual([
      'ValidationError',
      ['title', 'contact', 'stops.1.url'],
    ]);
    for (const error of details.errors) expect(message).toContain(error.message);
    for (const field of ['title', 'Contact address', 'stops.1.url']) expect(message).toContain(field);
    expect(message).not.toMatch(/Oslo|nobody|nowhere/);
    expect(await type().count()).toBe(0);
  });

  test('names a field whose own message does not', async () => {
    const { message } = await refusalOf(type().create({ pin: '1' }));
    expect(message).toContain('Use four digits.');
    expect(message).toContain('pin');
  });

  test.each([
    ['an update', (entry) => type().update(entry, { title: 'Rome' }), 'title must have at least 5 characters'],
    ['a clone', (entry) => type().clone(entry, { title: 'Rome' }), 'title must have at least 5 characters'],
    ['a publish', (entry) => type().publish(entry), 'title is required'],
  ])('does so for %s', async (_, write, reason) => {
    expect((await refusalOf(write(await type().create({})))).message).toContain(reason);
  });

  test('is the validator’s own message where it has one', async () => {
    expect((await refusalOf(host().type('worded-trip').create({}))).message).toBe('Check the trip.');
  });

  test('stays "Bad Request" on a route', async () => {
    const { body } = await host().type('routed-trip').rest('post', '', { title: 'Oslo' }).expect(400);
    expect(body.error).toMatchObject({ message: 'Bad Request', details: { errors: [{ field: 'title' }] } });
  });
}

export const jobErrors = { title: 'the message of a refusal', versions: [5, '5.61', '5.20', 4], files, tests };
