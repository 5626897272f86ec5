/** What a refusal tells each kind of writer. */
import request from 'supertest';
import { keyOf } from '../business/app';
import { adminOf } from '../editors/app';
import { ARTICLE, magazineOf } from './app';

const AUTHOR = 'api::author.author';
const IN_USE = 'It is in use, so nothing was changed.';
const may = (action, subject, fields?, conditions?) => ({
  action: `plugin::content-manager.explorer.${action}`,
  ...{ subject, conditions, properties: fields ? { fields } : {} },
});

export function readerTests(host, version) {
  const { author, article } = magazineOf(host);
  let authors, ann;
  beforeAll(async () => {
    authors = host().type('author');
    ann = await author();
    await article('Embargoed', { author: ann });
  });
  const deletedBy = async (admin) => (await authors.admin(admin, 'delete', `/${keyOf(ann)}`).expect(400)).body.error;
  const editor = (name, ...rights) =>
    adminOf(host(), name, [may('read', AUTHOR, ['name']), may('delete', AUTHOR), ...rights]);

  test('the public and a signed-in user learn only that it is in use', async () => {
    for (const who of [undefined, host().ann]) {
      const { body } = await authors.rest(who, 'delete', ann).expect(400);
      expect(body.error).toEqual({
        ...{ status: 400, name: 'ValidationError', message: IN_USE },
        details: { errors: [{ path: [], name: 'ValidationError', message: IN_USE, validation: 'protect', field: '' }] },
      });
    }
  });

  if (version === 5) {
    test('so does GraphQL', async () => {
      const query = `mutation { deleteAuthor(documentId: "${keyOf(ann)}") { documentId } }`;
      const { text, body } = await request(host().url).post('/graphql').send({ query });
      expect(body.errors).toMatchObject([{ message: IN_USE, extensions: { code: 'BAD_USER_INPUT' } }]);
      expect(text).not.toContain('Embargoed');
    });
  }

  test('a token is told of the entries if it may find them', async () => {
    const entriesFor = async (who) => (await authors.rest(who, 'delete', ann).expect(400)).body.error.details;
    expect(await entriesFor(host().token)).toMatchObject({ entries: [{ title: 'Embargoed' }], more: false });
    const narrow = { name: 'narrow', type: 'custom', lifespan: null, permissions: [`${AUTHOR}.delete`] };
    const { body } = await host().owner('post', '/admin/api-tokens', narrow).expect(201);
    expect(await entriesFor({ token: body.data.accessKey })).toMatchObject({ entries: [], more: true });
  });

  test('an administrator gets the titles and fields, in their language', async () => {
    expect((await deletedBy(host().owner)).message).toBe(
      `${IN_USE} These entries would no longer be valid: “Embargoed” (article) – Author is required.`,
    );
    const french = await adminOf(host(), 'french', undefined, { preferedLanguage: 'fr' });
    expect((await deletedBy(french)).message).toMatch(/^Cet élément est utilisé.*“Embargoed” \(article\) – .*Auteur/);
  });

  test('a role is told of no type, entry or field that it may not read', async () => {
    const ownOnly = may('read', ARTICLE, ['title', 'author'], ['admin::is-creator']);
    for (const admin of [await editor('no-type'), await editor('no-entry', ownOnly)])
      expect(await deletedBy(admin)).toMatchObject({ message: IN_USE, details: { entries: [], more: true } });

    const untitled = await deletedBy(await editor('no-title', may('read', ARTICLE, ['author'])));
    expect(untitled.details.entries).toMatchObject([{ errors: [{ field: 'author' }] }]);
    expect(JSON.stringify(untitled)).not.toContain('Embargoed');

    const titled = await deletedBy(await editor('no-field', may('read', ARTICLE, ['title'])));
    expect(titled.details.entries).toMatchObject([{ title: 'Embargoed', errors: [] }]);
    expect(titled.message).not.toContain('Author');
  });
}
