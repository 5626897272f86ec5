import request from 'supertest';
import { adminOf } from '../editors/app';
import { allow, startStrapi } from '../support/strapi';
import { uidOf } from './schemas';

/** Runs in the app, outside any request, as a job does. One way to write on Strapi 4 and 5. */
async function write(strapi, action, uid, { entry, data, locale, published, unchecked }) {
  async function onStrapi5() {
    const params = { documentId: entry?.documentId, locale: locale ?? entry?.locale ?? undefined };
    const status = published ? 'published' : 'draft';
    const result = await strapi.documents(uid)[action](action === 'publish' ? params : { ...params, data, status });
    return result.entries?.[0] ?? result;
  }
  function onStrapi4() {
    const params = { data: { ...data, ...((published || action === 'publish') && { publishedAt: new Date() }) } };
    if (action === 'create') return strapi.entityService.create(uid, params);
    return strapi.entityService[action === 'clone' ? 'clone' : 'update'](uid, entry.id, params);
  }
  const call = strapi.documents ? onStrapi5 : onStrapi4;
  return unchecked ? strapi.plugin('validator').service('validator').withoutValidation(call) : call();
}

/** Runs in the app. Reads past the Document Service, so that it shows the row as it is stored. */
function read(strapi, uid, { id, documentId, locale }, isPublished, populate) {
  const where = documentId ? { documentId, ...(locale && { locale }) } : { id };
  if (documentId && strapi.contentType(uid).options.draftAndPublish) where.publishedAt = { $null: !isPublished };
  return strapi.db.query(uid).findOne({ where, populate });
}

async function audit(strapi, uid, { documentId, locale = null }) {
  const found = [];
  for await (const entry of strapi.plugin('validator').service('validator').audit(uid)) {
    if (entry.documentId === documentId && entry.locale === locale) found.push(...entry.errors, ...entry.warnings);
  }
  return found.map(({ field, validation }) => `${field}:${validation}`);
}

/** The ways to write and read one content type. */
function typeOf(app, asAdmin, name) {
  const uid = uidOf(name);
  const service = (options) => ({
    create: (data, more?) => app.run(write, 'create', uid, { data, ...options, ...more }),
    update: (entry, data, more?) => app.run(write, 'update', uid, { entry, data, ...options, ...more }),
    clone: (entry, data?) => app.run(write, 'clone', uid, { entry, data, ...options }),
    publish: (entry) => app.run(write, 'publish', uid, { entry, ...options }),
  });
  return {
    ...service({}),
    /** The same writes without the plugin: for old data, and to see what Strapi makes of a write that is refused. */
    unchecked: service({ unchecked: true }),
    stored: (entry, populate = []) => app.run(read, uid, entry, false, populate),
    published: (entry, populate = []) => app.run(read, uid, entry, true, populate),
    count: () => app.run((strapi, uid) => strapi.db.query(uid).count(), uid),
    /** The errors and the warnings that the audit has for an entry. */
    audit: (entry) => app.run(audit, uid, entry),
    rest: (method, path, data) => request(app.url)[method](`/api/${name}s${path}`).send({ data }),
    admin: (method, path, body?) => asAdmin(method, `/content-manager/collection-types/${uid}${path}`, body),
  };
}

/** Boots one app with the `files` and the custom `rules` of all these subjects. Rules are given as source. */
export async function startHost(version, subjects) {
  const files = Object.assign({}, ...subjects.map(({ files }) => files));
  const settings = `{ rules: { ${subjects.flatMap(({ rules }) => rules ?? []).join(', ')} } }`;
  const app = await startStrapi({ version, files, settings });

  const names = Object.keys(files).flatMap((path) => /^src\/api\/(.+)\/routes\//.exec(path)?.[1] ?? []);
  const actions = names.flatMap((name) => ['find', 'create', 'update'].map((action) => `${uidOf(name)}.${action}`));
  await allow(app, 'public', actions);
  await app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'fr' }));
  // A new locale reaches the Super Admin's permissions only with this.
  await app.run((strapi) => strapi.service('admin::role').resetSuperAdminPermissions());
  const asAdmin = await adminOf(app, 'owner');

  const addFile = (data = {}) =>
    app.run((strapi, data) => strapi.db.query('plugin::upload.file').create({ data }), {
      ...{ name: 'a.png', mime: 'image/png', ext: '.png', size: 2, hash: 'a', url: '/a.png' },
      ...{ provider: 'local', folderPath: '/', ...data },
    });
  return { ...app, asAdmin, addFile, type: (name) => typeOf(app, asAdmin, name) };
}
