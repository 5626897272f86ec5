/** What only Strapi 4 and 5 have: media entries, transactions, and the errors of a unique index as the driver threw them. */
import { moduleOf } from '../support/strapi';
import { writeFiles } from '../../support/project';
import { documented } from './documented';
import { describeStrapiOracle } from './strapi-oracle';
import { errorsOf, failures, send } from './suite';

const createMedia = (strapi, mime, ext, size) =>
  strapi.db
    .query('plugin::upload.file')
    .create({ data: { name: 'a', hash: 'a', url: '/a', provider: 'local', folderPath: '/', mime, ext, size } });

function describeMedia(current) {
  test('file rules judge a media entry by its stored type and size, in one query', async () => {
    const { app } = current();
    const image = await app.run(createMedia, 'image/png', '.png', 1.5);
    const large = await app.run(createMedia, 'image/png', '.png', 2.5);
    const pdf = await app.run(createMedia, 'application/pdf', '.pdf', 1);
    const failing = (body) => failures(app, 'POST /media', body);

    await app.takeQueries();
    const cover = [image.id, String(image.id), { id: image.id }, image.documentId ?? image.id];
    expect(await failing({ cover, sheet: { connect: [pdf.id] } })).toEqual([]);
    expect(await app.takeQueries()).toHaveLength(1);
    expect(await failing({ cover: pdf.id, sheet: image.id })).toEqual(['cover', 'sheet']);
    expect(await failing({ cover: large.id })).toEqual(['cover']);
    for (const sheet of [99999, 2 ** 40, 'none', 'a\0', { id: { $ne: null } }])
      expect(await failing({ sheet })).toEqual(['sheet']);
  });
}

function describeIndexes(current) {
  test('twenty sign-ups at once with one e-mail give one user and nineteen field errors', async () => {
    const { app } = current();
    const signUp = (_, index) =>
      send(app, 'POST /auth/local/register', {
        username: `racer${index}`,
        email: 'race@example.com',
        password: 'Secret-123',
      });
    const answers = await Promise.all(Array.from({ length: 20 }, signUp));

    const refusal = [expect.objectContaining({ field: 'email', validation: 'unexists' })];
    expect(answers.filter(({ status }) => status !== 200).map(errorsOf)).toEqual(Array(19).fill(refusal));
    const count = (strapi) =>
      strapi.db.query('plugin::users-permissions.user').count({ where: { email: 'race@example.com' } });
    expect(await app.run(count)).toBe(1);
  });

  test('a violated index is the error of the field whose column it covers, and of no other', async () => {
    const { app } = current();
    await app.run((strapi) =>
      strapi.db.connection.raw('create unique index seats_hall_label_unique on seats (hall_label)').then(() => {}),
    );
    const book = (rival, ...seats) => failures(app, 'POST /book', { rival, seats });
    const hallLabel = "x' for key 'seats_label_unique' UNIQUE constraint failed: seats.label (label)=(";

    expect(await book({ hallLabel }, { label: 'a', hallLabel })).toEqual(['seats.0.hallLabel']);
    expect(await book({ hallLabel: 'h1' }, { hallLabel: 'h1' }, { hallLabel: 'h2' })).toEqual(['seats.0.hallLabel']);
    const unguarded = await send(app, 'POST /book', {
      rival: { id: 900 },
      seats: [{ id: 900, label: 'b', hallLabel: 'h3' }],
    });
    expect(unguarded.status).toBe(500);
  });
}

/** Add it last, since it ends the app. */
export function describeRestart(current) {
  test('the documented index outlasts a restart that changes its table', async () => {
    const { app } = current();
    await app.halt();
    const extension = `(plugin) => {
      plugin.contentTypes.user.schema.attributes.nickname = { type: 'string' };
      return plugin;
    }`;
    writeFiles(app.dir, { 'src/extensions/users-permissions/strapi-server.js': moduleOf(extension) });
    const again = await app.boot();
    const addTwin = (strapi) =>
      strapi.db
        .query('plugin::users-permissions.user')
        .create({ data: { email: 'ann@example.com', nickname: 'twin' } });
    await expect(again.run(addTwin).finally(again.stop)).rejects.toThrow('up_users_email_unique');
  });
}

