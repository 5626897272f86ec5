/** A magazine whose articles are protected, and what its tests share. */
import { validatorsOf } from '../../support/docs';
import { contentType } from '../support/strapi';
import { component, drafts, enforced, holds, localized, relation, string, uidOf } from '../verdicts/schemas';
import { keyOf } from '../business/app';

const integer = { type: 'integer' };
const toUser = { type: 'relation', relation: 'manyToOne', target: 'plugin::users-permissions.user' };

export const ARTICLE = uidOf('article');

export const MAGAZINE = {
  ...component('byline', { source: relation('oneToOne', 'author'), note: string }),
  ...contentType(
    'author',
    { name: string, quota: integer, articles: relation('oneToMany', 'article', { mappedBy: 'author' }) },
    drafts,
  ),
  'src/api/author/content-types/author/lifecycles.js': `const note = ({ action }) => (globalThis.hooks ??= []).push(action);
    module.exports = { beforeDelete: note, beforeUpdate: note, beforeDeleteMany: note };`,
  ...contentType('tag', { name: string }),
  ...enforced(
    'article',
    {
      ...{ title: string, pages: integer, cover: { type: 'media' }, reviewer: toUser, reviewed: { type: 'boolean' } },
      author: relation('manyToOne', 'author', { inversedBy: 'articles' }),
      tags: relation('oneToMany', 'tag'),
      original: relation('manyToOne', 'article'),
      kind: string,
    },
    {
      protect: true,
      labels: { author: { en: 'Author', fr: 'Auteur' } },
      rules: {
        title: 'min:3',
        author: 'required|exists:id,author,published=true',
        pages: 'lte:author.quota',
        cover: 'required_when:kind,feature|mimes:png,jpg',
        tags: 'required_when:kind,tagged',
        original: 'required_when:kind,reprint',
        reviewer: 'required_when:kind,reviewed',
      },
    },
    drafts,
  ),
  ...contentType('writer', { active: { type: 'boolean' } }),
  ...enforced(
    'story',
    { writer: relation('manyToOne', 'writer'), cover: { type: 'media' } },
    validatorsOf('docs/protect.md').story,
  ),
  ...enforced(
    'poster',
    {
      picture: { type: 'media' },
      pictures: { type: 'media', multiple: true },
      author: relation('manyToOne', 'editor'),
    },
    { protect: true, rules: { picture: 'required', pictures: 'max:1|file:image', 'author.publishedAt': 'required' } },
    drafts,
  ),
  ...contentType('place', { name: string }),
  ...contentType('label', { name: string }),
  ...enforced(
    'pin',
    {
      title: string,
      on: { type: 'relation', relation: 'morphToOne' },
      near: { type: 'relation', relation: 'morphToMany' },
    },
    { protect: true, rules: { on: 'required', near: 'required' } },
  ),
  ...contentType('editor', { name: string }, drafts),
  'src/api/poster/content-types/poster/lifecycles.js': `module.exports = {
    async beforeDelete({ params }) {
      const { picture } = await strapi.db.query('api::poster.poster').findOne({ where: params.where, populate: ['picture'] });
      if (picture) await strapi.plugin('upload').service('upload').remove(picture);
    },
  };`,
  ...enforced('memo', { author: relation('manyToOne', 'author') }, { rules: { author: 'required' } }),
  ...contentType('leaflet', { title: string, byline: holds('byline') }),
  'src/api/leaflet/config/validators.json': {
    validators: {
      leaflet: { enforce: uidOf('leaflet'), rules: { title: 'required' } },
      byline: { enforce: 'parts.byline', protect: true, rules: { source: 'required' } },
    },
  },
  ...enforced(
    'tour',
    { seats: integer, booked: { ...integer, ...localized } },
    { protect: true, rules: { seats: 'gte:booked' } },
    localized,
  ),
};

/** The `details` of a refusal, from a call to a service or from a request. `undefined` if it went through. */
export const detailsOf = (call) =>
  call.then(
    (answer) => (answer?.status >= 300 ? (answer.body.error.details ?? answer.body.error) : undefined),
    (error) => error.details ?? Promise.reject(error),
  );

/** Each entry that a refusal lists, with its failures. None if the call went through. */
export const brokenBy = async (call) =>
  ((await detailsOf(call)) ?? { entries: [] }).entries.map(
    ({ title, errors }) => `${title}: ${errors.map(({ field, validation }) => `${field}:${validation}`).join(', ')}`,
  );

/** Makes published entries on a host of `startHost`. */
export function magazineOf(host) {
  const live = (name, data) => host().type(name).create(data, { published: true });
  const author = (data = {}) => live('author', { name: 'Ann', quota: 10, ...data });
  const article = async (title, data = {}) =>
    live('article', { title, ...data, author: keyOf(data.author ?? (await author())) });
  return { live, author, article };
}
