/**
 * @typedef {object} User
 * @property {string | number} id
 * @property {string} name
 * @property {string} email
 * @property {unknown} [address]
 *
 * @typedef {object} Database
 * @property {import('strapi-plugin-request-validator').Store} store Answers `unexists` and `available`.
 * @property {(fields: Record<string, unknown>) => Promise<User>} createUser
 * @property {(id: User['id'], fields: Record<string, unknown>) => Promise<User>} updateUser
 * @property {(token: string) => Promise<User | undefined>} findUser
 */

const uri = process.env.MONGODB_URI;

/** An app needs only one of the two. */
export const database = uri
  ? await (await import('./mongodb.js')).connect(uri)
  : await (await import('./sqlite.js')).open(process.env.SQLITE_FILE || ':memory:');
