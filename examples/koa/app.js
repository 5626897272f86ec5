import { readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import Router from '@koa/router';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { createValidate } from 'strapi-plugin-request-validator/koa';
import * as user from './api/user/controllers/user.js';
import { database } from './database/index.js';
import { page } from './page.js';

/**
 * @param {Koa.Context} ctx
 * @param {Koa.Next} next
 */
async function authenticate(ctx, next) {
  const token = /^Bearer (.+)/.exec(ctx.get('authorization'))?.[1];
  ctx.state.user = token && (await database.findUser(token));
  if (!ctx.state.user) ctx.throw(401);
  await next();
}

/**
 * The validator removes the files of a request that it refuses. Those that it accepts are the app's to remove.
 * @param {Koa.Context} ctx
 * @param {Koa.Next} next
 */
async function removeUploads(ctx, next) {
  try {
    await next();
  } finally {
    const files = Object.values(ctx.request.files ?? {}).flat();
    await Promise.all(files.map((file) => file && rm(file.filepath, { force: true })));
  }
}

const root = fileURLToPath(new URL('.', import.meta.url));
const validate = createValidate({ root, store: database.store });
const { routes } = JSON.parse(readFileSync(`${root}/api/user/config/routes.json`, 'utf8'));

const router = new Router({ sensitive: true });
router.use('/me', authenticate);
// Without the two options, the parser refuses a form whose file input was left blank.
router.use(removeUploads, koaBody({ multipart: true, formidable: { allowEmptyFiles: true, minFileSize: 0 } }));
validate.routes(router, routes, { user });
await validate.ready;

export const app = new Koa().use(page.routes()).use(router.routes()).use(router.allowedMethods());
