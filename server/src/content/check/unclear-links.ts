/** Links of which we cannot tell where they will lead. The rules on them would pass without judging. */
import { FieldRule } from '../../engine/field-rule';
import { own, type Fields } from '../../language/values';
import type { MergedEntry } from '../merge';
import { namesClearly } from '../merge/link-input';
import { isLink, isList, type Attribute } from '../schema';
import { walkComponents } from '../schema/components';
import type { EntryModel } from '../setup/entry-model';

const ONLY_ONE = new FieldRule('max', { wording: 'array', args: ['1'] });
export const NO_SUCH_ENTRY = new FieldRule('exists', {});

export function unclearLinks(model: EntryModel, { entry, data }: MergedEntry): [FieldRule, string][] {
  const { app, behavior, schema, reaches, dependencies } = model;
  const found: [FieldRule, string][] = [];
  if (reaches.links.size === 0 && !dependencies.readsPrevious) return found;
  const fail = (rule: FieldRule, root: Fields, fails: (value: unknown, one: Attribute, key: string) => boolean): void =>
    void walkComponents(schema, root, app.components, ({ attributes }, holder, above) => {
      for (const [key, attribute] of Object.entries(attributes))
        if (isLink(attribute) && fails(own(holder, key), attribute, key)) found.push([rule, [...above, key].join('.')]);
    });

  fail(NO_SUCH_ENTRY, data, (input, _, key) => dependencies.names.has(key) && !namesClearly(input, behavior));
  // Of several entries that are sent for a link to one, Strapi keeps any.
  fail(
    ONLY_ONE,
    entry,
    (names, one) => reaches.links.has(one) && !isList(one) && Array.isArray(names) && names.length > 1,
  );
  return found;
}
