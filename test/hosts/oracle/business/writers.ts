/** Who writes. Strapi lets each of them do everything, so that only the product refuses. */
import { allow } from '../../support/strapi';
import { uidOf } from '../schema';
import { TARGETS, TYPES, USER } from './schema';

const PASSWORD = 'Password-123';

const UIDS = [...Object.keys(TARGETS), ...TYPES.map(({ name }) => name)].map(uidOf);

async function addAdmin(strapi, name, subjects, password) {
  const role = await strapi.service('admin::role').create({ name, code: name.toLowerCase() });
  for (const subject of subjects) {
    for (const verb of ['create', 'read', 'update', 'delete', 'publish']) {
      const permission = { action: `plugin::content-manager.explorer.${verb}`, subject, conditions: [] };
      const data = { ...permission, properties: { locales: ['en', 'fr'] }, role: role.id };
      await strapi.db.query('admin::permission').create({ data });
    }
  }
  const email = `${role.code}@example.com`;
  const user = { email, firstname: name, password, isActive: true, roles: [role.id], registrationToken: null };
  await strapi.service('admin::user').create(user);
  return { email, password };
}

async function addUser(strapi, username, type) {
  const plugin = strapi.plugin('users-permissions');
  const role = await strapi.db.query('plugin::users-permissions.role').findOne({ where: { type } });
  const data = { username, email: `${username}@example.com`, provider: 'local', confirmed: true, role: role.id };
  const { id, documentId } = await plugin.service('user').add(data);
  return { id, documentId, username, jwt: await plugin.service('jwt').issue({ id }) };
}

/** Gives each writer's `kind`, `role` and `channel`, and under `via` what replaces the app's own means to call it. */
export async function addWriters(app) {
  const bearing = (token) => ({
    send: (method, path, body, headers) =>
      app.send(method, path, body, { ...headers, authorization: `Bearer ${token}` }),
  });
  const { accessKey } = await app.admin('POST', '/admin/api-tokens', { name: 'all', type: 'full-access' });
  const writers = [
    { name: 'app', kind: 'app', channel: 'service' },
    { name: 'public', kind: 'public', channel: 'rest' },
    { name: 'token', kind: 'token', channel: 'rest', via: bearing(accessKey) },
    { name: 'Super Admin', kind: 'admin', role: 'Super Admin', channel: 'admin' },
  ];

  // A user's role has the name of an administrator's, so that a rule which forgets the kind shows.
  for (const role of ['Reviewer', 'member']) {
    const admin = app.sendAs(await app.run(addAdmin, role, [...UIDS, USER], PASSWORD));
    writers.push({ name: `admin ${role}`, kind: 'admin', role, channel: 'admin', via: { admin } });
  }

  await app.run((strapi) =>
    strapi.db.query('plugin::users-permissions.role').create({ data: { name: 'Member', type: 'member' } }),
  );
  const actions = UIDS.flatMap((uid) => ['find', 'create', 'update', 'delete'].map((verb) => `${uid}.${verb}`));
  for (const role of ['public', 'authenticated', 'member']) await allow(app, role, [...actions, `${USER}.find`]);
  for (const [name, role] of Object.entries({ ann: 'member', bob: 'authenticated' })) {
    const { jwt, ...user } = await app.run(addUser, name, role);
    writers.push({ name, kind: 'user', role, user, channel: 'rest', via: bearing(jwt) });
  }
  return writers;
}
