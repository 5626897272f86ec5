/** A site with very large entries, and with entries that editors save during an audit. The same on Strapi 4 and 5. */
import { contentType, moduleOf, startStrapi } from '../support/strapi';

/** The app and the command get no more than this. Strapi itself takes about 100 MB of it. */
export const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=256' };

export const uidOf = (name) => (name.includes('.') ? name : `api::${name}.${name}`);

const string = { type: 'string' };
const text = { type: 'richtext' };
const json = { type: 'json' };
const drafts = { draftAndPublish: true };
const localized = { i18n: { localized: true } };
const one = (component) => ({ type: 'component', component });
const many = (component) => ({ ...one(component), repeatable: true });
const zone = (...components) => ({ type: 'dynamiczone', components });
const relation = (kind, name?) => ({ type: 'relation', relation: kind, target: name && uidOf(name) });

const COMPONENTS = {
  card: { title: string, image: { type: 'media', multiple: false } },
  paragraph: { title: string, body: text },
  chapter: { title: string, paragraphs: many('parts.paragraph') },
  badge: {
    name: { ...string, required: true },
    serial: { ...string, unique: true },
    level: { type: 'integer', max: 3 },
  },
  button: { label: string, style: string, tags: relation('oneToMany', 'tag') },
};

/** The attributes and the rules of each content type. */
const TYPES = {
  page: [{ cards: zone('parts.card') }, { 'cards.*.title': 'max:5', 'cards.*.image': 'file:image' }],
  note: [
    { title: string, body: text, parts: zone('parts.paragraph'), source: relation('morphToOne') },
    {
      title: 'any_of:"max:5",email',
      parts: 'max_of:1,parts.paragraph',
      'parts.*.title': 'max:5',
      source: 'prohibited',
    },
  ],
  essay: [
    { title: string, body: text },
    { title: 'max:5', body: 'starts_with:Lorem' },
  ],
  book: [
    { title: string, chapters: zone('parts.card', 'parts.chapter') },
    { title: 'max:5', 'chapters.*.paragraphs.*.body': 'starts_with:Lorem' },
  ],
  sheet: [{ title: string, cells: json }, { title: 'max:5|has_cells' }],
  basket: [
    { title: string, items: json },
    { title: 'max:5', 'items.*': 'exists:name,tag' },
  ],
  hub: [
    { title: string, tags: relation('manyToMany', 'tag'), gallery: { type: 'media', multiple: true } },
    { title: 'max:5', tags: 'max:5000', gallery: 'max:5000' },
  ],
  story: [
    { title: string, slug: string, lead: string, card: one('parts.card') },
    { title: 'same:card.title', slug: 'available:slug,story', lead: 'max:5|alpha' },
  ],
  form: [
    {
      ...{ twins: many('parts.button'), buttons: many('parts.button'), note: string, code: string },
      ...{ code_confirmation: string },
      ...{ filled: one('parts.card'), subject: relation('morphToOne'), subjects: relation('morphToMany') },
    },
    {
      ...{ twins: 'distinct', buttons: 'max_of:1,loud,style', code: 'confirmed' },
      ...{ filled: 'required_if:note', subject: 'required_if:note', subjects: 'max:1' },
    },
  ],
  poll: [{ title: string }, { title: 'asks_around' }],
  alias: [{ title: string, name: string }, { title: 'max:5' }],
  offer: [
    {
      ...{ title: string, name: { ...string, required: true, minLength: 2 }, code: { ...string, unique: true } },
      ...{ slug: { type: 'uid' }, contact: { type: 'email' }, sku: { ...string, regex: '^[A-Z]+$' } },
      ...{ stock: { type: 'integer', min: 1, max: 9, unique: true }, size: { type: 'enumeration', enum: ['S', 'M'] } },
      ...{ extra: { ...json, required: true }, badge: one('parts.badge'), badges: { ...many('parts.badge'), max: 2 } },
    },
    { title: 'max:5' },
  ],
  deck: [
    {
      ...{ title: string, cards: { ...many('parts.card'), min: 1 }, cover: { type: 'media', required: true } },
      ...{
        linked: { type: 'boolean' },
        href: { ...string, required: true, conditions: { visible: { var: 'linked' } } },
      },
    },
    { title: 'max:5' },
  ],
  menu: [{ dishes: relation('manyToMany', 'dish') }, { dishes: 'max:100' }],
};

const settings = `{
  rules: {
    hasCells: { test: (value, args, { body }) => body.cells.length > 0 },
    asksAround: {
      async: true,
      async test(value) {
        const calls = (globalThis.calls ??= { open: 0, most: 0 });
        calls.most = Math.max(calls.most, ++calls.open);
        await new Promise(setImmediate);
        calls.open--;
        return value === 'Fine';
      },
    },
  },
}`;

const ALIAS_HOOKS = `{ afterFindMany: ({ result }) => result.forEach((row) => (row.title ??= row.name)) }`;

