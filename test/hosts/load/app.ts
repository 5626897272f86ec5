/** A Strapi 4 or 5 app for many writes at once. `page` is guarded by `enforce` and by its `PUT`, `span` by its `PUT` alone. */
import { allow, contentType, moduleOf, startStrapi, writeApp } from '../support/strapi';

const string = { type: 'string' };
const integer = { type: 'integer' };
const DRAFTS = { options: { draftAndPublish: true } };
const LOCALIZED = { pluginOptions: { i18n: { localized: true } } };

const RULES = {
  page: {
    title: 'trim|required',
    slug: 'available:slug,page,scope=site',
    ends: 'gt:starts',
    tags: 'max:2',
  },
  item: { slug: 'available:slug,item', note: 'counted' },
  story: { ends: 'gt:starts' },
  term: { ends: 'gt:starts' },
  post: {
    title: 'trim|required|min:3',
    slug: 'required|available:slug,post',
    ends: 'gt:starts',
    topic: 'required',
    'parts.*.topic': 'required',
  },
  memo: { name: 'required|always', note: 'min:3', code: 'required' },
};

/** `counted` asks the database outside Strapi's query engine, as a rule that knows nothing of transactions would. */
const SETTINGS = (settings) => `{
  ...${JSON.stringify(settings)},
  rules: {
    counted: require('strapi-plugin-request-validator').defineRule({
      async: true,
      test: () => strapi.db.connection.raw('select 1').then(() => ++globalThis.load.ruleCalls > 0),
    }),
  },
}`;

/** What the tests call inside the app, the same on both versions. */
function bootstrap({ strapi }) {
  const uidOf = (name) => `api::${name}.${name}`;
  const five = Boolean(strapi.documents);
  const documents = (name) => strapi.documents(uidOf(name));
  const load = (globalThis.load = {
    ruleCalls: 0,
    sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
    times: (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index))),
    create: (name, data, more) =>
      five
        ? documents(name)
            .create({ data, ...more })
            .then(({ documentId }) => documentId)
        : strapi.entityService.create(uidOf(name), { data }).then(({ id }) => id),
    update: (name, key, data, more) =>
      five
        ? documents(name).update({ documentId: key, data, ...more })
        : strapi.entityService.update(uidOf(name), key, { data }),
    publish: (name, key) =>
      five ? documents(name).publish({ documentId: key }) : load.update(name, key, { publishedAt: new Date() }),
    remove: (name, key) => documents(name).delete({ documentId: key }),
    /** As the Content Manager does it: a read, a save and the publishing, in one transaction. */
    saveAndPublish: (name, key, data) =>
      strapi.db.transaction(async () => {
        await load.rows(name, key);
        await load.update(name, key, data);
        await load.sleep(load.pause ?? 0);
        return load.publish(name, key);
      }),
    rows: (name, key, populate) =>
      strapi.db.query(uidOf(name)).findMany({ where: { [five ? 'documentId' : 'id']: key }, populate }),
    count: (name, where) => strapi.db.query(uidOf(name)).count({ where }),
    outcome: (writing) =>
      writing.then(
        () => 'written',
        (error) =>
          error.details?.errors?.map((one) => `${one.field}/${one.validation}`).join() ?? error.status ?? error.message,
      ),
    /** The statements that the app's pool sends while `action` runs. */
    async queriesOf(action) {
      const queries = [];
      const note = ({ sql }) => queries.push(sql);
      strapi.db.connection.on('query', note);
      const result = await action().finally(() => strapi.db.connection.off('query', note));
      return { result, queries };
    },
    /** Strapi reads an entry again for its events, after it has answered. */
    async quiet() {
      const { pool } = strapi.db.connection.client;
      for (let idle = 0; idle < 3; await load.sleep(1))
        idle = pool.numUsed() + pool.numPendingAcquires() ? 0 : idle + 1;
    },
    /** How many statements a call of one of these functions makes, apart from those for claims. */
    async statementsOf(name, ...args) {
      await load.quiet();
      const { queries } = await load.queriesOf(() => load[name](...args).then(load.quiet));
      return queries.filter((sql) => !sql.includes('request_validator_claims')).length;
    },
    unchecked: (name, ...args) =>
      strapi
        .plugin('validator')
        .service('validator')
        .withoutValidation(() => load[name](...args)),
    /** Runs `action` in a transaction that stays open until `load.finish()`, which runs `last` and gives the outcome. */
    leaveOpen: (action, last) =>
      new Promise((opened, failed) => {
        const waiting = () => new Promise((commit) => opened(void (load.finish = () => (commit(), ended))));
        const ended = load.outcome(strapi.db.transaction(() => action().then(waiting, failed).then(last)));
      }),
  });
  strapi.documents?.use(async (call, next) => (load.middleware ? load.middleware(call, next) : next()));
  const afterUpdate = (event) => load.afterUpdate?.(event);
  strapi.db.lifecycles.subscribe({ models: ['page', 'item'].map(uidOf), afterUpdate });
}

