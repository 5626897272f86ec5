/**
 * An update that passes without its entry being read must end as it would have with the read. Each type has a twin with
 * the same rules and a custom one that always passes, which has every entry read. SEED and WRITES vary the run,
 * and WRITES adds Strapi 4.
 */
import { dice } from '../oracle/dice';
import { contentType, startStrapi } from '../support/strapi';

const SEED = Number(process.env.SEED ?? 20270102);
const WRITES = Number(process.env.WRITES ?? 120);

/** The type of each column, and the values that are stored or sent, the valid ones more often. */
const COLUMNS = {
  title: ['string', ['A title', 'Another', 'A third', ' Untidy ', 'No', '', null]],
  name: ['string', ['Ann', 'Bob', 'Cy', null]],
  tone: ['string', ['plain', 'formal', 'rude', null]],
  seats: ['integer', [1, 2, 3, '2', 9, null]],
  day: ['date', ['2031-01-01', '2032-01-01T10:00:00Z', '2001-01-01', null]],
  meta: ['json', [{ size: 1 }, { size: 2 }, { size: 9 }, '{"size":9}', {}, null]],
  starts: ['integer', [1, 5, null]],
  ends: ['integer', [3, 7, null]],
  kind: ['string', ['news', 'review', null]],
  rating: ['integer', [1, 9, null]],
  extra: ['string', ['x', 'y', ' ', null]],
};

const rules = {
  title: 'trim|required|min:3',
  tone: 'in:plain,formal',
  seats: 'integer|max:5',
  day: 'after:2030-01-01',
  'meta.size': 'required|max:5',
};
const when = [{ if: { kind: 'in:review' }, rules: { rating: 'required|max:5' } }];
const LOCALIZED = { pluginOptions: { i18n: { localized: true } } };
const DRAFTS = { options: { draftAndPublish: true } };

const TYPES = {
  note: [{}, { blank: 'null', rules: { ...rules, ends: 'gt:starts' }, when }],
  post: [
    DRAFTS,
    { rules: { ...rules, name: 'required|always', ends: 'gt:starts' }, publish: { seats: 'max:2' }, when },
  ],
  page: [
    { ...DRAFTS, ...LOCALIZED },
    { cast: true, rules: { ...rules, name: 'required|always' } },
  ],
  memo: [{ ...DRAFTS, ...LOCALIZED }, { rules: { ...rules, extra: 'default:none' } }],
};

const attributes = Object.fromEntries(
  Object.entries(COLUMNS).map(([key, [type]]) => [key, { type, ...(key !== 'day' && LOCALIZED) }]),
);
const files = { 'src/api/note/config/validators.json': { validators: {} } };
for (const [name, [schema, validator]] of Object.entries(TYPES)) {
  for (const [type, more] of [[name], [`${name}-twin`, { unsent: 'passes' }]]) {
    Object.assign(files, contentType(type, { ...attributes, unsent: { type: 'string' } }, schema));
    const enforce = `api::${type}.${type}`;
    const entry = { ...validator, enforce, rules: { ...validator.rules, ...more } };
    files['src/api/note/config/validators.json'].validators[type] = entry;
  }
}

/** Runs in the app. Stores the entry unchecked and updates it. */
async function outcomeOf(strapi, type, { stored, data, published, draftless, locale }, columns) {
  const uid = `api::${type}.${type}`;
  const documents = strapi.documents?.(uid);
  const { id, documentId } = await strapi
    .plugin('validator')
    .service('validator')
    .withoutValidation(() =>
      documents
        ? documents.create({ data: stored, status: published ? 'published' : 'draft' })
        : strapi.entityService.create(uid, { data: { ...stored, ...(published && { publishedAt: new Date() }) } }),
    );
  const where = documents ? { documentId } : { id };
  if (documents && published && draftless)
    await strapi.db.query(uid).deleteMany({ where: { ...where, publishedAt: null } });

  // Strapi itself finds the entry with `findOne`.
  const finds = [];
  const stop = strapi.db.lifecycles.subscribe(({ action, model }) => model.uid === uid && finds.push(action));
  const errors = await (
    documents ? documents.update({ documentId, locale, data }) : strapi.entityService.update(uid, id, { data })
  ).then(
    () => [],
    (error) => error.details?.errors?.map((one) => `${one.field}/${one.validation}`) ?? [error.message],
  );
  stop();
  const isRead = finds.find((action) => /FindMany|Update|Create/.test(action)) === 'beforeFindMany';
  return { isRead, errors, rows: await strapi.db.query(uid).findMany({ where, select: columns, orderBy: 'id' }) };
}

test.each(process.env.WRITES ? [5, 4] : [5])(
  'on Strapi %s, an update ends the same whether or not its entry is read',
  async (version) => {
    const app = await startStrapi({ version, files, settings: '{ rules: { passes: { test: () => true } } }' });
    const { below, chance, pick } = dice(SEED);
    const keys = Object.keys(COLUMNS);
    const tally = { unread: 0, refused: 0 };
    try {
      await app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'French' }));
      for (let count = 0; count < WRITES; count++) {
        const type = pick(Object.keys(TYPES));
        const stored = Object.fromEntries(keys.map((key) => [key, pick(COLUMNS[key][1])]));
        const sent = [...Array.from({ length: 1 + below(2) }, () => pick(keys)), ...(chance(0.5) ? ['name'] : [])];
        const data = Object.fromEntries(sent.map((key) => [key, chance(0.2) ? stored[key] : pick(COLUMNS[key][1])]));
        const write = { stored, data, published: chance(0.5), draftless: chance(0.3), locale: pick(['en', 'fr']) };

        const { isRead, ...outcome } = await app.run(outcomeOf, type, write, keys);
        const twin = await app.run(outcomeOf, `${type}-twin`, write, keys);
        expect({ type, write, isRead: true, ...outcome }).toEqual({ type, write, ...twin });
        tally.unread += Number(!isRead);
        tally.refused += Number(outcome.errors.length > 0);
      }
    } finally {
      await app.stop();
    }
    if (process.env.WRITES) process.stdout.write(`Strapi ${version}: ${JSON.stringify(tally)}\n`);
    // Agreement says little unless both are common.
    expect(Math.min(tally.unread, tally.refused)).toBeGreaterThan(WRITES / 10);
  },
  process.env.WRITES ? 3_600_000 : 300_000,
);
