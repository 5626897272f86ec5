import { verdict } from './client';

const NOTE = 'api::note.note';
const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

/** Nothing unchecked reaches a controller or a query. */
export function safetyTests(t, version) {
  const lookupsOf = async (action) => (await t.queriesOf(action)).filter((sql) => /\bnotes\b/.test(sql));

  test('an operator in place of a value reaches no query', async () => {
    await t.post('/notes', { data: { title: 'known' } });
    expect(await lookupsOf(() => t.post('/lookup', { title: 'known' }).expect(200))).toHaveLength(1);
    const send = async () =>
      expect(verdict(await t.post('/lookup', { title: { $ne: null } }))).toEqual([400, 'title exists']);
    expect(await lookupsOf(send)).toEqual([]);
  });

  test('401 and 403 come before any lookup', async () => {
    const body = { title: 'any', data: { title: 'any' } };
    const lookups = await lookupsOf(async () => {
      await t.post('/notes', body).auth('not-a-token', { type: 'bearer' }).expect(401);
      await t.post('/secrets', body).expect(403);
      await t.post('/policed', body).expect(403);
    });
    expect(lookups).toEqual([]);
  });

  test('a failing database gives 503, logs the cause, and does not run the controller', async () => {
    const rename = (from, to) =>
      t.app.run(async (s, a, b) => void (await s.db.connection.schema.renameTable(a, b)), from, to);
    await rename('notes', 'gone');
    const answer = await t.post('/lookup', { title: 'known' });
    await rename('gone', 'notes');

    expect(answer.status).toBe(503);
    expect(answer.body).toEqual({
      data: null,
      error: { status: 503, name: 'ServiceUnavailableError', message: expect.any(String), details: {} },
    });
    expect(answer.text).not.toMatch(/notes|sql/i);
    // The app of 5.61 is on PostgreSQL, and the others on SQLite.
    const cause = version === '5.61' ? 'relation .* does not exist' : 'no such table';
    expect(t.app.output()).toMatch(new RegExp(`POST /api/lookup was answered with 503: .*${cause}`));
  });

  const LONG = 'far too long a title';
  const entry = JSON.stringify({ title: LONG });
  test.each([
    ['a form', (sent) => sent.type('form').send(`data[title]=${LONG}`)],
    ['a multipart entry', (sent) => sent.field('data', entry)],
    ['multipart fields', (sent) => sent.field('data[title]', LONG)],
    ['an entry beside valid fields', (sent) => sent.field('data[title]', 'fine').field('data', entry)],
    ['an entry sent in two halves', (sent) => sent.field('data', entry.slice(0, -1)).field('data', '"a":1}')],
    ['an entry as text in JSON', (sent) => sent.send({ title: 'fine', data: entry })],
    ['a list of entries', (sent) => sent.send({ data: [{ title: LONG }] })],
    ['an entry in the query', (sent) => sent.query({ 'data[title]': LONG }).send({ data: {} })],
    ['an inherited field', (sent) => sent.type('json').send(`{"data":{"__proto__":${entry}}}`)],
    ['an inherited entry', (sent) => sent.type('json').send(`{"__proto__":{"data":${entry}}}`)],
    ['an inherited multipart entry', (sent) => sent.field('__proto__[data][title]', LONG)],
    ['another JSON type', (sent) => sent.type('application/vnd.api+json').send(`{"data":${entry}}`)],
  ])('an invalid title is not stored when it comes as %s', async (_, send) => {
    const { data } = (await t.post('/notes', { data: { title: `n${await t.count(NOTE)}` } })).body;
    await send(t.post('/notes'));
    // An update may leave the title out, so here a title that the rules miss would get through.
    await send(t.put(`/notes/${data.documentId ?? data.id}`));
    expect(await t.count(NOTE, { title: LONG })).toBe(0);
  });

  const album = (fields, ...inputs) =>
    inputs.reduce((sent, name) => sent.attach(name, PNG, 'a.png'), t.post('/albums').field(fields));
  const titled = version === 4 ? { data: '{"title":"a"}' } : { 'data[title]': 'a' };

  test.each(['cover', 'data.cover', 'files.cover[]', 'files.title', ...(version !== 4 ? ['files.cover'] : [])])(
    'a file that Strapi would drop, in the input %s, satisfies no rule',
    async (name) => {
      expect(verdict(await album(titled, name))).toEqual([400, `${name} unknown`]);
      expect(await t.count('api::album.album', { cover: null })).toBe(0);
    },
  );

  if (version === 4) {
    test('a file that Strapi stores does', async () => {
      const { body } = await album(titled, 'files.cover').query({ populate: 'cover' }).expect(200);
      expect(body.data.attributes.cover.data.attributes.mime).toBe('image/png');
    });
  }
}
