/** A Strapi 4 or 5 app with no unique index. `page` is guarded by its route, `post` by `enforce`, and `note` by both. */
import { allow, contentType, moduleOf, startStrapi, writeApp } from '../support/strapi';
import { BOOKING_ACTIONS, bookingFiles } from '../totals/strapi-app';

const ATTRIBUTES = {
  slug: { type: 'string' },
  name: { type: 'string' },
  live: { type: 'string' },
  shelf: { type: 'relation', relation: 'manyToOne', target: 'api::shelf.shelf' },
};

const rulesOf = (model) => ({
  slug: `available:slug,${model},ignore_case=true`,
  name: `available:name,${model},scope=shelf`,
  live: `available:live,${model},published=true`,
});

/** `twice` writes its data twice at once. */
const CONTROLLER = `{
  async twice(ctx) {
    const write = () => globalThis.entries.create('note', ctx.request.body).then(() => 'written', (error) => error.name);
    ctx.body = await Promise.all([write(), write()]);
  },
}`;

/** The pause keeps a write open while the others come. A post with the slug `nested` is updated inside its creation. */
const BOOTSTRAP = `{
  bootstrap({ strapi }) {
    const uidOf = (name) => 'api::' + name + '.' + name;
    const five = Boolean(strapi.documents);
    globalThis.entries = {
      async create(name, data, draft) {
        const entry = five
          ? await strapi.documents(uidOf(name)).create({ data, status: draft ? 'draft' : 'published' })
          : await strapi.entityService.create(uidOf(name), { data: { ...data, publishedAt: draft ? null : new Date() } });
        return { id: entry.id, key: entry.documentId ?? entry.id };
      },
      update: (name, key, data) =>
        five
          ? strapi.documents(uidOf(name)).update({ documentId: key, data })
          : strapi.entityService.update(uidOf(name), key, { data }),
      async publishMany(keys, name = 'post') {
        const manager = strapi.plugin('content-manager').service(five ? 'document-manager' : 'entity-manager');
        if (five) return manager.publishMany(uidOf(name), keys);
        return manager.publishMany(await strapi.db.query(uidOf(name)).findMany({ where: { id: keys } }), uidOf(name));
      },
      async count(name, where) {
        const rows = await strapi.db.query(uidOf(name)).findMany({ where });
        return new Set(rows.map((row) => row.documentId ?? row.id)).size;
      },
      outcome: (writing) =>
        writing.then(
          () => 'written',
          (error) => error.details?.errors?.map((one) => one.field + '/' + one.validation).join() ?? error.status ?? error.message,
        ),
    };
    const pause = () => new Promise((resolve) => setTimeout(resolve, globalThis.pause ?? 50));
    // Strapi 5 runs its hooks in a transaction, which on SQLite would hold up the others without our help.
    strapi.documents?.use(({ action }, next) => (action === 'create' ? pause().then(next) : next()));
    strapi.db.lifecycles.subscribe({
      models: ['page', 'post', 'note', 'booking'].map(uidOf),
      beforeCreate: () => five || pause(),
      async afterCreate({ result: { slug, id, documentId } }) {
        if (slug === 'nested') await globalThis.entries.update('post', documentId ?? id, { slug: 'Nested' });
      },
    });
  },
}`;

function filesOf(database) {
  const type = (name, guarded) =>
    contentType(name, ATTRIBUTES, {
      options: { draftAndPublish: true },
      config: guarded ? { create: { validate: `api.${name}.config.validators.entry` } } : {},
    });
  const validators = (name, more = {}) => ({
    [`src/api/${name}/config/validators.json`]: { validators: { entry: { ...more, rules: rulesOf(name) } } },
  });
  const twice = { method: 'POST', path: '/twice', handler: 'probe.twice' };
  return {
    ...contentType('shelf', { name: { type: 'string' } }, { options: { draftAndPublish: true } }),
    ...bookingFiles(),
    ...type('page', true),
    ...type('post', false),
    ...type('note', true),
    ...validators('page'),
    ...validators('post', { enforce: 'api::post.post' }),
    ...validators('note', { enforce: 'api::note.note' }),
    'src/index.js': moduleOf(BOOTSTRAP),
    'src/api/probe/controllers/probe.js': moduleOf(CONTROLLER),
    'src/api/probe/routes/probe.js': moduleOf({
      routes: [{ ...twice, config: { auth: false, validate: { rules: { slug: rulesOf('note').slug } } } }],
    }),
    ...(database && { 'config/database.js': moduleOf({ connection: database }) }),
  };
}

/** Boots `processes` of the app on one database, which is SQLite unless it is given. */
export async function startApps({ version = 5, database = undefined, claims = undefined, processes = 1 }) {
  // No verdict may depend on how busy the machine is.
  const settings = { claims, limits: { timeout: 60_000, lease: 100_000 } };
  const dir = writeApp({ version, settings, files: filesOf(database) });
  const boot = async () => {
    const app = await startStrapi({ version, dir });
    return { ...app, base: `${app.url}/api`, boot };
  };
  const apps = [];
  try {
    // One after the other, since the first makes the tables.
    while (apps.length < processes) apps.push(await boot());
    const actions = ['page', 'post', 'note'].map((name) => `api::${name}.${name}.create`);
    await allow(apps[0], 'public', [...actions, ...BOOKING_ACTIONS, 'api::shelf.shelf.find']);
  } catch (error) {
    await stopApps(apps);
    throw error;
  }
  return apps;
}

export const stopApps = (apps = []) => Promise.all(apps.map((app) => app.stop()));