function filesOf(database) {
  const validators = Object.entries(RULES).map(([name, rules]) => [
    `src/api/${name}/config/validators.json`,
    { validators: { entry: { enforce: `api::${name}.${name}`, rules } } },
  ]);
  const page = {
    title: string,
    slug: string,
    starts: integer,
    ends: integer,
    site: { type: 'relation', relation: 'manyToOne', target: 'api::site.site' },
    tags: { type: 'relation', relation: 'manyToMany', target: 'api::tag.tag' },
  };
  const update = { validate: 'api.page.config.validators.entry', validate_partial: true };
  const shared = { ...integer, pluginOptions: { i18n: { localized: false } } };
  const localized = { ...integer, ...LOCALIZED };
  const topic = { type: 'relation', relation: 'oneToOne', target: 'api::topic.topic' };
  const post = {
    ...{ title: string, slug: string, starts: integer, ends: integer },
    topic: { ...topic, relation: 'manyToOne' },
    parts: { type: 'component', component: 'load.part', repeatable: true },
  };
  const text = { ...string, ...LOCALIZED };
  return {
    ...contentType('site', { name: string }),
    ...contentType('tag', { name: string }),
    ...contentType('page', page, { ...DRAFTS, config: { update } }),
    ...contentType(
      'span',
      { starts: integer, ends: integer },
      { config: { update: { validate: { rules: RULES.story } } } },
    ),
    ...contentType('item', { slug: string, note: string }),
    ...contentType('story', { starts: localized, ends: localized }, { ...DRAFTS, ...LOCALIZED }),
    ...contentType('term', { starts: shared, ends: shared }, LOCALIZED),
    ...contentType('topic', { name: string }, DRAFTS),
    ...contentType('post', post, DRAFTS),
    ...contentType('memo', { name: text, note: text, code: text }, { ...DRAFTS, ...LOCALIZED }),
    'src/components/load/part.json': { collectionName: 'parts', info: { displayName: 'Part' }, attributes: { topic } },
    ...Object.fromEntries(validators),
    'src/index.js': moduleOf(`{ bootstrap: ${bootstrap} }`),
    ...(database && { 'config/database.js': moduleOf({ connection: database }) }),
  };
}

/** Boots `processes` of the app on one `server`, or on SQLite without one. */
export async function startApps({ version = 5, server = undefined, pool = 10, processes = 1, settings = {} }) {
  const database = server && { client: server.client, connection: server.connection, pool: { min: 0, max: pool } };
  const dir = writeApp({ version, settings: SETTINGS(settings), files: filesOf(database) });
  const apps = [];
  async function boot() {
    const app = await startStrapi({ version, dir });
    apps.push(app);
    return Object.assign(app, { base: `${app.url}/api`, pid: await app.run(() => process.pid) });
  }
  const stop = () => Promise.all(apps.map((app) => app.stop()));
  try {
    // One after the other, since the first makes the tables.
    while (apps.length < processes) await boot();
    await allow(apps[0], 'public', ['api::page.page.update', 'api::span.span.update']);
  } catch (error) {
    await stop();
    throw error;
  }
  return { apps, boot, stop };
}

/** Calls one of the app's `load` functions, and gives its result. */
export const call = (app, name, ...args) => app.run((_, name, args) => globalThis.load[name](...args), name, args);

/** The same for a write: `written`, the failed rules such as `slug/available`, or a status. */
export const attempt = (app, name, ...args) =>
  app.run((_, name, args) => globalThis.load.outcome(globalThis.load[name](...args)), name, args);
