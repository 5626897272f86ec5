import { askOnce, formOf } from './client';

/** The app has the live routes `/live-notes` (a content type's create), `/live-policed` and `/live-password`. */
export function liveTests(t) {
  const url = (path) => `${t.app.url}/api${path}`;

  test.each(['title', 'data.title'])(
    'a form that asks about %s learns that it is taken, and stores nothing',
    async (name) => {
      const taken = name.slice(0, 4);
      await t.post('/notes', { data: { title: taken } }).expect(({ ok }) => expect(ok).toBe(true));
      const before = await t.count('api::note.note');
      const data = { title: ` ${taken} ` };
      const { ask } = formOf(url('/live-notes'), { data });
      expect(await ask(name)).toEqual({ [name]: ['title is already taken'] });
      data.title = 'free';
      expect(await ask(name)).toEqual({});
      expect(await t.count('api::note.note')).toBe(before);
    },
  );

  test('a field that was not asked about is not looked up', async () => {
    const ask = (only) => t.queriesOf(() => askOnce(url('/live-notes'), { data: { title: 'any' } }, { only }));
    const ofNotes = (queries) => queries.filter((sql) => sql.includes('notes')).length;
    expect([ofNotes(await ask(['other'])), ofNotes(await ask(['title']))]).toEqual([0, 1]);
  });

  test('the documented CORS settings let a page of another origin use the headers', async () => {
    const from = (request) => request.set('Origin', 'https://www.example.com');
    const preflight = await from(t.http.options('/api/live-notes')).set('Access-Control-Request-Method', 'POST');
    expect(preflight.headers['access-control-allow-headers']).toContain('Precognition,Precognition-Validate-Only');
    const answer = await from(t.post('/live-notes', { data: {} }))
      .set('Precognition', 'true')
      .expect(422);
    expect(answer.headers['access-control-expose-headers']).toBe('Precognition,Precognition-Success');
  });

  test('authentication and policies come first, and no password is checked', async () => {
    const live = (path) => t.post(path, { password: 'wrong' }).set('Precognition', 'true');
    await live('/live-policed').expect(403);
    const { jwt } = await t.signUp('live');
    await live('/live-password').auth('forged', { type: 'bearer' }).expect(401);
    await live('/live-password').auth(jwt, { type: 'bearer' }).expect(204);
    await t.post('/live-password', { password: 'wrong' }).auth(jwt, { type: 'bearer' }).expect(400);
  });
}
