import { own } from '../language/values';
import { entityService } from './enforce/entity-service';
import { asLocale } from './strapi/entry-write';
import type { Schema, Strapi, StrapiModule, Version } from './strapi/types';

/** `files.cover`, `files.blocks.0.image` or `files[blocks][0][image]`: the names that Strapi splits as we do. */
const ENTRY_FILE = /^files(?:\.[\w-]+|\[[\w-]+\])+$/;

function leadsToMedia(strapi: Strapi, schema: Schema | undefined, [key = '', ...rest]: string[]): boolean {
  const attribute = schema?.attributes[key];
  if (rest.length === 0) return attribute?.type === 'media';
  const components = attribute?.components ?? (attribute?.component ? [attribute.component] : []);
  const below = /^\d+$/.test(rest[0] ?? '') ? rest.slice(1) : rest;
  return components.some((uid) => leadsToMedia(strapi, strapi.components[uid], below));
}

export const strapi4: Version = {
  major: 4,
  hasAdminPage: false,
  settingsKey: 'plugin.validator',
  writes: entityService,
  apis: (strapi) => (strapi as Strapi & { api: Record<string, StrapiModule> }).api,

  contentLocale({ fields, query }, strapi, write) {
    const [inFields, inQuery] = [asLocale(own(fields, 'locale')), asLocale(own(query, 'locale'))];
    if (!write) return inFields ?? inQuery;
    if (write.action === 'create') return inFields;
    // An update never moves an entry to another locale, whatever the request says. The store reads the entry's own.
    return strapi.contentTypes[write.uid ?? '']?.kind === 'singleType' ? inQuery : undefined;
  },

  storesUpload(name, strapi, { uid }) {
    if (!ENTRY_FILE.test(name)) return false;
    const keys = name.match(/[\w-]+/g)?.slice(1) ?? [];
    return uid === undefined || leadsToMedia(strapi, strapi.contentTypes[uid], keys);
  },
};