export function describeDraftIndex(current) {
  test('the documented index for drafts lets a document have all its rows, and stops a second document', async () => {
    const { app } = current();
    await app.run((strapi) => strapi.db.query('api::article.article').deleteMany({ where: { slug: 'again' } }));
    await app.run(
      (strapi, sql) => strapi.db.connection.raw(sql).then(() => {}),
      documented('Drafts and locales', 'sql'),
    );
    const first = await app.create('article', { slug: 'indexed' });
    await app.create('article', { slug: 'indexed' }, { locale: 'fr', translates: first });
    await expect(app.create('article', { slug: 'indexed' })).rejects.toThrow(/unique constraint/i);
  });
}

export function describeStrapi(current) {
  describeMedia(current);
  describeIndexes(current);

  test('a route that leaves out the signed-in user, though its path names one, is warned of at start-up', () => {
    const warned = current()
      .app.output()
      .match(/On PUT \S+(?=, "available" leaves out the signed-in user)/g);
    expect(warned).toEqual(['On PUT /api/profile/:id']);
  });

  test('a lookup inside a transaction sees what that has written', async () => {
    const verdicts = await current().app.run(async (strapi) => {
      const validator = strapi.plugin('validator').service('validator').get('api.probe.config.validators.product');
      const isValid = async () => (await validator.validate({ sku: 'uncommitted' })).valid;
      const inside = await strapi.db.transaction(async ({ rollback }) => {
        await strapi.db.query('api::product.product').create({ data: { sku: 'uncommitted' } });
        return isValid().finally(rollback);
      });
      return [inside, await isValid()];
    });
    expect(verdicts).toEqual([true, false]);
  });

  test('large whole numbers are compared exactly', async () => {
    await current().app.create('product', { sku: 'first', barcode: '9007199254740993' });
    const { key } = await current().app.create('product', { sku: 'second', barcode: '9007199254740993' });
    expect(await failures(current().app, `PUT /typed/${key}`, { sku: 'first' })).toEqual(['sku']);
    const values = ['9007199254740992', '9007199254740993', '9007199254740994'];
    expect(await failures(current().app, 'POST /exists/barcode', { values })).toEqual(['values.0', 'values.2']);
  });

  test('a batch with more values than a statement takes is still answered', async () => {
    const { app } = current();
    const row = (index) => ({
      sku: `s${index}`,
      day: `${2000 + (index % 2)}-01-01`,
      opens: `0${index % 2}:00:00`,
      price: index,
    });
    const verdict = await app.run(
      async (strapi, items) => {
        await strapi.db.query('api::product.product').createMany({ data: [items[0], items[9999]] });
        const { errors } = await strapi
          .plugin('validator')
          .service('validator')
          .get('api.probe.config.validators.wide')
          .validate({ items });
        return errors?.map(({ field }) => field);
      },
      Array.from({ length: 10_000 }, (_, index) => row(index)),
    );
    expect(verdict).toEqual(['items.0.sku', 'items.9999.sku']);
  });

  test('a decimal is found as the database rounds it', async () => {
    const { app } = current();
    await app.create('product', { sku: 'rounded', price: 7.005 });
    expect(await failures(app, 'POST /exists/price', { values: [7.005, '7.005', 7.02] })).toEqual(['values.2']);
  });

  test('one batch tells many relation scopes and records apart, by ids and document ids', async () => {
    const { app, records } = current();
    const { news, sport, hidden, hello, again } = records;
    const cases = [
      ...[news.id, news.key, sport.id, sport.key].map((category) => ['again', category, undefined, true]),
      ...[hidden.id, hidden.key, 99999, 'none', null].map((category) => ['again', category, undefined, false]),
      ...[again.id, again.key].map((id) => ['again', news.key, id, false]),
      ...[hello.id, hello.key, 99999].map((id) => ['again', news.id, id, true]),
      ['loose', null, hello.key, true],
      ['loose', 99999, undefined, false],
    ];
    const statuses = await Promise.all(
      cases.map(([slug, category, id]) =>
        send(app, `${id ? `PUT /in-category/${id}` : 'POST /in-category'}`, { slug, category }),
      ),
    );
    expect(statuses.map(({ status }) => status === 400)).toEqual(cases.map((one) => one[3]));
    const items = cases.filter((one) => one[2] === undefined);
    const failed = await failures(app, 'POST /each-in-category', {
      items: items.map(([slug, category]) => ({ slug, category })),
    });
    expect(failed).toEqual(items.flatMap((one, at) => (one[3] ? [`items.${at}.slug`] : [])));
  });

  describeStrapiOracle(current);
}
