import { verdict } from './client';

/** Every kind of route gets its validator, with the fields where its controller reads them. */
export function routeTests(t) {
  test.each([
    ['a custom route', '/api/flat'],
    ['a route of a router function', '/api/from-function'],
    ['a route that an API overlays', '/api/overlaid'],
    ['a content route of a plugin', '/api/shop/order'],
    ['an admin route of a plugin', '/shop/order'],
    ['a route of a plugin that an extension overlays', '/api/shop/both'],
    ['a route that a plugin adds in register()', '/early'],
    ['a route that the app adds in bootstrap()', '/api/late'],
  ])('guards %s', async (_, path) => {
    expect(verdict(await t.http.post(path).send({}))).toEqual([400, 'name required']);
    expect((await t.http.post(path).send({ name: 'Ada' }).expect(200)).body.body).toEqual({ name: 'Ada' });
  });

  test('an overlay entry with a type leaves the route of the other type alone', () =>
    t.http.post('/shop/both').send({}).expect(200));

  test("an extension replaces a plugin's validator", async () => {
    expect(verdict(await t.post('/shop/replaced', { name: 'Ada' }))).toEqual([400, 'name min']);
  });

  test("a core router's create and update read data, and store the output", async () => {
    const refused = await t.post('/notes', { data: { title: ' ' } }).expect(400);
    const error = { path: ['title'], name: 'ValidationError', validation: 'required', field: 'title' };
    expect(refused.body).toEqual({
      data: null,
      error: {
        status: 400,
        name: 'ValidationError',
        message: 'Bad Request',
        details: { errors: [{ ...error, message: 'title is required' }] },
      },
    });

    const { data } = (await t.post('/notes', { data: { title: ' padded ' } })).body;
    expect(await t.count('api::note.note', { title: 'padded' })).toBe(1);
    const path = `/notes/${data.documentId ?? data.id}`;
    expect(verdict(await t.put(path, { data: {} }))).toEqual([200]);
    expect(verdict(await t.put(path, { data: { title: '' } }))).toEqual([400, 'title required']);
  });

  test('a single type, and a custom route to a core action, read data too', async () => {
    expect(verdict(await t.put('/home', { name: 'Ada', data: { name: 1 } }))).toEqual([400, 'name string']);
    expect(verdict(await t.put('/home', { data: { name: 'Ada' } }))).toEqual([200]);
    const long = { title: 'fine', data: { title: 'far too long a title' } };
    expect(verdict(await t.post('/quick-notes', long))).toEqual([400, 'title max']);
  });

  test('validate_root moves the fields', async () => {
    expect(verdict(await t.post('/wrapped', { name: 'Ada' }))).toEqual([400, 'name required']);
    expect(verdict(await t.post('/wrapped', { data: { name: 'Ada' } }))).toEqual([200]);
    expect(t.app.output()).not.toContain('/api/wrapped validates');
  });

  test('warns once when validate_root looks forgotten', async () => {
    const warnings = () => t.app.output().match(/POST \/api\/forgotten validates .*"validate_root": "data"/g) ?? [];
    await t.post('/forgotten', { name: 'Ada', data: { other: 1 } }).expect(200);
    expect(warnings()).toHaveLength(0);
    for (let sent = 0; sent < 3; sent++) await t.post('/forgotten', { data: { name: 'Ada' } }).expect(400);
    expect(warnings()).toHaveLength(1);
  });

  test.each([
    ['', ['b requiredWhen', 'c requiredIf']],
    ['_when', ['a required', 'c requiredIf']],
    ['_if', ['a required', 'b requiredWhen']],
  ])('validate_ignore_required%s drops that rule alone', async (suffix, left) => {
    expect(verdict(await t.post(`/ignore${suffix}`, { kind: 'x' }))).toEqual([400, ...left]);
  });

  test("runs after the route's own middlewares", async () => {
    expect(verdict(await t.post('/rewritten', { name: 'Ada' }))).toEqual([400, 'name required']);
  });

  test("casts the query, and leaves Strapi's own keys in it", async () => {
    const { body } = await t.http.get('/api/search?size=2&pagination[page]=3&sort=name').expect(200);
    expect(body.query).toEqual({ size: 2, pagination: { page: '3' }, sort: 'name' });
    expect(verdict(await t.http.get('/api/search?colour=red'))).toEqual([400, 'colour unknown']);
  });

  test('takes custom rules from the settings', async () => {
    expect(verdict(await t.post('/even', { count: 3 }))).toEqual([400, 'count even']);
    expect(verdict(await t.post('/even', { count: 4 }))).toEqual([200]);
  });

  test('the service gives validators, with flags and lookups', async () => {
    const validate = (path, body, flags = {}) =>
      t.app.run(
        (strapi, path, body, flags) => strapi.plugin('validator').service('validator').get(path, flags).validate(body),
        path,
        body,
        flags,
      );
    const note = 'api.note.config.validators.note';
    await t.post('/notes', { data: { title: 'service' } });
    expect((await validate(note, { title: 'service' })).errors).toMatchObject([{ validation: 'unexists' }]);
    expect((await validate(note, {})).valid).toBe(false);
    expect(await validate(note, {}, { ignoreRequired: true })).toEqual({ valid: true, value: {} });
    await expect(validate(`${note}s`, {})).rejects.toThrow(`Did you mean "${note}"?`);
  });
}
