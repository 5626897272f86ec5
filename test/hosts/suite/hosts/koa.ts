import Router from '@koa/router';
import { hashSync } from 'bcryptjs';
import { once } from 'events';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import mongoose from 'mongoose';
import { createValidate } from '../../../../server/src/koa';
import { mongooseStore } from '../../../../server/src/mongoose';
import { records } from '../../../support/cases';
import { project, validatorFiles } from '../../../support/project';
import { connectMongo } from '../../support/databases';
import { echo } from '../echo';

/** Without these, formidable answers a blank file input with an error of its own. */
const BLANK_INPUTS = { allowEmptyFiles: true, minFileSize: 0 };

async function seed({ Plan, Article, User }) {
  const seeded = { plans: {}, tokens: {} };
  for (const { id, code } of records.plan) seeded.plans[id] = { id: (await Plan.create({ code })).id };
  await Article.create(records.article);
  for (const { username, email, password } of records.user) {
    seeded.tokens[username] = (await User.create({ email, password: hashSync(password, 4) })).id;
  }
  return seeded;
}

async function serve(connection, { validators, routes, settings, tmp }) {
  const models = {
    Plan: connection.model('Plan', new mongoose.Schema({ code: String })),
    Article: connection.model('Article', new mongoose.Schema({ title: String })),
    User: connection.model('User', new mongoose.Schema({ email: String, password: String })),
  };
  const root = project(validatorFiles(validators));
  const validate = createValidate({ root, store: mongooseStore(connection), ...settings });
  const router = new Router();
  validate.routes(router, routes, { probe: { echo } });
  await validate.ready;

  const server = new Koa()
    .use(async (ctx, next) => {
      const id = ctx.get('authorization').replace('Bearer ', '');
      if (id) ctx.state.user = await models.User.findById(id);
      await next();
    })
    .use(koaBody({ multipart: true, formidable: { uploadDir: tmp, ...BLANK_INPUTS } }))
    .use(router.routes())
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    seed: () => seed(models),
    stop: () => Promise.all([once(server.close(), 'close'), connection.close()]),
  };
}

/** Koa with Mongoose, on the database at `uri()`. */
export const koaHost = (uri) => ({
  errorFormat: 'classic',
  unwrapsEntry: true,
  checksModelsLater: true,
  async start(app) {
    const connection = await connectMongo(mongoose, uri()).asPromise();
    return serve(connection, app).catch((error) => connection.close().then(() => Promise.reject(error)));
  },
});
