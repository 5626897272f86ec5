import request from 'supertest';
import { adminOf } from '../editors/app';
import { allow, startStrapi } from '../support/strapi';
import { uidOf } from '../verdicts/schemas';

/** Runs in the app, outside any request. One way to write on Strapi 4 and 5. */
async function write(strapi, action, uid, { entry, data, locale, published, unchecked }) {
  async function onStrapi5() {
    const params = { documentId: entry?.documentId, locale };
    const status = published ? 'published' : 'draft';
    const takesData = ['create', 'update', 'clone'].includes(action);
    const result = await strapi.documents(uid)[action](takesData ? { ...params, data, status } : params);
    return result.entries?.[0] ?? result;
  }
  function onStrapi4() {
    const { entityService } = strapi;
    const stamp = action === 'unpublish' ? null : published || action === 'publish' ? new Date() : undefined;
    const params = { data: { ...data, ...(stamp !== undefined && { publishedAt: stamp }) } };
    if (action === 'create') return entityService.create(uid, params);
    return entityService[['clone', 'delete'].includes(action) ? action : 'update'](uid, entry.id, params);
  }
  const call = strapi.documents ? onStrapi5 : onStrapi4;
  return unchecked ? strapi.plugin('validator').service('validator').withoutValidation(call) : call();
}

/** Runs in the app. The draft, or the only row, as it is stored. */
function read(strapi, uid, { id, documentId, locale }, populate) {
  const where = documentId ? { documentId, ...(locale && { locale }) } : { id };
  if (documentId && strapi.contentType(uid).options.draftAndPublish) where.publishedAt = { $null: true };
  return strapi.db.query(uid).findOne({ where, populate });
}

/** What a route and a link know an entry by. */
export const keyOf = (entry) => entry.documentId ?? entry.id;

const briefOf = ({ errors }) => errors.map(({ field, validation }) => `${field}:${validation}`);

/** The errors of a call to a service, or of a request; none if it went through. */
export async function refusal(call) {
  const answer = await call.then(
    (value) => value,
    (error) => (error.details?.errors ? { status: 400, body: { error } } : Promise.reject(error)),
  );
  if (typeof answer?.status !== 'number' || answer.status < 300) return [];
  return answer.body.error?.details?.errors ? briefOf(answer.body.error.details) : [`${answer.status} ${answer.text}`];
}

export const messagesOf = ({ body }) => body.error.details.errors.map(({ message }) => message);

function typeOf(app, name) {
  const uid = uidOf(name);
  const service = (options) => ({
    create: (data, more?) => app.run(write, 'create', uid, { data, ...options, ...more }),
    ...Object.fromEntries(
      ['update', 'clone', 'publish', 'unpublish', 'delete', 'discardDraft'].map((action) => [
        action,
        (entry, data?, more?) => app.run(write, action, uid, { entry, data, ...options, ...more }),
      ]),
    ),
  });
  return {
    ...service({}),
    unchecked: service({ unchecked: true }),
    stored: (entry, populate = []) => app.run(read, uid, entry, populate),
    /** A request to the REST API, with the `token` of `who` if they have one. */
    rest(who, method, entry, data?, query = '') {
      const sent = request(app.url)[method](`/api/${name}s${entry ? `/${keyOf(entry)}` : ''}${query}`);
      return (who?.token ? sent.auth(who.token, { type: 'bearer' }) : sent).send(data && { data });
    },
    admin: (as, method, path, body?) => as(method, `/content-manager/collection-types/${uid}${path}`, body),
    audit: (entry) =>
      app.run(
        async (strapi, uid, key) => {
          const found = [];
          for await (const one of strapi.plugin('validator').service('validator').audit(uid))
            if ((one.documentId ?? one.id) === key) found.push(...one.errors);
          return found.map(({ field, validation }) => `${field}:${validation}`);
        },
        uid,
        keyOf(entry),
      ),
  };
}

/** Runs in the app. */
async function addUser(strapi, username) {
  const role = await strapi.db.query('plugin::users-permissions.role').findOne({ where: { type: 'authenticated' } });
  const plugin = strapi.plugin('users-permissions');
  const data = { username, email: `${username}@example.com`, provider: 'local', confirmed: true, role: role.id };
  const { id, documentId } = await plugin.service('user').add(data);
  return { id, documentId, token: await plugin.service('jwt').issue({ id }) };
}

/** Boots one app with the `files` and the custom `rules` of all these subjects, and gives it every kind of writer. `options` is source. */
export async function startHost(version, subjects, options = '') {
  const files = Object.assign({}, ...subjects.map(({ files }) => files));
  const settings = `{ rules: { ${subjects.flatMap(({ rules }) => rules ?? []).join(', ')} }, ${options} }`;
  const app = await startStrapi({ version, files, settings, plugins: version === 5 ? ['@strapi/plugin-graphql'] : [] });

  const names = Object.keys(files).flatMap((path) => /^src\/api\/(.+)\/routes\//.exec(path)?.[1] ?? []);
  const actions = names.flatMap((name) => ['find', 'create', 'update', 'delete'].map((one) => `${uidOf(name)}.${one}`));
  for (const role of ['public', 'authenticated'])
    await allow(app, role, [...actions, ...['find', 'update'].map((one) => `plugin::users-permissions.user.${one}`)]);
  await app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'fr' }));
  await app.run((strapi) => strapi.service('admin::role').resetSuperAdminPermissions());

  const owner = await adminOf(app, 'owner');
  const made = await owner('post', '/admin/api-tokens', { name: 'sync', type: 'full-access', lifespan: null }).expect(
    201,
  );
  return {
    ...app,
    owner,
    token: { token: made.body.data.accessKey },
    ann: await app.run(addUser, 'ann'),
    bob: await app.run(addUser, 'bob'),
    type: (name) => typeOf(app, name),
  };
}
