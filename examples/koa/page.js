import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import Router from '@koa/router';
import { build } from 'esbuild';

/** @param {string} name */
const pathOf = (name) => fileURLToPath(new URL(`public/${name}`, import.meta.url));

const html = await readFile(pathOf('index.html'), 'utf8');
const { outputFiles } = await build({ entryPoints: [pathOf('sign-up.js')], bundle: true, format: 'esm', write: false });

/** The sign-up page, and its script with the Precognition client. */
export const page = new Router()
  .get('/', (ctx) => (ctx.body = html))
  .get('/sign-up.js', (ctx) => Object.assign(ctx, { type: 'js', body: outputFiles[0].text }));
