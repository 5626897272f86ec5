import { FieldRule } from '../../engine/field-rule';
import { own, type Fields } from '../../language/values';
import { isList } from '../schema';
import { walkComponents } from '../schema/components';
import type { EntryModel } from '../setup/entry-model';

const ONLY_ONE = new FieldRule('max', { wording: 'array', args: ['1'] });

/** Of several entries that are sent for a link to one, Strapi keeps any. A rule on its fields would not know whose to read. */
export function overfullLinks({ app, schema, reaches }: EntryModel, entry: Fields): [FieldRule, string][] {
  const found: [FieldRule, string][] = [];
  if (reaches.links.size === 0) return found;
  walkComponents(schema, entry, app.components, ({ attributes }, data, above) => {
    for (const [key, attribute] of Object.entries(attributes)) {
      const names = reaches.links.has(attribute) && !isList(attribute) ? own(data, key) : undefined;
      if (Array.isArray(names) && names.length > 1) found.push([ONLY_ONE, [...above, key].join('.')]);
    }
  });
  return found;
}
