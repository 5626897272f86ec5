/** An app in which whatever a role may not read holds a marker: keys, values, exceptions and the rules' own texts. */
import { addAdmin } from '../admin-page/admins';
import { adminOf } from '../editors/app';
import { contentType, startStrapi } from '../support/strapi';
import { component, drafts, enforced, holds, relation, string, uidOf } from '../verdicts/schemas';

/** In what is stored, and in exceptions. */
export const STORED = 'Zanzibar';
/** In the names of hidden fields, and in the rules about them. The Validators page shows those to whoever may open it. */
export const WRITTEN = 'embargo';

export const [CASE, VAULT, SHELF, MEMO] = ['case', 'vault', 'shelf', 'memo'].map(uidOf);

const RULES = `{
  explodes: { test: (value) => { if (value === 'explode') throw new Error('${STORED} exploded'); return true; } },
  objects: { test: (value) => { if (value === 'object') throw Object.assign(new Error('${STORED} objects'), { name: 'ApplicationError' }); return true; } },
  echoes: { test: (value, _, { parent, fail }) => value !== 'echo' || fail('Not beside {{other}}', { other: parent.embargoNote.slice(0, 8) }) },
  polite: { test: (value, _, { fail }) => value !== 'rude' || fail('Say it nicely') },
}`;

const CASES = {
  labels: { embargoNote: 'Embargo note' },
  rules: {
    title: 'min:3|echoes|polite',
    embargoNote: 'max:40|explodes|objects',
    embargoMap: 'object',
    'embargoMap.*': 'integer',
    embargoText: 'headings:2,3',
    rating: 'required_when:embargoKind,embargoed',
    guests: { 'lte:vault.capacity': 'The embargoed vault is smaller' },
    seats: 'max_sum:5,seats,case,scope=title',
    'seo.headline': 'max:10',
    'seo.embargoWords': 'not_in:embargoed',
    links: 'distinct:embargoUrl',
    shelf: { 'exists:id,shelf,where=embargoOpen:true': true },
    vault: 'immutable',
  },
  when: [{ if: { embargoKind: 'in:embargoed' }, rules: { summary: { 'min:5': 'Longer, as it is embargoed' } } }],
  warn: { embargoKind: 'not_in:embargoed' },
  allow: { delete: { embargoKind: 'not_in:embargoed' }, unpublish: { embargoKind: 'not_in:embargoed' } },
};

const FILES = {
  ...component('seo', { headline: string, embargoWords: string }),
  ...component('link', { label: string, embargoUrl: string }),
  ...enforced(
    'case',
    {
      ...{ title: string, summary: string, embargoNote: string, embargoKind: string },
      ...{ rating: { type: 'integer' }, guests: { type: 'integer' }, seats: { type: 'integer' } },
      embargoMap: { type: 'json' },
      embargoText: { type: 'richtext' },
      embargoCode: { ...string, unique: true },
      seo: holds('seo'),
      links: holds('link', { repeatable: true }),
      vault: relation('manyToOne', 'vault'),
      shelf: relation('manyToOne', 'shelf'),
    },
    CASES,
    drafts,
  ),
  ...enforced(
    'vault',
    {
      name: string,
      capacity: { type: 'integer' },
      embargoMap: { type: 'json' },
      embargoStage: string,
      shelf: relation('manyToOne', 'shelf', { inversedBy: 'vaults' }),
    },
    {
      protect: true,
      rules: { shelf: 'required', embargoMap: 'object', 'embargoMap.*': 'integer' },
      allow: { update: { embargoStage: 'not_in:embargoed' } },
    },
  ),
  ...enforced(
    'shelf',
    { name: string, embargoOpen: { type: 'boolean' }, vaults: relation('oneToMany', 'vault', { mappedBy: 'shelf' }) },
    { rules: { name: 'min:3' } },
  ),
  ...enforced(
    'memo',
    { title: string, map: { type: 'json' } },
    { rules: { map: 'object', 'map.*': 'integer' } },
    drafts,
  ),
  // A controller of the app's own, which catches the refusal and answers with it.
  ...contentType('relay', {}),
  'src/index.js': `module.exports = { register({ strapi }) {
    const handler = async (ctx) => {
      const { documentId } = ctx.request.body;
      ctx.body = await strapi.documents('${CASE}').publish({ documentId }).catch(({ message, details }) => ({ message, details }));
    };
    const config = { policies: ['admin::isAuthenticatedAdmin'] };
    strapi.server.routes({ type: 'admin', prefix: '', routes: [{ method: 'POST', path: '/relay', handler, config }] });
  } };`,
};

const READABLE = ['title', 'summary', 'rating', 'guests', 'seats', 'seo.headline', 'links.label', 'vault', 'shelf'];

export const explorer = (
  subject,
  fields,
  conditions = [],
  actions = ['create', 'read', 'update', 'delete', 'publish'],
) =>
  actions.map((action) => ({
    action: `plugin::content-manager.explorer.${action}`,
    subject,
    conditions,
    properties: ['delete', 'publish'].includes(action) ? {} : { fields },
  }));

/** `clerk` may use the plugin's page and write, but reads only some fields of a case and a shelf, their own memos, and no vault. */
export async function startRights(version) {
  const app = await startStrapi({ version, files: FILES, settings: `{ rules: ${RULES} }` });
  await addAdmin(app, 'founder');
  const clerk = await adminOf(app, 'clerk', [
    'plugin::validator.read',
    'plugin::validator.lookups',
    ...explorer(CASE, READABLE),
    ...explorer(SHELF, ['name', 'vaults']),
    ...explorer(MEMO, ['title', 'map'], ['admin::is-creator'], ['read']),
    ...explorer(MEMO, ['title', 'map'], [], ['create', 'update', 'publish']),
  ]);
  return { app, clerk, owner: await adminOf(app, 'owner') };
}
