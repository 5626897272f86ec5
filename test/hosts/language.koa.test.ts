import { Router } from '@koa/router';
import { hashSync } from 'bcryptjs';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import Koa2 from 'koa2';
import { createValidate } from '../../server/src/koa';
import { runExample } from '../support/docs';
import { serve } from '../support/koa';
import { memoryStore } from '../support/memory-store';
import { project } from '../support/project';
import { ECHO, languageSuite, optionsSource, ROUTES, VALIDATORS } from './support/language-suite';

const alice = { id: 1, email: 'alice@example.com', password: hashSync('alicepass', 4) };
const posts = ['news', 'tech'].map((category, index) => ({ id: index + 1, slug: 'a', category }));

describe.each([
  ['Koa 3', Koa],
  ['Koa 2', Koa2],
])('%s', (_, App) => {
  let target;
  beforeAll(async () => {
    const root = project({ 'api/shop/config/validators.json': { validators: VALIDATORS } });
    const store = memoryStore({ user: [alice], post: posts });
    const validate = createValidate({ root, store, ...runExample(`module.exports = ${optionsSource()}`) });
    const router = new Router();
    validate.routes(router, ROUTES, { shop: { echo: runExample(`module.exports = ${ECHO}`) } });
    await validate.ready;

    const signIn = (ctx, next) => ((ctx.state.user = ctx.get('x-user') ? alice : undefined), next());
    target = await serve(new App().use(signIn).use(koaBody()).use(router.routes()));
  });

  languageSuite(() => ({ target, prefix: '', signedIn: { 'x-user': 'alice' }, postId: 1 }));
});
