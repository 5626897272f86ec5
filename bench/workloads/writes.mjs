/** Writes to Strapi 5 content types that differ in their validator alone. */
import { support } from '../harness.mjs';

const { contentType } = support('strapi');

const string = { type: 'string' };
const attributes = {
  ...{ title: string, slug: string, body: { type: 'text' }, seats: { type: 'integer' } },
  topic: { type: 'relation', relation: 'manyToOne', target: 'api::topic.topic' },
  seo: { type: 'component', component: 'shared.seo' },
};
const scalars = { title: 'trim|required|min:5|max:120', slug: 'required|alpha_dash', body: 'max:5000', seats: 'min:1' };

const withLinks = (name) => ({
  ...scalars,
  slug: `${scalars.slug}|available:slug,${name}`,
  topic: 'required',
  'seo.title': 'required|max:60',
});

/** The rules that are enforced on each type. `bare` has none. */
export const ENFORCED = { bare: undefined, plain: scalars, deep: withLinks('deep') };
/** The rules on the routes of each type. `open` has none. */
export const ROUTED = { open: undefined, guarded: withLinks('guarded') };

export const DESCRIPTIONS = {
  plain: 'enforced on scalars',
  deep: 'enforced with links',
  guarded: 'on a route with links',
};

const validators = {};
export const files = {
  ...contentType('topic', { name: string }),
  'src/components/shared/seo.json': {
    collectionName: 'seos',
    info: { displayName: 'SEO' },
    attributes: { title: string },
  },
  'src/api/topic/config/validators.json': { validators },
};
for (const [name, rules] of Object.entries({ ...ENFORCED, ...ROUTED })) {
  const validate = rules && name in ROUTED ? `api.topic.config.validators.${name}` : undefined;
  const config = validate && { create: { validate }, update: { validate, validate_partial: true } };
  Object.assign(files, contentType(name, attributes, { options: { draftAndPublish: true }, config }));
  if (rules) validators[name] = validate ? { rules } : { enforce: `api::${name}.${name}`, rules };
}

/**
 * Runs in the app. The types take turns at each action; it gives their milliseconds and queries by action and type.
 * `ahead` is the part of each time that passes before the write's transaction, and `waits` how much of that a query was out.
 * With the app's `url` the writes go through REST, and otherwise to the Document Service.
 */
export async function measure(strapi, names, rounds, first, url) {
  const topic = (await strapi.documents('api::topic.topic').create({ data: { name: 'News' } })).documentId;
  const dataOf = (n) => ({
    title: `Article ${n}`,
    slug: `article-${n}`,
    body: 'Some text. '.repeat(50),
    seats: 5,
    topic,
    seo: { title: 'Title' },
  });
  const entries = {};
  const actions = {
    create: async (documents, name, n) => (entries[name] = (await documents.create({ data: dataOf(n) })).documentId),
    update: (documents, name, n) => documents.update({ documentId: entries[name], data: { title: `Changed ${n}` } }),
    'update of every field': (documents, name, n) =>
      documents.update({ documentId: entries[name], data: { ...dataOf(n), slug: `changed-${n}` } }),
    ...(!url && { publish: (documents, name) => documents.publish({ documentId: entries[name] }) }),
  };
  async function send(method, path, data) {
    const headers = { 'content-type': 'application/json' };
    const answer = await fetch(`${url}/api/${path}`, { method, headers, body: JSON.stringify({ data }) });
    if (!answer.ok) throw new Error(await answer.text());
    return (await answer.json()).data;
  }
  const rest = (name) => ({
    create: ({ data }) => send('POST', `${name}s`, data),
    update: ({ documentId, data }) => send('PUT', `${name}s/${documentId}`, data),
  });

  let [queries, unanswered, began, waited] = [0, 0, undefined, 0];
  function asked({ sql }) {
    queries++;
    if (sql === 'BEGIN;') began ??= performance.now();
    if (began === undefined && unanswered++ === 0) waited -= performance.now();
  }
  function answered() {
    if (began === undefined && --unanswered === 0) waited += performance.now();
  }
  strapi.db.connection.on('query', asked).on('query-response', answered);
  const samples = {};
  for (let round = 0; round < rounds; round++) {
    for (const [action, act] of Object.entries(actions)) {
      for (const turn of names.keys()) {
        const name = names[(round + turn) % names.length];
        [unanswered, began, waited] = [0, undefined, 0];
        const [start, before] = [performance.now(), queries];
        await act(url ? rest(name) : strapi.documents(`api::${name}.${name}`), name, first + round);
        // Strapi reads the entry again for its events, after it has answered. That belongs to this write.
        for (let seen; seen !== queries || strapi.db.connection.client.pool.numUsed() > 0;) {
          seen = queries;
          await new Promise(setImmediate);
        }
        const sample = ((samples[action] ??= {})[name] ??= { times: [], ahead: [], waits: [] });
        sample.times.push(performance.now() - start);
        sample.ahead.push(began - start);
        sample.waits.push(waited);
        sample.queries = queries - before;
      }
    }
  }
  strapi.db.connection.off('query', asked).off('query-response', answered);
  return samples;
}
