import { createPlugin } from './hosts/strapi/plugin';
import type { Strapi } from './hosts/strapi/types';
import { strapi4 } from './hosts/strapi/strapi4';
import { strapi5 } from './hosts/strapi/strapi5';

declare const strapi: Strapi;

// Strapi calls this while it loads its plugins, and passes no instance.
export = (): object =>
  createPlugin(strapi, String(strapi.config.get('info.strapi')).startsWith('4.') ? strapi4 : strapi5);
