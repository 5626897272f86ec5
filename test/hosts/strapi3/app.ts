/** A Strapi 3 app as a user of strapi-plugin-validator has it, with one of each place that a route can be. */
import { validatorFiles } from '../../support/project';
import { moduleOf, PACKAGE } from '../support/strapi';
import { model } from '../support/strapi3';
import { ECHO } from '../suite/hosts/strapi';

export const TITLE = 'api.probe.config.validators.title';

export const post = (path, config, handler = 'probe.echo') => ({ method: 'POST', path, handler, config });

const VALIDATORS = {
  [TITLE]: { rules: { title: ['trim', 'required'] } },
  'api.post.config.validators.post': {
    rules: { title: ['trim', 'required'], cover: ['file:image'], 'seo.image': ['file:image'] },
  },
  'plugins.shop.config.validators.order': { rules: { sku: ['required'] } },
  'plugins.shop.config.validators.refund': { rules: { reason: ['required'] } },
  'extensions.shop.config.validators.refund': { rules: { receipt: ['required'] } },
  'extensions.users-permissions.config.validators.user': {
    message: 'Please check the form.',
    rules: {
      username: { required: 'Choose a name.', 'unexists:username,user,users-permissions': 'That name is in use.' },
      email: ['required', 'email'],
    },
  },
};

const USER = 'plugins.users-permissions.config.validators.user';
const media = (kind) => ({ [kind]: 'file', via: 'related', plugin: 'upload' });

export const settings = `{
  locales: ['indicative', 'pt-BR'],
  rules: { even: require('${PACKAGE}').defineRule({ message: 'Odd.', test: (value) => value % 2 === 0 }) },
}`;

export const files = {
  ...validatorFiles(VALIDATORS),
  'api/Legacy/config/validators.json': `\ufeff${JSON.stringify({ validators: { old: { rules: { a: ['required'] } } } })}`,
  'config/middleware.js': moduleOf({
    load: { before: ['validator', 'responseTime', 'logger', 'cors', 'responses', 'gzip'] },
    settings: { validator: { enabled: true } },
  }),
  'config/functions/register.js': moduleOf(`() => {
    const from = require('module').createRequire(require.resolve('${PACKAGE}'));
    from('indicative/validator').extend('shouts', { async: true, validate: async ({ tip }, key) => tip[key] === 'HI' });
  }`),
  'config/policies/untitle.js': moduleOf(`(ctx, next) => { delete ctx.request.body.title; return next(); }`),

  ...model('plan', { code: { type: 'string' } }),
  ...model('post', {
    title: { type: 'string' },
    cover: media('model'),
    gallery: media('collection'),
    seo: { type: 'component', component: 'shared.seo' },
  }),
  'components/shared/seo.json': {
    collectionName: 'seos',
    info: { name: 'seo' },
    attributes: { text: { type: 'string' }, image: media('model') },
  },
  'api/post/config/routes.json': {
    routes: [
      post('/posts', { policies: [], validate: 'api.post.config.validators.post' }, 'post.create'),
      {
        ...post('/posts/:id', { policies: [], validate: 'api.post.config.validators.post', validate_partial: true }),
        method: 'PUT',
        handler: 'post.update',
      },
    ],
  },

  'api/probe/controllers/probe.js': ECHO,
  'api/probe/config/routes.json': {
    routes: [
      post('/open', { validate: TITLE }),
      post('/closed', { policies: [], validate: TITLE }),
      post('/untitled', { policies: ['global::untitle'], validate: TITLE }, 'allowed.echo'),
      post('/by-hand', { policies: ['plugins::validator.validate'], validate: TITLE }, 'allowed.echo'),
      post('/twice/:key', {}),
      post('/Twice/:id', { validate: TITLE }),
      post('/plain', {}),
      post('/legacy', { validate: 'api.legacy.config.validators.old' }),
      post('/custom', { validate: { rules: { n: 'even', word: 'shouts' } } }),
      post(
        '/roles',
        {
          validate: { rules: { a: 'role:admin:Editor', u: 'role:user:authenticated' } },
          validate_previous: false,
          policies: [],
        },
        'allowed.echo',
      ),
      post('/reported', { validate: { mode: 'report', rules: { title: 'trim|min:3' } } }),
      post('/lookup', { validate: { rules: { plan: 'exists:code,plan' } } }),
      { ...post('/list', { validate: { unknown: 'reject', query: { tag: 'alpha' } } }), method: 'GET' },
    ],
  },
  'api/probe/controllers/allowed.js': ECHO,

  'plugins/shop/package.json': { name: 'strapi-plugin-shop', strapi: { name: 'shop' } },
  'plugins/shop/controllers/probe.js': ECHO,
  'plugins/shop/config/routes.json': {
    routes: ['order', 'refund'].map((name) =>
      post(`/${name}s`, { validate: `plugins.shop.config.validators.${name}` }),
    ),
  },
  'extensions/users-permissions/config/routes.json': {
    routes: [
      post('/auth/local/register', { policies: [], prefix: '', validate: USER }, 'Auth.register'),
      post('/auth/forgot-password', { policies: [], validate: { rules: { code: 'required' } } }, 'Auth.forgotPassword'),
    ],
  },
};
