import { own } from '../../language/values';
import type { RouteEntry, Strapi3 } from './app';

/**
 * False for a file sent to a model's `create` or `update` as an attribute that holds no media. Strapi would leave that
 * attribute empty, so the file must not pass its `required`. Any other name may be one that the app's controller reads.
 */
export function storesUpload({ models }: Strapi3, { handler = '' }: RouteEntry, name: string): boolean {
  const [, model = ''] = /^(.+)\.(?:create|update)$/.exec(handler.trim()) ?? [];
  const [, key = ''] = /^files[.[]([^.[\]]+)\]?$/.exec(name) ?? [];
  const attribute = own(models[model.toLowerCase()]?.attributes, key);
  return attribute === undefined || own(attribute, 'plugin') === 'upload';
}
