import request from 'supertest';

/** An answer as its status, followed by "field validation" for each error. */
export const verdict = ({ status, body }) => [
  status,
  ...(body.error?.details?.errors ?? []).map(({ field, validation }) => `${field} ${validation}`),
];

export function clientOf(app) {
  const http = request(app.url);
  const send = (method) => (path, body) => http[method](`/api${path}`).send(body);

  /** What the app asked its database while `action` ran. */
  async function queriesOf(action) {
    await app.run((strapi) => void (strapi.seen.length = 0));
    await action();
    return app.run((strapi) => strapi.seen);
  }

  async function signUp(username) {
    const password = 'right-password';
    const user = { username, email: `${username}@example.com`, password, password_confirmation: password };
    return (await send('post')('/auth/local/register', user).expect(200)).body;
  }

  const count = (uid, where = {}) => app.run((strapi, uid, where) => strapi.db.query(uid).count({ where }), uid, where);
  return { http, post: send('post'), put: send('put'), queriesOf, signUp, count };
}
