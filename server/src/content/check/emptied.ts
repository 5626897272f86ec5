/**
 * Strapi's server takes `""` for a `required` attribute. Only the admin panel's form refuses that, and the form sees the
 * text before our transforms, which may leave nothing of it. So we refuse it for the attributes that have transforms.
 */
import { FieldRule } from '../../engine/field-rule';
import { fieldsUnder, type Plan } from '../../language/plan';
import { own, type Fields } from '../../language/values';
import type { Attribute } from '../schema';
import { walkComponents } from '../schema/components';
import { attributesOf } from '../schema/typing';
import type { Effects } from './effects';

export type Emptiable = ReadonlyMap<Attribute, FieldRule>;

export function emptiableIn({ body }: Plan): Emptiable {
  const found = new Map<Attribute, FieldRule>();
  for (const { transforms, typing, label } of fieldsUnder([body])) {
    if (transforms.every(({ rule }) => rule.change === 'absent')) continue;
    for (const one of attributesOf(typing)) if (one.required) found.set(one, new FieldRule('required', { label }));
  }
  return found;
}

/** A write that itself sends `""` is left to Strapi. A publish cannot tell how the draft came by it, and is refused. */
export function emptiedFields(emptiable: Emptiable, effects: Effects, sent: Fields = {}): [FieldRule, string][] {
  const { model, merged } = effects;
  const found: [FieldRule, string][] = [];
  if (emptiable.size === 0 || merged.write.draft) return found;
  walkComponents(model.schema, merged.entry, model.app.components, ({ attributes }, data, above) => {
    for (const [key, attribute] of Object.entries(attributes)) {
      const [rule, keys] = [emptiable.get(attribute), [...above, key]];
      if (!rule || own(data, key) !== '' || keys.reduce<unknown>(own, sent) === '') continue;
      if (!merged.changes.at(keys).hidden && (merged.write.whole || effects.changes(keys)))
        found.push([rule, keys.join('.')]);
    }
  });
  return found;
}
