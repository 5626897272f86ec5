import { records } from '../../../support/cases';
import { validatorFiles } from '../../../support/project';
import { allow, contentType, moduleOf, startStrapi } from '../../support/strapi';

export const ECHO = moduleOf(`{ echo: require(${JSON.stringify(require.resolve('../echo.js'))}).echo }`);

async function seed(strapi, version, { plan, article, user }) {
  const create = (uid, data, published) =>
    version === 5
      ? strapi.documents(uid).create({ data, status: published ? 'published' : 'draft' })
      : strapi.entityService.create(uid, { data: { ...data, ...(published && { publishedAt: new Date() }) } });
  const seeded = { plans: {}, tokens: {} };
  for (const { id, code } of plan) seeded.plans[id] = await create('api::plan.plan', { code });
  for (const { title, published } of article) await create('api::article.article', { title }, published);

  const users = strapi.plugin('users-permissions');
  const role = await strapi.db.query('plugin::users-permissions.role').findOne({ where: { type: 'authenticated' } });
  for (const { username, email, password } of user) {
    const { id } = await users.service('user').add({ username, email, password, role: role.id, confirmed: true });
    seeded.tokens[username] = users.service('jwt').issue({ id });
  }
  return seeded;
}

/** Strapi 4 or 5, on SQLite. */
export const strapiHost = (version) => ({
  errorFormat: 'strapi',
  async start({ validators, routes, settings, tmp }) {
    const files = {
      ...validatorFiles(validators, 'src/'),
      ...contentType('plan', { code: { type: 'string' } }),
      ...contentType('article', { title: { type: 'string' } }, { options: { draftAndPublish: true } }),
      'src/api/probe/controllers/probe.js': ECHO,
      'src/api/probe/routes/probe.js': moduleOf({ routes }),
    };
    const app = await startStrapi({ version, files, settings, env: { TMPDIR: tmp } });
    for (const role of ['public', 'authenticated']) await allow(app, role, ['api::probe.probe.echo']);
    return { ...app, url: `${app.url}/api`, seed: () => app.run(seed, version, records) };
  },
});
