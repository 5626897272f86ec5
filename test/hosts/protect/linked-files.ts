/** Changes to the files that protected entries link to. */
import { keyOf } from '../business/app';
import { ARTICLE, brokenBy, magazineOf } from './app';
import { filesOf, JPEG, PDF, PNG } from './files';

export function linkedFileTests(host, version) {
  const { live, article } = magazineOf(host);
  const { send, library, add, addFolder } = filesOf(host);
  const feature = (cover) => article('Feature', { kind: 'feature', cover: cover.id });
  const NEEDED = ['Feature: cover:requiredWhen'];

  test('a file that is needed is neither deleted nor replaced by another kind, and stays at its provider', async () => {
    const file = await add();
    await feature(file);
    const before = await library();
    for (const path of [`/upload/files/${file.id}`, `/api/upload/files/${file.id}`])
      expect(await brokenBy(send(path, [], {}, 'delete'))).toEqual(NEEDED);
    for (const path of [`/upload?id=${file.id}`, `/api/upload?id=${file.id}`])
      expect(await brokenBy(send(path, [PDF]))).toEqual(['Feature: cover:mimes']);
    expect(await library()).toEqual(before);

    expect(await brokenBy(send(`/upload?id=${file.id}`, [JPEG]))).toEqual([]);
    expect(await brokenBy(send(`/upload/files/${(await add()).id}`, [], {}, 'delete'))).toEqual([]);
  });

  test('an upload with ref is judged as the entry’s new file, by its content', async () => {
    const { id } = await feature(await add());
    const attach = (file) => brokenBy(send('/api/upload', [file], { ref: ARTICLE, refId: id, field: 'cover' }));
    const before = await library();
    expect(await attach(PDF)).toEqual(['Feature: cover:mimes']);
    // Strapi 5 looks at the content itself.
    if (version === 4)
      expect(await attach({ ...PDF, name: 'image.png', type: 'text/plain' })).toEqual(['Feature: cover:mimes']);
    expect(await library()).toEqual(before);
    expect(await attach(PNG)).toEqual([]);
  });

  test('the manual’s example does what it says', async () => {
    const [writers, writer, cover] = [host().type('writer'), await live('writer', { active: true }), await add()];
    const story = keyOf(await live('story', { writer: keyOf(writer), cover: cover.id }));
    expect(await brokenBy(writers.delete(writer))).toContainEqual(expect.stringMatching(`^${story}: writer:required`));
    expect(await brokenBy(writers.update(writer, { active: false }))).toEqual([`${story}: writer:accepted`]);
    expect(await brokenBy(send(`/upload?id=${cover.id}`, [PDF]))).toEqual([`${story}: cover:file`]);
    expect(await brokenBy(send(`/upload?id=${cover.id}`, [JPEG]))).toEqual([]);
  });

  test('a hook may delete the file of the entry that is being deleted', async () => {
    const picture = await add();
    await host()
      .type('poster')
      .delete(await live('poster', { picture: picture.id }));
    expect((await library()).rows.map(({ id }) => id)).not.toContain(picture.id);
  });

  test('a failure that another one hid is not taken for a new one', async () => {
    const [picture, spare, pdf] = [await add(), await add(), await add(PDF)];
    await host()
      .type('poster')
      .unchecked.create({ picture: picture.id, pictures: [spare.id, pdf.id] }, { published: true });
    expect(await brokenBy(send(`/upload/files/${spare.id}`, [], {}, 'delete'))).toEqual([]);
  });

  test('a rule on a target’s publishedAt lets it be republished, and not unpublished', async () => {
    const [editors, editor] = [host().type('editor'), await live('editor', { name: 'Ed' })];
    await live('poster', { picture: (await add()).id, author: keyOf(editor) });
    expect(await brokenBy(editors.update(editor, { name: 'Eddie' }, { published: true }))).toEqual([]);
    // Strapi 5 drops the link, and a rule on its fields then has nothing to judge.
    if (version === 4) expect(await brokenBy(editors.unpublish(editor))).toHaveLength(1);
  });

  test('a selection of files and folders is deleted whole or not at all', async () => {
    const outer = await addFolder('outer');
    const inner = await addFolder('inner', outer.id);
    const [loose, needed] = [await add(), await add(PNG, { folder: inner.id })];
    const entry = await feature(needed);
    const remove = () =>
      host().owner('post', '/upload/actions/bulk-delete', { fileIds: [loose.id], folderIds: [outer.id] });
    const before = await library();
    expect(await brokenBy(remove())).toEqual(NEEDED);
    expect(await library()).toEqual(before);

    await host().type('article').delete(entry);
    await remove().expect(200);
    expect((await library()).rows).toHaveLength(before.rows.length - 2);
  });
}
