/** An app with each kind of guard in report mode, and some beside them that refuse. */
import { contentType } from '../support/strapi';
import { component, drafts, enforced, holds, relation, string, uidOf } from '../verdicts/schemas';

export const pathOf = (api, name = 'main') => `api.${api}.config.validators.${name}`;

const report = { mode: 'report' };
const reported = (name, attributes, validator, schema?) =>
  enforced(name, attributes, { ...report, ...validator }, schema);

const files = {
  ...reported(
    'post',
    { title: string, summary: string, code: string, tags: { type: 'json' }, author: relation('manyToOne', 'author') },
    {
      protect: true,
      rules: { title: 'trim|min:3', summary: 'required', code: 'unsound', tags: 'sorts', 'author.name': 'required' },
      allow: { delete: false },
    },
    drafts,
  ),
  ...contentType('author', { name: string, deeds: relation('oneToMany', 'deed', { mappedBy: 'author' }) }),
  ...reported(
    'deed',
    { author: relation('manyToOne', 'author', { inversedBy: 'deeds' }) },
    { rules: { author: 'immutable' } },
  ),
  ...reported(
    'note',
    { title: string },
    { rules: { title: 'trim|min:3' } },
    { config: { create: { validate: pathOf('note') } } },
  ),
  ...enforced(
    'memo',
    { title: string, hint: string, scan: { type: 'media' } },
    { rules: { title: 'min:3' }, warn: { hint: 'min:3' } },
  ),

  ...component('soft', { text: string }),
  ...component('hard', { text: string }),
  ...enforced('strict', { title: string, part: holds('soft') }, { rules: { title: 'escape|max:5' } }),
  ...reported('lax', { title: string, part: holds('hard') }, { rules: { title: 'trim|min:3' } }),
  'src/api/author/config/validators.json': {
    validators: {
      soft: { ...report, enforce: 'parts.soft', rules: { text: 'trim|min:3' } },
      hard: { enforce: 'parts.hard', rules: { text: 'trim|min:3' } },
      user: {
        ...report,
        enforce: 'plugin::users-permissions.user',
        rules: { username: 'upper_case|min:5' },
        allow: { delete: false },
      },
      file: {
        ...report,
        enforce: 'plugin::upload.file',
        rules: { file: 'file:image', caption: 'trim|min:3' },
        allow: { delete: false },
      },
    },
  },
};

/** `unsound` goes wrong in the way that its value names. */
const rules = [
  `sorts: { transform: (list) => list.sort() }`,
  `unsound: { async: true, async test(how, _args, { strapi }) {
    if (how === 'throws') throw new Error('out of order');
    if (how === 'slow') await new Promise((resolve) => setTimeout(resolve, 100));
    if (how === 'query') await strapi.db.transaction(({ trx }) => trx('no_such_table').select());
    if (how === 'raw') await strapi.db.transaction(({ trx }) => trx.raw('delete from no_such_table'));
    if (how === 'stalls') await strapi.db.transaction(({ trx }) => trx.select(trx.raw('pg_sleep(60)')));
    return true;
  } }`,
];

export const SUBJECT = { files, rules };
export const POST = uidOf('post');
