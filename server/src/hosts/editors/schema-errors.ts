/** What Strapi's own constraints (`required`, `unique`, `minLength`…) would refuse, so that it is said in one go. */
import { holdsComponents, type Schema } from '../../content/schema';
import { heldIn, walkComponents } from '../../content/schema/components';
import { isHidden } from '../../content/schema/visibility';
import { FieldRule } from '../../engine/field-rule';
import { Finding } from '../../engine/finding';
import { isJsonText, own, type Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';

export interface Candidate {
  schema: Schema;
  entry: Fields;
  draft: boolean;
  locale?: string;
  /** The row that the entry would replace, which a `unique` value does not collide with. */
  replaces?: Fields;
  /** Leaves out the required files and lists, which only the edit view asks for. */
  byServer?: boolean;
}

interface EntityValidator {
  validateEntityCreation(schema: Schema, data: Fields, options: object, replaces?: Fields): Promise<unknown>;
}

/** Strapi's messages are in English and start with a path. Each kind has one of ours: rule, then wording. */
const KINDS: [RegExp, string, string?][] = [
  [/must be defined|is a required field|cannot be null|value was: `null`/, 'required'],
  [/must be unique/, 'available', 'unique'],
  [/at least (\d+) characters/, 'min'],
  [/at most (\d+) characters/, 'max'],
  [/at least (\d+) items/, 'min', 'array'],
  [/less than or equal to (\d+) items/, 'max', 'array'],
  [/greater than or equal to (\S+)/, 'gte'],
  [/less than or equal to (\S+)/, 'lte'],
  [/must be a valid email|cannot be empty/, 'email'],
  [/must match the following/, 'regex'],
];

export const errorOf = (
  entry: unknown,
  keys: readonly unknown[],
  name: string,
  wording = 'schema',
  args: string[] = [],
): Finding => new Finding(new FieldRule(name, { wording, args }), keys.join('.'), entry);

/** The `details.errors` of one of Strapi's own `ValidationError`s, as ours. */
export function fromStrapi(details: readonly unknown[], entry: unknown): Finding[] {
  return details.map((detail) => {
    const [path, message] = [own(detail, 'path'), String(own(detail, 'message'))];
    const keys = Array.isArray(path) ? path : [];
    for (const [pattern, validation, wording] of KINDS) {
      const match = pattern.exec(message);
      if (match) return errorOf(entry, keys, validation, wording, match.slice(1));
    }
    return new Finding(new FieldRule('schema', { text: message }), keys.join('.'), entry);
  });
}

export async function schemaErrors(strapi: Strapi, candidate: Candidate): Promise<Finding[]> {
  const { schema, entry, draft, locale, replaces, byServer } = candidate;
  const errors: Finding[] = [];
  /** Fields of a stored component that were not sent, and keep their values. */
  const unsent = new Set<string>();

  /** Does the checks that the edit view makes and the server does not. Gives the data without its links. */
  function withoutLinks(owner: Schema, data: Fields, at: readonly string[]): Fields {
    const result = { ...data };
    for (const [key, attribute] of Object.entries(owner.attributes)) {
      const [value, keys] = [data[key], [...at, key]];
      // Empty text is missing to the edit view. The server takes it for a value, which is no e-mail address.
      const isBlankInForm = value === '' && !byServer && attribute.type !== 'email';
      const isNoComponent = holdsComponents(attribute) && value === null;
      if (['relation', 'media', 'password'].includes(attribute.type) || isBlankInForm || isNoComponent)
        delete result[key];
      if (attribute.type === 'password' || (value === undefined && at.length > 0 && data.id !== undefined)) {
        unsent.add(keys.join('.'));
        continue;
      }
      const holds = !byServer && (attribute.type === 'media' || holdsComponents(attribute));
      if (!draft && holds && attribute.required && heldIn(value).length === 0 && !isHidden(attribute, data)) {
        errors.push(errorOf(entry, keys, 'required'));
      }
      if (attribute.type === 'json' && typeof value === 'string' && value !== '' && !isJsonText(value)) {
        errors.push(errorOf(entry, keys, 'json'));
      }
    }
    return result;
  }

  const { entityValidator } = strapi as Strapi & { entityValidator: EntityValidator };
  try {
    const data = walkComponents(schema, entry, strapi.components, withoutLinks);
    await entityValidator.validateEntityCreation(schema, data, { isDraft: draft, locale }, replaces);
  } catch (error) {
    const details = own(own(error, 'details'), 'errors');
    if (!Array.isArray(details)) throw error;
    errors.push(...fromStrapi(details, entry).filter(({ field }) => !unsent.has(field)));
  }
  return errors;
}
