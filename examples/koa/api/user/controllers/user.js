import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { hash } from 'bcryptjs';
import { database } from '../../../database/index.js';

/** @import { Context, ParameterizedContext } from 'koa' */
/** @import { ValidatedBy } from 'strapi-plugin-request-validator/koa' */

/** @param {ParameterizedContext<{ validated: ValidatedBy<'api.user.config.validators.signup'> }>} ctx */
export async function signUp(ctx) {
  const { password, ...profile } = ctx.state.validated.body;
  const token = randomUUID();
  const user = await database.createUser({ ...profile, password: await hash(password, 10), token });
  ctx.status = 201;
  ctx.body = { ...user, token };
}

/** @param {Context} ctx */
export async function update(ctx) {
  ctx.body = await database.updateUser(ctx.state.user.id, ctx.state.validated.body);
}

/** @param {Context} ctx */
export async function setAvatar(ctx) {
  // koa-body gives a list when a field has several files.
  const [file] = [ctx.request.files?.avatar ?? []].flat();
  await database.updateUser(ctx.state.user.id, { avatar: await readFile(file.filepath) });
  ctx.body = { bytes: file.size };
}
