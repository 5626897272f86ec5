import request from 'supertest';
import { addAdmin, PASSWORD } from '../admin-page/admins';
import { contentType, startStrapi } from '../support/strapi';

export const POST = 'api::post.post';
export const SITE = 'api::site.site';
export const TAG = 'api::tag.tag';

const text = { type: 'string' };
const localized = { pluginOptions: { i18n: { localized: true } } };
const component = (name, attributes) => ({
  [`src/components/parts/${name.toLowerCase()}.json`]: {
    collectionName: `components_${name.toLowerCase()}s`,
    info: { displayName: name },
    attributes,
  },
});

const VALIDATORS = {
  post: {
    enforce: POST,
    labels: { title: { en: 'Headline', fr: 'Titre' } },
    rules: {
      title: 'trim|min:5|available:title,post,published=true',
      contact: { required: 'Say who answers questions.', email: true },
      'meta.color': 'hex_color',
      'seo.canonical': 'url',
      note: 'required_if:seo.canonical',
      zone: 'max:2',
      'zone.*': 'api.post.config.validators.section',
    },
    publish: { lead: 'min:10' },
    warn: { lead: 'required' },
  },
  section: { variants: { by: '__component', cases: { 'parts.banner': 'api.post.config.validators.banner' } } },
  banner: { rules: { 'CTAs.*.URL': 'regex:^/' } },
  site: { enforce: SITE, message: 'Check the site.', rules: { name: 'min:3', zone: 'max:1' } },
  tag: { enforce: TAG, rules: { name: 'min:3', colour: 'hex_color' }, warn: { name: 'max:6' } },
};

const zone = { type: 'dynamiczone', components: ['parts.banner'] };

export const FILES = {
  ...component('Cta', { URL: text }),
  ...component('Seo', { canonical: text }),
  ...component('Banner', {
    heading: { ...text, required: true },
    CTAs: { type: 'component', repeatable: true, component: 'parts.cta' },
  }),
  ...contentType(
    'post',
    {
      title: { ...text, ...localized },
      code: { ...text, required: true, unique: true, ...localized },
      contact: { ...text, ...localized },
      lead: { ...text, maxLength: 40, ...localized },
      note: text,
      meta: { type: 'json' },
      seo: { type: 'component', component: 'parts.seo' },
      zone,
    },
    { options: { draftAndPublish: true }, ...localized },
  ),
  ...contentType('site', { name: text, zone }, { kind: 'singleType' }),
  ...contentType('tag', { name: text, colour: text }),
  ...contentType('plain', { name: text }),
  'src/api/post/config/validators.json': { validators: VALIDATORS },
};

export const startApp = (options = {}) => startStrapi({ files: FILES, ...options });

/** Signs in a new administrator, and gives a function that sends their requests. `actions` are as for `addAdmin`. */
export async function adminOf(app, name, actions?, profile = {}) {
  const email = await addAdmin(app, name, actions);
  const { body } = await request(app.url).post('/admin/login').send({ email, password: PASSWORD }).expect(200);
  const send = (method, path, data?) =>
    request(app.url)[method](path).auth(body.data.token, { type: 'bearer' }).send(data);
  await send('put', '/admin/users/me', profile).expect(200);
  return send;
}

let serial = 0;

/** A post that may be published, but for `changes`. */
export const post = (changes = {}) => ({
  title: `Post number ${++serial}`,
  code: `code-${serial}`,
  contact: 'desk@example.com',
  lead: 'A long enough lead',
  ...changes,
});

export const banner = (URL, heading = 'Hello') => ({ __component: 'parts.banner', heading, CTAs: [{ URL }] });

export const POSTS = `/content-manager/collection-types/${POST}`;

/** A refusal's messages by the path of the input that shows each. */
export const shownOf = ({ body }) =>
  body.error.details.errors.map(({ path, message }) => `${path.join('.')}: ${message}`);
