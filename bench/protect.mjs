import assert from 'node:assert/strict';
import { support } from './harness.mjs';
import { format, printTable } from './measure.mjs';

const { contentType, databaseFiles, startStrapi } = support('strapi');

const SIZES = [10_000, 100_000];

const options = { draftAndPublish: true };
const link = (target) => ({ type: 'relation', relation: 'manyToOne', target: `api::${target}.${target}` });
const validators = {
  article: {
    enforce: 'api::article.article',
    protect: true,
    rules: { title: 'required|min:5', slug: 'available:slug,article', author: 'required', topic: 'exists:id,topic' },
  },
};

/** Runs in the app. Deletes a target and rolls that back, while it samples the heap that survives a collection. */
async function remove(strapi, name, documentId, { isUnchecked, samplesHeap }) {
  const uid = `api::${name}.${name}`;
  const used = () => (globalThis.gc(), process.memoryUsage().heapUsed);
  const before = used();
  let [queries, heap, outcome, ms] = [0, before, 'deleted', 0];
  const note = () => queries++ % 20 === 2 && samplesHeap && (heap = Math.max(heap, used()));
  const call = () => strapi.documents(uid).delete({ documentId });
  const { withoutValidation } = strapi.plugin('validator').service('validator');
  await strapi.db.transaction(async ({ trx, rollback }) => {
    const start = performance.now();
    trx.on('query', note);
    await (isUnchecked ? withoutValidation(call) : call()).catch(({ details, message }) => {
      outcome = details?.more ? 'refused' : message;
    });
    ms = performance.now() - start;
    trx.off('query', note);
    await rollback();
  });
  return { outcome, ms, queries, heap: heap - before };
}

const database = await support('databases').startPostgres();
let app;
try {
  const attributes = {
    title: { type: 'string' },
    slug: { type: 'string' },
    author: link('author'),
    topic: link('topic'),
  };
  app = await startStrapi({
    env: { NODE_OPTIONS: '--expose-gc' },
    files: {
      ...contentType('author', { name: { type: 'string' } }),
      ...contentType('topic', { name: { type: 'string' } }),
      ...contentType('article', attributes, { options }),
      'src/api/article/config/validators.json': { validators },
      ...databaseFiles(database),
    },
  });

  // Each size has an author and a topic of its own, to which that many published articles link.
  let last = 0;
  for (const size of [0, ...SIZES]) {
    const numbers = `generate_series(${last + 1}, ${(last += size)}) as n`;
    await database.sql(`
      insert into authors (id, document_id, published_at) values (${size + 1}, 'of${size}', now());
      insert into topics (id, document_id, published_at) values (${size + 1}, 'of${size}', now());
      insert into articles (id, document_id, title, slug, published_at) select n, 'a' || n, 'Article ' || n, 's' || n, now() from ${numbers};
      insert into articles_author_lnk (article_id, author_id) select n, ${size + 1} from ${numbers};
      insert into articles_topic_lnk (article_id, topic_id) select n, ${size + 1} from ${numbers};
      analyze;`);
  }

  await app.run(remove, 'topic', `of${SIZES[0]}`, {});
  const rows = [];
  for (const [name, expected, sizes] of [
    ['topic', 'deleted', [0, ...SIZES]],
    ['author', 'refused', SIZES],
  ]) {
    for (const size of sizes) {
      const run = (how) => app.run(remove, name, `of${size}`, how);
      const [bare, guarded, sampled] = [
        await run({ isUnchecked: true }),
        await run({}),
        await run({ samplesHeap: true }),
      ];
      assert.deepEqual([bare.outcome, guarded.outcome], ['deleted', expected]);
      const queries = expected === 'deleted' ? guarded.queries - bare.queries : guarded.queries;
      const heap = `${(Math.max(0, sampled.heap) / 2 ** 20).toFixed(1)} MB`;
      rows.push([format(size), expected, `${format(guarded.ms)} ms`, `${format(bare.ms)} ms`, queries, heap]);
    }
  }
  printTable(
    'Deleting a target of protected entries, on PostgreSQL',
    ['Links', 'It is', 'Time', 'Without `protect`', 'Our queries', 'Largest growth of the live heap'],
    rows,
  );
} finally {
  await app?.stop();
  await database.stop();
}
