import type { EntryValidator } from '../../content/setup/entry-validator';
import { attributeOf, componentOf, holdsComponents, type Attribute, type Schema } from '../../content/schema';
import { isIndex } from '../../language/field-path';
import type { Field } from '../../language/plan';
import { own, type Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { contentManager, displayNameOf, isSingleType, type ViewConfiguration } from './content-manager';
import type { Problem } from './contract';

interface Location extends Pick<Problem, 'path' | 'zone'> {
  /** The names on the way to the field, and last its own. */
  place: string[];
}

/** The validator's field for one key of `value`. */
function childOf(parent: Field | undefined, value: unknown, key: string): Field | undefined {
  const variants = parent?.shape?.variants;
  const shape = variants?.cases.get(String(own(value, variants.by))) ?? parent?.shape;
  return shape?.fields.find((field) => field.key === key) ?? shape?.each;
}

/** What an editor calls the fields of one content type: the validator's label, else the edit view's, else the key. */
export class Names {
  private constructor(
    private readonly strapi: Strapi,
    private readonly validator: EntryValidator,
    private readonly locale: string,
    /** By the uid of the content type and of each of its components. */
    private readonly views: Record<string, ViewConfiguration | undefined>,
  ) {}

  static async load(strapi: Strapi, validator: EntryValidator, locale: string): Promise<Names> {
    const types = contentManager(strapi, 'content-types');
    const { schema } = validator;
    const views = { ...(await types.findComponentsConfigurations(schema)) };
    views[schema.uid] = await types.findConfiguration(schema);
    return new Names(strapi, validator, locale, views);
  }

  get mainField(): string | undefined {
    const key = this.views[this.validator.schema.uid]?.settings?.mainField;
    return key === 'id' || key === 'documentId' ? undefined : key;
  }

  /** As the edit view's heading, but with the id where that says "Untitled". */
  titleOf(row: Fields | undefined, id: string | number): string {
    const title = String((this.mainField && row?.[this.mainField]) ?? '').trim();
    const { schema } = this.validator;
    return title || (isSingleType(schema) ? displayNameOf(schema) : String(id));
  }

  ofComponent(uid: string): string | undefined {
    const schema = own(this.strapi.components, uid) as Schema | undefined;
    return schema && displayNameOf(schema);
  }

  /** Where the field at `keys` of `entry` is in the form. */
  locate(keys: readonly string[], entry: unknown): Location {
    const { program } = this.validator;
    const found: Location = { path: [], place: [] };
    let schema: Schema | undefined = this.validator.schema;
    let holder: Attribute | undefined;
    let field: Field | undefined = program.plan.body;
    let value = entry;

    for (const [level, key] of keys.entries()) {
      // An item's `__component` is no field to an editor, but what the item is.
      if (key === '__component') break;
      field = childOf(field, value, key);
      value = own(value, key);
      const label = program.setup.messages.pick(field?.label, this.locale);
      if (isIndex(key) && found.place.length > 0) {
        schema = holder && componentOf(holder, value, this.strapi.components);
        const kind = schema && holder?.type === 'dynamiczone' ? ` (${displayNameOf(schema)})` : '';
        const list = found.place.pop();
        found.place.push(`${label ?? list} ${Number(key) + 1}${kind}`);
        continue;
      }
      const attribute: Attribute | undefined = schema && attributeOf(schema, key);
      const shown = (schema && attribute && this.views[schema.uid]?.metadatas?.[key]?.edit?.label) || key;
      found.place.push(label ?? shown);
      if (attribute || level === 0) {
        found.path = keys.slice(0, level + 1);
        found.zone = attribute?.type === 'dynamiczone' ? shown : undefined;
      }
      holder = attribute && holdsComponents(attribute) ? attribute : undefined;
      schema = holder && componentOf(holder, value, this.strapi.components);
    }
    return found;
  }
}
