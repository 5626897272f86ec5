import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { hash } from 'bcryptjs';
import { User } from '../models/user.js';

/** @import { Context, ParameterizedContext } from 'koa' */
/** @import { ValidatedBy } from 'strapi-plugin-request-validator/koa' */

/** @param {InstanceType<typeof User>} user */
const profileOf = ({ id, name, email, address }) => ({ id, name, email, address });

/** @param {ParameterizedContext<{ validated: ValidatedBy<'api.user.config.validators.signup'> }>} ctx */
export async function signUp(ctx) {
  const { password, ...profile } = ctx.state.validated.body;
  const user = await new User({ ...profile, password: await hash(password, 10), token: randomUUID() }).save();
  ctx.status = 201;
  ctx.body = { ...profileOf(user), token: user.token };
}

/** @param {Context} ctx */
export async function update(ctx) {
  ctx.body = profileOf(await ctx.state.user.set(ctx.state.validated.body).save());
}

/** @param {Context} ctx */
export async function setAvatar(ctx) {
  // koa-body gives a list when a field has several files.
  const [file] = [ctx.request.files?.avatar ?? []].flat();
  await ctx.state.user.set({ avatar: await readFile(file.filepath) }).save();
  ctx.body = { bytes: file.size };
}
