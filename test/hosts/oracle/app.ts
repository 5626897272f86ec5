/** Boots the oracle's app, and gives the means to call it. */
import { LISTENER } from '../support/failures';
import { allow, moduleOf, startStrapi } from '../support/strapi';
import { addFixtures, blockedAuthorOn } from './fixtures';
import { schemaFiles, TARGETS, TYPES, uidOf } from './schema';
import { routesOf, validatorFiles } from './validators';

/** A request with this header is handled inside `withoutValidation`. */
export const UNCHECKED = 'x-unchecked';

const OWNER = { email: 'owner@example.com', password: 'Password-123' };

const INDEX = `{
  register({ strapi }) {
    const exempt = (next) => strapi.plugin('validator').service('validator').withoutValidation(next);
    strapi.server.use((ctx, next) => (ctx.get('${UNCHECKED}') ? exempt(next) : next()));
  },
}`;

/** The server is not in UTC, so that an instant without an offset is not what it seems. */
export async function bootOracle(version, database, ownFiles, settings?) {
  const files = {
    ...ownFiles,
    ...(database && { 'config/database.js': moduleOf({ connection: database }) }),
    'config/logger.js': moduleOf({ level: 'warn' }),
    'src/index.js': moduleOf(INDEX),
  };
  const app = await startStrapi({ version, files, settings, env: { TZ: 'Asia/Tokyo', NODE_NO_WARNINGS: '1' } });

  async function send(method, path, body, headers) {
    const request = { method, body: JSON.stringify(body), headers: { 'content-type': 'application/json', ...headers } };
    const response = await fetch(app.url + path, request);
    const answer = response.status === 204 ? {} : await response.json();
    if (answer.error) throw Object.assign(new Error(), answer.error);
    return answer.data ?? answer;
  }

  /** Gives a `send` that is signed in as this administrator. */
  function sendAs(credentials) {
    let session = { since: 0 };
    return async (method, path, body, headers) => {
      // A token lasts for half an hour, and a long run for longer.
      if (Date.now() - session.since > 600_000) {
        session = { token: (await send('POST', '/admin/login', credentials)).token, since: Date.now() };
      }
      return send(method, path, body, { ...headers, authorization: `Bearer ${session.token}` });
    };
  }

  await send('POST', '/admin/register-admin', { ...OWNER, firstname: 'Owner' });
  return { ...app, version, client: database?.client ?? 'sqlite', send, sendAs, admin: sendAs(OWNER) };
}

export async function startOracle(version, database, types = TYPES) {
  const files = { ...schemaFiles(routesOf, types), ...validatorFiles(blockedAuthorOn(version), types) };
  const app = await bootOracle(version, database, files, types === TYPES ? undefined : `{ ${LISTENER} }`);
  // REST lets a client link only to what it may find.
  const finds = [...Object.keys(TARGETS), ...types.map(({ name }) => name)].map((name) => `${uidOf(name)}.find`);
  const writes = types.flatMap(({ name }) => [`${uidOf(name)}.create`, `${uidOf(name)}.update`]);
  await allow(app, 'public', [...finds, ...writes]);
  return { ...app, fixtures: await addFixtures(app, version, types) };
}
