/** `"enforce": "plugin::upload.file"`, on every way that a file or its details arrive. */
import request from 'supertest';
import { SAMPLES } from '../../support/uploads';
import { refusal, startHost } from '../business/app';
import { adminOf } from '../editors/app';
import { BOOT_TIMEOUT, contentType } from '../support/strapi';
import { filesOf, JPEG, PDF, PNG } from './files';

const MEDIA = 'plugin::upload.file';

const files = {
  ...contentType('album', { photo: { type: 'media' } }),
  'src/extensions/upload/config/validators.json': {
    validators: {
      media: {
        enforce: MEDIA,
        message: 'Check the file.',
        labels: { caption: 'Caption' },
        rules: {
          file: 'mimes:png,jpg',
          name: 'max:30',
          caption: 'trim|escape|max:12',
          alternativeText: 'not_in:image',
        },
        warn: { alternativeText: 'required' },
        allow: { delete: { name: 'not_in:logo.png' } },
      },
    },
  },
};

describe.each([
  ['5.54', 5],
  ['5.61, on PostgreSQL', '5.61'],
  ['5.20', '5.20'],
  ['4.26', 4],
])('Strapi %s:', (_, version) => {
  let host;
  beforeAll(async () => (host = await startHost(version, [{ files }])), BOOT_TIMEOUT);
  afterAll(() => host?.stop());
  const { send, library, add } = filesOf(() => host);
  const isNew = version === 5 || version === '5.61';
  const storedOf = async ({ id }) => (await library()).rows.find((row) => row.id === id);
  const unchecked = (name, type, fileInfo = {}) =>
    host.run(
      async (strapi, path, name, type, fileInfo) => {
        const size = require('fs').statSync(path).size;
        const files = { path, filepath: path, name, originalFilename: name, type, mimetype: type, size };
        const upload = () => strapi.plugin('upload').service('upload').upload({ data: { fileInfo }, files });
        return (await strapi.plugin('validator').service('validator').withoutValidation(upload))[0];
      },
      ...[`${SAMPLES}/${name}`, name, type, fileInfo],
    );

  test('nothing is warned of', () => expect(host.output()).not.toContain('[validator]'));

  test('every route that adds or replaces a file judges it and its details, before the provider gets it', async () => {
    const { id } = await add();
    const paths = ['/api/upload', '/upload', `/api/upload?id=${id}`, `/upload?id=${id}`];
    const before = await library();
    for (const path of [...paths, ...(isNew ? ['/upload/files', `/upload/files/${id}/replace`] : [])]) {
      const answer = send(path, [PDF], { fileInfo: { caption: 'Far too long a caption' } });
      expect([path, await refusal(answer)]).toEqual([path, ['file:mimes', 'caption:max']]);
    }
    expect(await library()).toEqual(before);
    for (const path of paths) expect(await refusal(send(path, [JPEG]))).toEqual([]);
  });

  test('the content decides, whatever the name and the stated type', async () => {
    const disguised = { ...PNG, content: Buffer.from('<script>alert(1)</script>') };
    expect(await refusal(send('/api/upload', [disguised]))).toEqual(['file:mimes']);
  });

  test('of several files none is stored unless all pass, and each message names its file', async () => {
    const before = await library();
    const { body } = await send('/api/upload', [PDF, PNG, { ...PNG, name: `${'long'.repeat(9)}.png` }]).expect(400);
    expect(body.error.details.errors.map(({ field, message }) => [field, message.split(':')[0]]).sort()).toEqual([
      ['file', 'document.pdf'],
      ['name', `${'long'.repeat(9)}.png`],
    ]);
    expect(await library()).toEqual(before);
    const { body: stored } = await send('/api/upload', [PNG, JPEG]);
    expect(stored.map(({ name }) => name).sort()).toEqual(['image.jpg', 'image.png']);
  });

  test('details are cleaned once, and a change to them alone is judged', async () => {
    const file = await add(PNG, { caption: ' a & b ' });
    expect(file.caption).toBe('a &amp; b');
    const describe = (fileInfo) => send(`/upload?id=${file.id}`, [], { fileInfo });
    expect(await refusal(describe({ alternativeText: 'image' }))).toEqual(['alternativeText:notIn']);
    expect(await refusal(describe({ alternativeText: 'Red', caption: file.caption }))).toEqual([]);
    expect(await storedOf(file)).toMatchObject({ alternativeText: 'Red', caption: 'a &amp; b', name: 'image.png' });
    await describe({ caption: 'c & d' }).expect(200);
    expect(await storedOf(file)).toMatchObject({ alternativeText: 'Red', caption: 'c &amp; d' });
  });

  test('an editor is told what is wrong in the message, which is all that the media library shows', async () => {
    const { body } = await send('/upload', [PNG], { fileInfo: { caption: 'Far too long a caption' } });
    expect(body.error.message).toBe('Check the file. Caption must have at most 12 characters.');
  });

  test('allow holds for a delete, of a selection too', async () => {
    const [other, logo] = [await add(), await add(PNG, { name: 'logo.png' })];
    const before = await library();
    expect(await refusal(host.owner('post', '/upload/actions/bulk-delete', { fileIds: [other.id, logo.id] }))).toEqual([
      ':allow',
    ]);
    expect(await library()).toEqual(before);
    await send(`/upload/files/${other.id}`, [], {}, 'delete').expect(200);
  });

  test('the audit lists the stored files that break it, and such a file can still be renamed', async () => {
    const old = await unchecked('document.pdf', 'application/pdf');
    const found = await host.run(async (strapi, uid) => {
      const entries = [];
      for await (const entry of strapi.plugin('validator').service('validator').audit(uid)) entries.push(entry);
      return entries.filter(({ errors }) => errors.length > 0);
    }, MEDIA);
    expect(found).toMatchObject([
      {
        uid: MEDIA,
        ...(version === 4 ? { id: old.id } : { documentId: old.documentId }),
        errors: [{ field: 'file', validation: 'mimes' }],
        warnings: [{ field: 'alternativeText', validation: 'required' }],
      },
    ]);
    expect(await refusal(send(`/upload?id=${old.id}`, [], { fileInfo: { name: 'old.pdf' } }))).toEqual([]);
  });

  if (version !== 4) {
    test('the Audit tab names them to those who may see the media library', async () => {
      const listedFor = async (admin) => {
        const { body } = await admin('get', `/validator/audit/${MEDIA}`).expect(200);
        return body.entries.filter(({ errors }) => errors.length > 0).map(({ title }) => title);
      };
      expect(
        await listedFor(await adminOf(host, 'librarian', ['plugin::validator.read', 'plugin::upload.read'])),
      ).toEqual(['old.pdf']);
      expect(await listedFor(await adminOf(host, 'outsider', ['plugin::validator.read']))).toEqual([]);
    });
  }

  if (version === 5) {
    test('GraphQL’s change of details is judged', async () => {
      const query = `mutation { updateUploadFile(id: ${(await add()).id}, info: { alternativeText: "image" }) { name } }`;
      const { body } = await request(host.url)
        .post('/graphql')
        .auth(host.token.token, { type: 'bearer' })
        .send({ query });
      expect(body.errors).toMatchObject([{ extensions: { code: 'BAD_USER_INPUT' } }]);
    });
  }

  if (version === 4) {
    test('an entry is not stored if a file that comes with it is refused', async () => {
      const create = ({ name, type, content }) =>
        request(host.url)
          .post('/api/albums')
          .field('data', '{}')
          .attach('files.photo', content, { filename: name, contentType: type });
      const albums = () => host.run((strapi) => strapi.db.query('api::album.album').findMany({ populate: ['photo'] }));
      expect(await refusal(create(PDF))).toEqual(['file:mimes']);
      expect(await albums()).toEqual([]);
      await create(PNG).expect(200);
      expect(await albums()).toMatchObject([{ photo: { name: 'image.png' } }]);
    });

    test('a file that is only a stream, as GraphQL gives it, is judged by its content', async () => {
      async function persist(strapi, path) {
        const [fs, upload] = [require('fs'), strapi.plugin('upload').service('upload')];
        const metas = { tmpWorkingDirectory: fs.mkdtempSync(`${require('os').tmpdir()}/strapi-upload-`) };
        const row = await upload.formatFileInfo(
          { filename: 'a.png', type: 'image/png', size: 1 },
          { caption: ' x ' },
          metas,
        );
        return upload.uploadFileAndPersist({ ...row, getStream: () => fs.createReadStream(path) }, {});
      }
      expect(await refusal(host.run(persist, `${SAMPLES}/document.pdf`))).toEqual(['file:mimes']);
      expect(await host.run(persist, `${SAMPLES}/image.png`)).toMatchObject({ name: 'a.png', caption: 'x' });
    });
  }
});
