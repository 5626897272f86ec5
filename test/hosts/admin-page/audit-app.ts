import { execFileSync } from 'child_process';
import { symlinkSync } from 'fs';
import { join } from 'path';
import { userEnv } from '../support/command';
import { contentType, installOf, ROOT, startStrapi, writeApp } from '../support/strapi';

export const STORY = 'api::story.story';
export const PRODUCT = 'api::product.product';
export const SECRET = 'the-password-of-the-database';

const localized = { pluginOptions: { i18n: { localized: true } } };
const text = { type: 'string', ...localized };
const named = (name, displayName) => ({ info: { singularName: name, pluralName: `${name}s`, displayName } });

const FILES = {
  ...contentType(
    'story',
    { title: text, summary: text, desk: { ...text, required: true } },
    { ...named('story', 'Story'), options: { draftAndPublish: true }, ...localized },
  ),
  ...contentType('product', { name: { type: 'string' }, sku: { type: 'string' } }, named('product', 'Product')),
  'src/api/story/config/validators.json': {
    validators: {
      story: {
        enforce: STORY,
        labels: { title: 'Title', summary: 'Summary' },
        rules: { title: 'required|min:10', summary: 'max_words:5' },
        warn: { summary: 'required' },
      },
      product: { enforce: PRODUCT, rules: { name: 'min:3', sku: 'in_catalogue' } },
    },
  },
};

const settings = `{
  rules: { inCatalogue: { test: (value) => { if (value === 'throws') throw new Error('${SECRET}'); return true; } } },
}`;

/** Boots an app of its own, with the example's admin panel. */
export async function startAuditApp() {
  const dir = writeApp({ files: FILES, settings });
  execFileSync(process.execPath, ['scripts/build-admin.mjs'], { cwd: ROOT, env: userEnv(), stdio: 'inherit' });
  symlinkSync(join(installOf(5), 'build'), join(dir, 'build'), 'junction');
  const app = await startStrapi({ dir, env: { SERVE_ADMIN: 'true' } });
  await app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'French' }));
  return app;
}

/** A story's draft that breaks no rule, but for `changes`. */
export const story = (documentId, changes = {}) => ({
  ...{ documentId, locale: 'en', publishedAt: null },
  ...{ title: `The story ${documentId}`, summary: 'In short.', desk: 'News', ...changes },
});

export const live = (row) => ({ ...row, publishedAt: '2026-01-01T00:00:00Z' });

export const product = (documentId, name, sku = null) => live({ documentId, name, sku });

/** Makes these rows all that there are. */
export const store = (app, stories, products = []) =>
  app.run(
    async (strapi, tables) => {
      for (const [uid, rows] of tables) {
        await strapi.db.query(uid).deleteMany({});
        for (let from = 0; from < rows.length; from += 200)
          await strapi.db.query(uid).createMany({ data: rows.slice(from, from + 200) });
      }
    },
    [
      [STORY, stories],
      [PRODUCT, products],
    ],
  );
