import fc from 'fast-check';
import { FAQ, hero, LANDING, POST, text, TOPIC } from './app';

const SEED = Number(process.env.SEED ?? 20_260_111);

const brief = (errors) => errors.map(({ field, validation }) => `${field}:${validation}`);

/** The service's entries, and the queries that it took. */
export const auditOf = (site, ...args) =>
  site.run(
    async (strapi, ...args) => {
      const found = { entries: [], queries: [] };
      const note = ({ sql }) => found.queries.push(sql);
      strapi.db.connection.on('query', note);
      try {
        for await (const entry of strapi
          .plugin('validator')
          .service('validator')
          .audit(...args))
          found.entries.push(entry);
      } finally {
        strapi.db.connection.off('query', note);
      }
      return found;
    },
    ...args,
  );

export const clear = (site) =>
  site.run(
    async (strapi, uids) => {
      for (const uid of uids) await strapi.db.query(uid).deleteMany({});
    },
    [POST, LANDING, FAQ],
  );

/** Mostly the first, so that many entries have one fault or none. */
const mostly = (good, ...bad) =>
  fc.oneof({ arbitrary: fc.constantFrom(...good), weight: 6 }, { arbitrary: fc.constantFrom(...bad), weight: 1 });

async function seedTargets(site) {
  const topic = async (published) => site.keyOf(await site.create(TOPIC, { name: 'Topic' }, { published }));
  const file = (strapi, mime) =>
    strapi.db
      .query('plugin::upload.file')
      .create({ data: { name: 'a', hash: 'a', mime, size: 1, url: '/a', provider: 'local', folderPath: '/' } });
  return {
    topics: [await topic(true), await topic(true)],
    draftTopic: await topic(false),
    png: (await site.run(file, 'image/png')).id,
    pdf: (await site.run(file, 'application/pdf')).id,
  };
}

function postsOf({ topics, draftTopic, png, pdf }) {
  const data = fc.record({
    title: mostly(['Hello', 'Four words are many'], null, 'Hi', 'Tantrum'),
    slug: fc.option(fc.nat(40).map((n) => `s${n}`)),
    topic: mostly(topics, null, draftTopic),
    cover: mostly([null, png], pdf),
    seo: mostly([null, { title: 'Fine' }], { description: 'One' }, { title: 'Fine', canonical: { url: 'a' } }),
    sections: mostly([[], [hero(), text('A')]], [hero(), hero()], [text(' ')], [hero({ buttons: [{}] })]),
  });
  return fc.record({ data, french: fc.option(data, { freq: 2 }), published: fc.boolean() });
}

