import { records } from '../../../support/cases';
import { validatorFiles } from '../../../support/project';
import { startStrapi } from '../../support/strapi';
import { allow, model } from '../../support/strapi3';
import { ECHO } from './strapi';

async function seed(strapi, { plan, article, user }) {
  const seeded = { plans: {}, tokens: {} };
  for (const { id, code } of plan) seeded.plans[id] = await strapi.query('plan').create({ code });
  for (const { title, published } of article) {
    await strapi.query('article').create({ title, published_at: published ? new Date() : null });
  }

  const { services } = strapi.plugins['users-permissions'];
  const role = await strapi.query('role', 'users-permissions').findOne({ type: 'authenticated' }, []);
  for (const { username, email, password } of user) {
    const { id } = await services.user.add({ username, email, password, role: role.id, confirmed: true });
    seeded.tokens[username] = services.jwt.issue({ id });
  }
  return seeded;
}

/** Strapi 3. `options()` gives its `database`, and the `execPath` of its Node. */
export const strapi3Host = (options) => ({
  errorFormat: 'classic',
  async start({ validators, routes, settings, tmp }) {
    const files = {
      ...validatorFiles(validators),
      ...model('plan', { code: { type: 'string' } }),
      ...model('article', { title: { type: 'string' } }, { draftAndPublish: true }),
      'api/probe/controllers/probe.js': ECHO,
      'api/probe/config/routes.json': {
        routes: routes.map((route) => ({ ...route, config: { policies: [], ...route.config } })),
      },
    };
    const app = await startStrapi({ version: 3, files, settings, env: { TMPDIR: tmp }, ...options() });
    await allow(app, ['public', 'authenticated'], 'probe');
    return { ...app, seed: () => app.run(seed, records) };
  },
});
