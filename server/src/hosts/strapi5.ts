import { own } from '../language/values';
import { documentService } from './enforce/document-service';
import { asLocale } from './strapi/entry-write';
import { documentRoutes } from './strapi/openapi';
import type { Strapi, StrapiModule, Version } from './strapi/types';

export const strapi5: Version = {
  major: 5,
  hasAdminPage: true,
  settingsKey: 'plugin::validator',
  writes: documentService,
  apis: (strapi) => (strapi as Strapi & { apis: Record<string, StrapiModule> }).apis,
  // The Document Service overwrites `data.locale` with the query's locale, or with the default one.
  contentLocale: ({ query }) => asLocale(own(query, 'locale')),
  // Files go to the upload plugin first, and an entry names them by id.
  storesUpload: () => false,
  documentRoutes,
};
