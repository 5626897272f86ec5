import { blocksOf } from '../../../support/docs';
import { validatorFiles } from '../../../support/project';
import { contentType, moduleOf } from '../../support/strapi';

const NOTE = 'api.note.config.validators.note';
const UP = 'plugins.users-permissions.config.validators';
const NAME = { rules: { name: 'required|string' } };
const LOCALIZED = { pluginOptions: { i18n: { localized: true } } };

const ECHO = '(ctx) => ({ body: ctx.request.body, files: Object.keys(ctx.request.files ?? {}), query: ctx.query })';
const open = (path, config, method = 'POST') => ({
  method,
  path,
  handler: 'echo.echo',
  config: { auth: false, ...config },
});

const VALIDATORS = {
  [NOTE]: { rules: { title: 'trim|required|string|max:10|unexists:title,note' } },
  'api.page.config.validators.page': {
    query: { locale: 'alias:lang' },
    rules: { slug: 'required|available:slug,page' },
  },
  'api.echo.config.validators.name': NAME,
  'extensions.users-permissions.config.validators.signup': {
    rules: { email: 'required|email|unexists:email,user,users-permissions', password: 'required|min:8|confirmed' },
  },
  'extensions.users-permissions.config.validators.account': {
    rules: { email: 'required|email|available:email,user,users-permissions' },
  },
  'extensions.shop.config.validators.replaced': { rules: { name: 'required|min:5' } },
  'plugins.shop.config.validators.replaced': NAME,
  'plugins.shop.config.validators.order': NAME,
};

/** The entry as users of strapi-plugin-validator have it, with all that only Strapi 3 reads. */
const REGISTER = {
  method: 'POST',
  path: '/auth/local/register',
  handler: 'Auth.register',
  config: {
    policies: ['plugin::users-permissions.ratelimit'],
    prefix: '',
    tag: { plugin: 'users-permissions', name: 'User', actionType: 'create' },
    validate: `${UP}.signup`,
  },
};

const ECHO_ROUTES = [
  open('/flat', { validate: 'api.echo.config.validators.name' }),
  open('/forgotten', { validate: NAME }),
  open('/wrapped', { validate: NAME, validate_root: 'data' }),
  open('/overlaid'),
  open('/lookup', { validate: { rules: { title: 'exists:title,note' } } }),
  open('/policed', { policies: ['global::deny'], validate: { rules: { title: 'exists:title,note' } } }),
  open('/rewritten', { middlewares: ['global::blank-name'], validate: NAME }),
  open('/search', { validate: { unknown: 'reject', query: { size: 'integer' } } }, 'GET'),
  open('/live-policed', { policies: ['global::deny'], validate: NAME, validate_live: true }),
  open('/live-password', { auth: undefined, validate: { rules: { password: 'valid_password' } }, validate_live: true }),
  open('/picture', { validate: { rules: { cover: 'dimensions:min_width=32,ratio=16/9|alt_text|mimes:jpeg,png' } } }),
  open('/even', { validate: { rules: { count: 'even' } } }),
  open('/password', { auth: undefined, validate: { rules: { password: 'valid_password' } } }),
  ...['', '_when', '_if'].map((suffix) =>
    open(`/ignore${suffix}`, {
      validate: { rules: { a: 'required', b: 'required_when:kind,x', c: 'required_if:kind' } },
      [`validate_ignore_required${suffix}`]: true,
    }),
  ),
];

const SHOP = `{
  register({ strapi }) {
    strapi.server.routes([{ method: 'POST', path: '/early', handler: ${ECHO}, config: { auth: false, validate: ${JSON.stringify(NAME)} } }]);
  },
  controllers: { echo: { echo: ${ECHO} } },
  routes: {
    'content-api': { type: 'content-api', routes: ${JSON.stringify([
      open('/order', { validate: 'plugins.shop.config.validators.order' }),
      open('/replaced', { validate: 'plugins.shop.config.validators.replaced' }),
      open('/both'),
    ])} },
    admin: { type: 'admin', routes: ${JSON.stringify([open('/order', { validate: NAME }), open('/both')])} },
  },
}`;

