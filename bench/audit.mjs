import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { support } from './harness.mjs';
import { format, printTable } from './measure.mjs';

const { contentType, moduleOf, PACKAGE, QUIET, startStrapi } = support('strapi');

const SIZES = [10_000, 100_000];
const ARTICLE = 'api::article.article';

const string = { type: 'string' };
const validators = {
  article: {
    enforce: ARTICLE,
    rules: { title: 'required|min:5', slug: 'required|available:slug,article', cover: 'file:image' },
    publish: { category: 'required|exists:id,topic,published=true', body: 'min_words:50' },
    warn: { title: 'max_words:12' },
  },
  seo: { enforce: 'shared.seo', rules: { title: 'required|max:60', description: 'max_chars:160' } },
};
const options = { draftAndPublish: true };
const attributes = {
  ...{ title: string, slug: string, body: { type: 'richtext' }, cover: { type: 'media', multiple: false } },
  category: { type: 'relation', relation: 'manyToOne', target: 'api::topic.topic' },
  seo: { type: 'component', component: 'shared.seo' },
};

/** Loaded into the command. It samples the heap that survives a collection, and counts the queries. */
const PROBE = `
let [heap, queries] = [0, 0];
const { Client } = require('pg');
const { query } = Client.prototype;
Client.prototype.query = function (...args) {
  if (queries++ % 50 === 25) {
    gc();
    heap = Math.max(heap, process.memoryUsage().heapUsed);
  }
  return query.apply(this, args);
};
process.on('exit', () => console.error(JSON.stringify({ heap, queries, ...process.resourceUsage() })));`;

const database = await support('databases').startPostgres();
const { client, connection, sql } = database;

/** Each entry is a draft and a published row, with a component, a relation and a file. One in ten has a short title. */
const insert = (from, to) =>
  sql(`
  create temp view numbers as select n, n / 2 as entry from generate_series(${2 * from + 2}, ${2 * to + 1}) as n;
  insert into articles (id, document_id, title, slug, body, published_at)
    select n, 'a' || entry, case when entry % 10 = 0 then 'Hi' else 'Article number ' || entry end, 'article-' || entry,
      '## Heading ' || entry || repeat(E'\\n\\nSome **bold** text and a [link](https://example.com), in a line.', 10),
      case when n % 2 = 1 then now() end from numbers;
  insert into seos (id, title, description) select n, 'Title', 'A description of the page.' from numbers;
  insert into articles_cmps (entity_id, cmp_id, component_type, field) select n, n, 'shared.seo', 'seo' from numbers;
  insert into articles_category_lnk (article_id, topic_id) select n, 2 + 2 * (entry % 100) + n % 2 from numbers;
  insert into files_related_mph (file_id, related_id, related_type, field, "order")
    select 1 + entry % 1000, n, '${ARTICLE}', 'cover', 1 from numbers;
  analyze;`);

function audit(dir, size) {
  const args = ['--expose-gc', '-r', './probe.js', `node_modules/${PACKAGE}/dist/server/cli/bin.js`, 'audit', '--json'];
  const start = performance.now();
  const env = { ...process.env, ...QUIET };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: dir,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  assert.equal(status, 1, stderr);
  assert.equal(JSON.parse(stdout).entries.length, size / 10);
  const { heap, queries, maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').pop());
  const megabytes = (bytes) => `${format(bytes / 2 ** 20)} MB`;
  return [
    format(size),
    `${format(seconds)} s`,
    `${format((userCPUTime + systemCPUTime) / 1e6)} s`,
    queries,
    megabytes(heap),
    megabytes(maxRSS * 1024),
  ];
}

try {
  const app = await startStrapi({
    files: {
      ...contentType('topic', { name: string }, { options }),
      ...contentType('article', attributes, { options }),
      'src/components/shared/seo.json': {
        collectionName: 'seos',
        info: { displayName: 'SEO' },
        attributes: { title: string, description: string },
      },
      'src/api/article/config/validators.json': { validators },
      'config/database.js': moduleOf({ connection: { client, connection } }),
      'probe.js': PROBE,
    },
  });
  await app.stop();
  await sql(`
    insert into topics (id, document_id, name, published_at)
      select n, 't' || n / 2, 'Topic', case when n % 2 = 1 then now() end from generate_series(2, 201) as n;
    insert into files (id, document_id, name, mime, ext, size) select n, 'f' || n, 'a.png', 'image/png', '.png', 9 from generate_series(1, 1000) as n;`);

  const rows = [];
  for (const [index, size] of SIZES.entries()) {
    await insert(SIZES[index - 1] ?? 0, size);
    rows.push(audit(app.dir, size));
  }
  printTable(
    'The audit on PostgreSQL',
    ['Entries', 'Time', 'CPU of the command', 'Queries', 'Largest live heap', 'Peak resident'],
    rows,
  );
} finally {
  await database.stop();
}
