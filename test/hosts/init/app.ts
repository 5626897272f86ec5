/** An app with content, for `init`. Each stored text holds `MARK`, which no file or output may. */
import { contentType, moduleOf, startStrapi } from '../support/strapi';

export const MARK = 'zq7';

const string = { type: 'string' };
const date = { type: 'date' };
const i18n = { pluginOptions: { i18n: { localized: true } } };
const component = (name, attributes) => ({
  [`src/components/shared/${name}.json`]: {
    collectionName: `components_shared_${name}`,
    info: { displayName: name },
    attributes,
  },
});

export const FILES = {
  ...component('button', { href: string, backupUrl: string }),
  ...component('card', { email: string, buttons: { type: 'component', component: 'shared.button', repeatable: true } }),
  ...component('unused', { url: string }),
  ...contentType(
    'event',
    {
      title: { ...string, ...i18n },
      contactEmail: { ...string, ...i18n },
      ticketUrl: { ...string, ...i18n },
      website: string,
      startDate: date,
      endDate: date,
      price: { type: 'decimal' },
      code: { ...string, required: true },
      button: { type: 'component', component: 'shared.button' },
    },
    { options: { draftAndPublish: true }, ...i18n },
  ),
  ...contentType('page', { blocks: { type: 'dynamiczone', components: ['shared.card', 'shared.button'] } }),
  ...contentType('empty', { 'reply-email': string, 'a[url]': string }),
  ...contentType('guarded', { email: string }),
  'src/api/page/config/validators.json': {
    validators: { guarded: { enforce: 'api::guarded.guarded', rules: { email: 'max:50' } } },
  },
  ...contentType('routed', { email: string }),
  'src/api/routed/config/validators.json': '{"validators":{"routed":{"rules":{"email":"required"}}}}\r\n',
  'src/index.js': moduleOf(`{
    register({ strapi }) {
      strapi.contentType('plugin::users-permissions.user').attributes.website = { type: 'string' };
      strapi.contentType('api::empty.empty').attributes.addedUrl = { type: 'string' };
    },
  }`),
};

async function seed(strapi, mark) {
  const [EVENT, documents] = ['api::event.event', strapi.documents];
  const create = (uid, data, locale?) =>
    documents
      ? documents(uid).create({ data, locale })
      : strapi.entityService.create(uid, { data: { ...data, ...(locale && { locale }) } });
  await strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'fr' });

  const event = {
    title: mark,
    code: mark,
    contactEmail: `${mark}@example.com`,
    ticketUrl: `/${mark}`,
    website: `https://example.com/${mark}`,
    startDate: '2030-01-01',
    endDate: '2030-01-01',
    price: 0,
    button: { href: `/${mark}`, backupUrl: `/${mark}` },
  };
  const french = await create(EVENT, { ...event, contactEmail: mark }, 'fr');
  const live = await create(EVENT, { ...event, ticketUrl: mark });
  if (documents) {
    await documents(EVENT).publish({ documentId: live.documentId });
    await documents(EVENT).update({ documentId: live.documentId, data: { ticketUrl: '/mended' } });
  }
  // It breaks the schema, which says nothing about any proposed rule.
  await strapi.db.query(EVENT).update({ where: { id: french.id }, data: { code: null } });

  // The second card's fault comes after more errors than one answer holds.
  const buttons = [...Array(101).fill({ backupUrl: mark }), { href: `/${mark}` }];
  const cards = [{ buttons }, { email: mark }].map((card) => ({ __component: 'shared.card', ...card }));
  const page = await create('api::page.page', { blocks: cards });
  const idOf = (entry) => entry.documentId ?? entry.id;
  return { french: idOf(french), live: idOf(live), page: idOf(page) };
}

/** Leaves the app stopped, with its content in its database. */
export async function seededApp(version) {
  const app = await startStrapi({ version, files: FILES });
  try {
    return { dir: app.dir, ids: await app.run(seed, MARK) };
  } finally {
    await app.stop();
  }
}