function filesOf() {
  const files = {
    'src/api/alias/content-types/alias/lifecycles.js': moduleOf(ALIAS_HOOKS),
    ...contentType('tag', { name: string }, { options: drafts }),
    ...contentType('topic', { name: string }),
    ...contentType('dish', { name: { ...string, pluginOptions: localized } }, { pluginOptions: localized }),
  };
  for (const [name, attributes] of Object.entries(COMPONENTS)) {
    const schema = { collectionName: `parts_${name}s`, info: { displayName: name }, attributes };
    files[`src/components/parts/${name}.json`] = schema;
  }
  for (const [name, [attributes, rules]] of Object.entries(TYPES)) {
    Object.assign(files, contentType(name, attributes, { options: drafts }));
    files[`src/api/${name}/config/validators.json`] = { validators: { [name]: { enforce: uidOf(name), rules } } };
  }
  return files;
}

/** Runs in the app. The table of numbers lets one statement insert thousands of rows. */
async function prepare(strapi) {
  const knex = strapi.db.connection;
  await knex.schema.createTable('numbers', (table) => void [table.integer('n').primary(), table.string('name')]);
  const numbers = Array.from({ length: 35_000 }, (_, index) => ({ n: index + 1, name: `d${index + 1}` }));
  await knex.batchInsert('numbers', numbers, 500);

  const { withoutValidation } = strapi.plugin('validator').service('validator');
  /** Creates a draft, or updates `entry`, without the rules. */
  globalThis.save = (uid, data, entry) =>
    withoutValidation(() => {
      const { documents, entityService } = strapi;
      if (!documents)
        return entry ? entityService.update(uid, entry.id, { data }) : entityService.create(uid, { data });
      return documents(uid)[entry ? 'update' : 'create']({ documentId: entry?.documentId, data });
    });

  /** Each entry of the audit as its id and its errors, as in `7 title:max`. `fill` gives row 7 the document `d7`. */
  globalThis.audit = async (uid) => {
    const found = [];
    for await (const { id, documentId, errors } of strapi.plugin('validator').service('validator').audit(uid)) {
      const name = String(documentId ?? id).replace(/^d(?=\d+$)/, '');
      found.push([name, ...errors.map(({ field, validation }) => `${field}:${validation}`)].join(' '));
    }
    return found;
  };
}

/** Runs in the app. Inserts the drafts or components with the ids `from` to `to`, which all have these values. */
async function fill(strapi, uid, from, to, values) {
  const { tableName, attributes } = strapi.db.metadata.get(uid);
  const columns = ['id', ...(attributes.documentId ? ['document_id'] : []), ...Object.keys(values)];
  const selected = ['n', ...(attributes.documentId ? ['name'] : []), ...Object.keys(values).map(() => '?')];
  const sql = `insert into ?? (??) select ${selected} from numbers where n between ? and ?`;
  await strapi.db.connection.raw(sql, [tableName, columns, ...Object.values(values), from, to]);
}

/** Runs in the app. Gives each of the first `holders` rows `each` components of its own, or the first `each` links. */
async function join(strapi, uid, key, holders, each, component) {
  const { metadata, connection } = strapi.db;
  const { joinTable, target, morphBy } = metadata.get(uid).attributes[key];
  const { name, joinColumn, inverseJoinColumn, morphColumn } =
    joinTable ?? metadata.get(target).attributes[morphBy].joinTable;
  const values = morphBy
    ? { related_id: 'a.n', file_id: 'b.n', related_type: `'${uid}'`, field: `'${key}'` }
    : {
        [joinColumn.name]: 'a.n',
        [(inverseJoinColumn ?? morphColumn.idColumn).name]: component ? `(a.n - 1) * ${each} + b.n` : 'b.n',
        ...(component && { component_type: `'${component}'`, field: `'${key}'`, order: 'b.n' }),
      };
  const sql = `insert into ?? (??) select ${Object.values(values)} from numbers a, numbers b where a.n <= ? and b.n <= ?`;
  await connection.raw(sql, [name, Object.keys(values), holders, each]);
}

/** Runs in the app. */
async function clear(strapi, uids) {
  for (const uid of uids) await strapi.db.connection(strapi.db.metadata.get(uid).tableName).del();
}

export async function startSite({ version, files }) {
  const app = await startStrapi({ version, settings, env: SMALL_HEAP, files: { ...filesOf(), ...files } });
  await app.run(prepare);
  const uids = [...Object.keys(TYPES), ...Object.keys(COMPONENTS).map((name) => `parts.${name}`), 'tag'].map(uidOf);
  return {
    ...app,
    version,
    clear: () => app.run(clear, [...uids, uidOf('topic'), 'plugin::upload.file']),
    fill: (name, [from, to], values = {}) => app.run(fill, uidOf(name), from, to, values),
    join: (name, key, holders, each, component?) => app.run(join, uidOf(name), key, holders, each, component),
    save: (name, data, entry?) => app.run((_, ...args) => globalThis.save(...args), uidOf(name), data, entry),
    audit: (name) => app.run((_, uid) => globalThis.audit(uid), uidOf(name)),
  };
}

/** What `audit` gives for an entry with these errors. */
export const listed = (entry, ...errors) => [entry.documentId ?? entry.id, ...errors].join(' ');
