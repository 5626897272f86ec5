import { adminOf, banner, POST, post, POSTS, shownOf, SITE } from './app';

/** How a refusal reads in the admin panel, on Strapi 4 and 5. `host()` gives the app and a super admin's `send`. */
export function wordingSuite(major, host) {
  const send = (...args) => host().send(...args);
  const idOf = ({ body }) => (major === 4 ? body.id : body.data.documentId);

  test('names a field by its label, else by its own name, and says in a sentence what is wrong', async () => {
    const answer = await send('post', POSTS, post({ title: 'Tiny', zone: [banner('/ok'), banner('nope')] }));
    expect(answer.status).toBe(400);
    expect(answer.body.error.message).toBe(
      'Not saved. Headline must have at least 5 characters. zone 2 (Banner) › CTAs 1: URL must be in the expected format.',
    );
    expect(answer.body.error.details.errors[1]).toEqual({
      path: ['zone', '1', 'CTAs', '0', 'URL'],
      name: 'ValidationError',
      message: 'URL must be in the expected format',
      validation: 'regex',
      field: 'zone.1.CTAs.0.URL',
    });
  });

  test('shows what is wrong inside a JSON field under that field', async () => {
    const answer = await send('post', POSTS, post({ meta: { color: 'red' } }));
    expect(answer.body.error.details.errors).toMatchObject([
      { path: ['meta'], field: 'meta.color', message: 'color must be a hex colour' },
    ]);
  });

  test('takes a label from "Configure the view"', async () => {
    const configuration = '/content-manager/components/parts.seo/configuration';
    const relabel = (label) => send('put', configuration, { metadatas: { canonical: { edit: { label }, list: {} } } });
    await relabel('Main address').expect(200);
    const answer = await send('post', POSTS, post({ seo: { canonical: 'x' } }));
    await relabel('canonical').expect(200);
    expect(shownOf(answer)).toEqual(['seo.canonical: Main address must be a valid URL']);
  });

  test('lists a zone’s own error before its items’, which it would otherwise wipe from the form', async () => {
    const answer = await send(
      'post',
      POSTS,
      post({ title: 'Tiny', contact: 'x', meta: { color: 1 }, zone: [banner('a'), banner('/'), banner('/')] }),
    );
    expect(shownOf(answer)[0]).toBe('zone: zone must have at most 2 items');
    expect(answer.body.error.message).toMatch(/\. And [12] more\.$/);
  });

  test('says the validator’s own message, and after it only what the form cannot show', async () => {
    const save = async (data) => (await send('put', `/content-manager/single-types/${SITE}`, data)).body.error.message;
    expect(await save({ name: 'x' })).toBe('Check the site.');
    expect(await save({ name: 'x', zone: [banner('/'), banner('/')] })).toBe(
      'Check the site. zone must have at most 1 item.',
    );
  });

  test('follows the language of the administrator’s interface, whatever the browser prefers', async () => {
    const french = await adminOf(host().app, 'french', undefined, { preferedLanguage: 'fr' });
    const said = async (as, header) =>
      (await as('post', POSTS, post({ title: 'Tiny' })).set('Accept-Language', header)).body.error.message;
    expect(await said(french, 'de')).toBe('Enregistrement refusé. Titre doit comporter au moins 5 caractères.');
    expect(await said(send, 'de')).toMatch(/^Not saved/);
    expect(await said(send, 'de-x-admin')).toBe('Nicht gespeichert. Headline muss mindestens 5 Zeichen haben.');
    expect(await said(french, 'ja-x-admin')).toMatch(/^Not saved/);
  });

  test('names every entry that stops a bulk publish, with its fields, and publishes none', async () => {
    const posts = [post(), post({ contact: null }), post(), post({ lead: 'Short', contact: null })];
    const ids = [];
    for (const data of posts) ids.push(idOf(await send('post', POSTS, data)));
    const { body } = await send(
      'post',
      `${POSTS}/actions/bulkPublish`,
      major === 4 ? { ids } : { documentIds: ids },
    ).expect(400);

    expect(body.error.message).toBe(
      `Nothing was published. “${posts[1].title}” – contact: Say who answers questions. ` +
        `“${posts[3].title}” – contact: Say who answers questions. lead must have at least 10 characters.`,
    );
    expect(body.error.details.entries.map(({ id, errors }) => [id, errors.map(({ field }) => field)])).toEqual([
      [ids[1], ['contact']],
      [ids[3], ['contact', 'lead']],
    ]);
    const where = { title: posts.map(({ title }) => title), publishedAt: { $notNull: true } };
    expect(await host().app.run((strapi, uid, where) => strapi.db.query(uid).count({ where }), POST, where)).toBe(0);
  });

  test('leaves the messages of code that no administrator runs as they are', async () => {
    const refused = host().app.run(
      (strapi, uid, data) => strapi.entityService.create(uid, { data }),
      POST,
      post({ zone: [banner('x')] }),
    );
    await expect(refused).rejects.toMatchObject({
      message: 'zone.0.CTAs.0.URL must be in the expected format',
      details: { errors: [{ message: 'zone.0.CTAs.0.URL must be in the expected format' }] },
    });
  });
}