const INDEX = `{
  async bootstrap({ strapi }) {
    const route = { method: 'POST', path: '/late', handler: ${ECHO}, config: { auth: false, validate: ${JSON.stringify(NAME)} } };
    strapi.server.api('content-api').routes([route]);
    await strapi.db.connection.raw('create unique index up_users_email_unique on up_users (email)');
    strapi.seen = [];
    strapi.db.connection.on('query', ({ sql }) => strapi.seen.push(sql));
  },
}`;

const MIDDLEWARES = `${blocksOf('docs/forms.md', 'js').find((code) => code.includes('strapi::cors'))}
module.exports = ['logger', 'errors', 'security', 'cors', 'query', 'body', 'session', 'favicon', 'public'].map(
  (name) => (name === 'cors' ? cors : 'strapi::' + name),
);`;

/** One app with every kind of route. */
export function appOf(version) {
  const late = { routes: [open('/from-function', { validate: NAME })] };
  const mayNotBeKept = { validate: { rules: { cover: 'required|file', title: 'required' } } };
  return {
    version,
    settings: `{ rules: { even: require('strapi-plugin-request-validator').defineRule({ message: 'odd', test: (n) => n % 2 === 0 }) } }`,
    declared: `shop: { enabled: true, resolve: './src/plugins/shop' }`,
    files: {
      ...validatorFiles(VALIDATORS, 'src/'),
      ...contentType(
        'note',
        { title: { type: 'string' } },
        { config: { create: { validate: NOTE }, update: { validate: NOTE, validate_partial: true } } },
      ),
      ...contentType('secret', {}, { config: { create: { validate: NOTE } } }),
      ...contentType(
        'album',
        { title: { type: 'string' }, cover: { type: 'media' } },
        { config: { create: mayNotBeKept } },
      ),
      ...contentType(
        'home',
        { name: { type: 'string' } },
        { kind: 'singleType', config: { update: { validate: NAME } } },
      ),
      ...contentType(
        'page',
        { slug: { type: 'string', ...LOCALIZED } },
        {
          ...LOCALIZED,
          options: { draftAndPublish: true },
          config: Object.fromEntries(
            ['create', 'update'].map((key) => [key, { validate: 'api.page.config.validators.page' }]),
          ),
        },
      ),
      'src/api/note/routes/custom.js': moduleOf({
        routes: [
          { ...open('/quick-notes', { validate: NOTE }), handler: 'note.create' },
          { ...open('/live-notes', { validate: NOTE, validate_live: true }), handler: 'note.create' },
        ],
      }),
      'src/api/echo/controllers/echo.js': moduleOf(`{ echo: ${ECHO} }`),
      'src/api/echo/routes/echo.js': moduleOf({ routes: ECHO_ROUTES }),
      // Only Strapi 5 takes a function for a router.
      'src/api/echo/routes/function.js': moduleOf(version !== 4 ? `() => (${JSON.stringify(late)})` : late),
      'src/api/echo/config/routes.json': {
        routes: [{ method: 'post', path: '/overlaid', config: { validate: NAME } }],
      },
      'src/extensions/users-permissions/config/routes.json': {
        routes: [
          REGISTER,
          { method: 'PUT', path: '/users/:id', config: { validate: `${UP}.account` } },
          { method: 'GET', path: '/only-on-strapi-3', config: { policies: [] } },
        ],
      },
      'src/extensions/shop/config/routes.json': {
        routes: [{ type: 'content-api', method: 'POST', path: '/both', config: { validate: NAME } }],
      },
      'src/plugins/shop/package.json': { name: 'shop', strapi: { name: 'shop', kind: 'plugin' } },
      'src/plugins/shop/strapi-server.js': moduleOf(SHOP),
      'config/middlewares.js': MIDDLEWARES,
      'src/policies/deny.js': moduleOf('() => false'),
      'src/middlewares/blank-name.js': moduleOf(`() => (ctx, next) => ((ctx.request.body.name = ''), next())`),
      'src/index.js': moduleOf(INDEX),
    },
  };
}