export function auditBehaviour(site) {
  beforeEach(() => clear(site()));

  test("an entry is in the audit's errors exactly when publishing it is refused, and with the same errors", async () => {
    const { create, update, publish, keyOf, version } = site();
    const unchecked = true;
    const entries = [];
    for (const { data, french, published } of fc.sample(postsOf(await seedTargets(site())), {
      seed: SEED,
      numRuns: 50,
    })) {
      const english = await create(POST, data, { unchecked });
      // Strapi 4 has nothing to do to publish an entry that is published.
      if (published && version !== 4) await publish(POST, english, { unchecked });
      const more = { unchecked, locale: 'fr' };
      entries.push(english);
      if (french)
        entries.push(await (version === 4 ? create(POST, french, more) : update(POST, english, french, more)));
    }

    const audited = (await auditOf(site(), POST)).entries.filter(({ errors }) => errors.length > 0);
    const refused = [];
    for (const entry of entries) {
      const error = await publish(POST, entry).then(
        () => undefined,
        (thrown) => thrown,
      );
      const errors = error && (error.name === 'RuleError' ? [':ruleError'] : brief(error.details.errors));
      if (errors) refused.push([keyOf(entry), entry.locale, errors]);
    }
    expect(audited.map((entry) => [keyOf(entry), entry.locale, brief(entry.errors)])).toEqual(refused);

    const rules = new Set(audited.flatMap(({ errors }) => errors.map(({ validation }) => validation)));
    expect([...rules]).toEqual(expect.arrayContaining(['required', 'min', 'available', 'file', 'maxOf', 'ruleError']));
    expect(entries.length - refused.length).toBeGreaterThan(10);
  }, 120_000);

  test('it gives the title, the status and the warnings, for every type or those that a uid names', async () => {
    const { create, keyOf, version } = site();
    const unchecked = true;
    const warned = await create(LANDING, { name: '   ', seo: { title: 'Bare' } }, { published: true });
    const draft = await create(LANDING, { sections: [hero({ rank: 9 })] }, { unchecked });
    await create(LANDING, { name: 'Fine' });
    const faq = await create(FAQ, { question: 'Why' }, { unchecked });

    const named = (uid, entry, title = String(keyOf(entry))) => ({
      uid,
      [version === 4 ? 'id' : 'documentId']: keyOf(entry),
      locale: null,
      title,
    });
    const published = (problems) => ({ status: 'published', ...problems, live: problems });
    const fault = (field, validation) => [{ field, validation, message: expect.stringContaining(field) }];
    const landings = [
      { ...named(LANDING, warned), ...published({ errors: [], warnings: fault('seo.description', 'required') }) },
      { ...named(LANDING, draft), status: 'draft', errors: fault('sections.0.rank', 'max'), warnings: [] },
    ];
    const faqs = [{ ...named(FAQ, faq, 'Why'), ...published({ errors: fault('question', 'endsWith'), warnings: [] }) }];
    expect((await auditOf(site())).entries).toEqual([...faqs, ...landings]);
    expect((await auditOf(site(), FAQ)).entries).toEqual(faqs);
    expect((await auditOf(site(), 'sections.hero')).entries).toEqual(landings);
    await expect(auditOf(site(), TOPIC)).rejects.toThrow(`No enforced validator applies to "${TOPIC}".`);
  });

  test('a bad live version is listed until its mended draft is published, each locale by itself', async () => {
    const { create, update, publish, version } = site();
    const unchecked = true;
    const topic = site().keyOf(await create(TOPIC, { name: 'Topic' }, { published: true }));
    const listed = async () =>
      (await auditOf(site(), POST)).entries.map(({ locale, errors, live }) => [
        locale,
        brief(errors),
        live && brief(live.errors),
      ]);
    const post = await create(POST, { title: 'Hi', slug: 'hi', topic }, { unchecked, published: true });
    expect(await listed()).toEqual([['en', ['title:min'], ['title:min']]]);

    await update(POST, post, { title: 'Hello' });
    // Strapi 4 has one version of an entry.
    if (version === 4) return expect(await listed()).toEqual([]);
    await update(POST, post, { title: 'Bonjour', slug: 'hi', topic }, { locale: 'fr', published: true });
    await update(POST, post, { title: 'Eh' }, { locale: 'fr' });
    expect(await listed()).toEqual([
      ['en', [], ['title:min']],
      ['fr', ['title:min'], undefined],
    ]);
    await publish(POST, post);
    expect(await listed()).toEqual([['fr', ['title:min'], undefined]]);
  });

  test('a live version is judged by its own links', async () => {
    const { create, update, keyOf, version } = site();
    const [first, second] = [
      await create(TOPIC, { name: 'One' }, { published: true }),
      await create(TOPIC, { name: 'Two' }, { published: true }),
    ];
    const post = await create(POST, { title: 'Hello', slug: 'hi', topic: keyOf(first) }, { published: true });
    await update(POST, post, { topic: keyOf(second) });
    await site().run((strapi, uid, id) => strapi.db.query(uid).delete({ where: { id } }), TOPIC, first.id);
    const { entries } = await auditOf(site(), POST);
    expect(entries.map(({ errors, live }) => [brief(errors), brief(live.errors)])).toEqual(
      version === 4 ? [] : [[[], ['topic:required']]],
    );
  });

  test('it only reads, in a few queries for each page of entries', async () => {
    await site().run(async (strapi, uid) => {
      for (let n = 0; n < 1100; n += 100) {
        const post = (_, index) => ({
          title: 'Hello',
          slug: `s${(n + index) % 1099}`,
          locale: 'en',
          ...(strapi.documents && { documentId: `d${n + index}` }),
          publishedAt: null,
        });
        await strapi.db.query(uid).createMany({ data: Array.from({ length: 100 }, post) });
      }
    }, POST);
    const { entries, queries } = await auditOf(site(), POST);
    expect(entries).toHaveLength(1100);
    const taken = entries.flatMap(({ errors }, index) => (brief(errors).includes('slug:available') ? [index] : []));
    expect(taken).toEqual([0, 1099]);
    expect(queries.filter((sql) => !/^select/i.test(sql))).toEqual([]);
    expect(queries.length).toBeLessThan(40);
  });
}
