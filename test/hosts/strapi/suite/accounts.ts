import { verdict } from './client';

const USER = 'plugin::users-permissions.user';
const REGISTER = '/auth/local/register';
const signup = (email) => ({ email, password: 'long enough', password_confirmation: 'long enough' });

/** The routes of users-permissions, and the signed-in user. */
export function accountTests(t) {
  let ada;
  beforeAll(async () => (ada = await t.signUp('ada')), 60_000);
  const asAda = (sent) => sent.auth(ada.jwt, { type: 'bearer' });

  test('register is guarded through the overlay', async () => {
    const again = await t.post(REGISTER, { ...signup('ADA@example.com'), username: 'other', password: 'short' });
    expect(verdict(again)).toEqual([400, 'email unexists', 'password min', 'password confirmed']);
  });

  test('a valid data beside invalid flat fields does not get past register', async () => {
    const flat = { username: 'eve', email: 'eve@example.com', password: 'short1' };
    const data = { ...signup('eve@example.com'), username: 'eve' };
    expect(verdict(await t.post(REGISTER, { ...flat, data }))).toEqual([400, 'password min', 'password confirmed']);

    const form = await t.post(REGISTER).field({ ...flat, data: JSON.stringify(data) });
    expect(verdict(form)).toEqual([400, 'username unknown', 'email unknown', 'password unknown']);
    expect(await t.count(USER, { username: 'eve' })).toBe(0);
  });

  test('the update of a user takes flat fields, though its controller is named after a content type', async () => {
    await t.signUp('bob');
    const update = (email) => asAda(t.put(`/users/${ada.user.id}`, { email, data: { email: 'free@example.com' } }));
    expect(verdict(await update('bob@example.com'))).toEqual([400, 'email available']);
    expect(verdict(await asAda(t.put(`/users/${ada.user.id}`, { email: 'ada@example.com' })))).toEqual([200]);
  });

  test('valid_password takes the password of the signed-in user', async () => {
    expect(verdict(await asAda(t.post('/password', { password: 'right-password' })))).toEqual([200]);
    expect(verdict(await t.post('/password', { password: 'right-password' }))).toEqual([400, 'password validPassword']);
  });

  test.each([['wrong-password'], [undefined], [12345678], [['right-password']]])(
    'valid_password refuses %j',
    async (password) => {
      expect(verdict(await asAda(t.post('/password', { password })))).toEqual([400, 'password validPassword']);
    },
  );

  test('twenty sign-ups at once with one e-mail give one user and nineteen field errors', async () => {
    const race = Array.from({ length: 20 }, (_, n) => ({ ...signup('race@example.com'), username: `racer${n}` }));
    const answers = await Promise.all(race.map((user) => t.post(REGISTER, user)));
    expect(answers.map(verdict).sort()).toEqual([[200], ...Array(19).fill([400, 'email unexists'])]);
    expect(await t.count(USER, { email: 'race@example.com' })).toBe(1);
  });

  test('"already taken" from users-permissions becomes a field error only if a rule now fails', async () => {
    // The rival signs up once the rules have passed, while the controller looks for the default role.
    await t.app.run((strapi, uid) => {
      const stop = strapi.db.lifecycles.subscribe({
        models: ['plugin::users-permissions.role'],
        async beforeFindOne({ params }) {
          if (params.where?.type !== 'authenticated') return;
          stop();
          await strapi.db.query(uid).create({ data: { email: 'late@example.com', provider: 'local' } });
        },
      });
    }, USER);
    const late = await t.post(REGISTER, { ...signup('late@example.com'), username: 'late' });
    expect(verdict(late)).toEqual([400, 'email unexists']);

    const { body } = await t.post(REGISTER, { ...signup('new@example.com'), username: 'ada' }).expect(400);
    expect(body.error.message).toBe('Email or Username are already taken');
  });
}
