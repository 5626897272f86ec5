/** What Strapi's own constraints (`required`, `unique`, `minLength`…) would refuse, so that it is said in one go. */
import { attributeOf, componentOf, holdsComponents, type Schema } from '../../content/schema';
import { isHidden } from '../../content/schema/visibility';
import type { FieldError } from '../../engine/result';
import { keepCause } from '../../engine/reword';
import { Site } from '../../engine/site';
import { isObject, own, type Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';

export interface SchemaSubject {
  schema: Schema;
  entry: Fields;
  draft: boolean;
  locale?: string;
  /** The row that the entry would replace, which a `unique` value does not collide with. */
  replaces?: Fields;
}

interface EntityValidator {
  validateEntityCreation(schema: Schema, data: Fields, options: object, replaces?: Fields): Promise<unknown>;
}

/** Strapi's messages are in English and start with a path. Each kind has one of ours: rule, then wording. */
const KINDS: [RegExp, string, string?][] = [
  [/must be defined|is a required field|cannot be null|value was: `null`/, 'required'],
  [/must be unique/, 'available'],
  [/at least (\d+) characters/, 'min'],
  [/at most (\d+) characters/, 'max'],
  [/at least (\d+) items/, 'min', 'array'],
  [/less than or equal to (\d+) items/, 'max', 'array'],
  [/greater than or equal to (\S+)/, 'gte'],
  [/less than or equal to (\S+)/, 'lte'],
  [/must be a valid email/, 'email'],
  [/must match the following/, 'regex'],
];

function errorOf(
  entry: unknown,
  keys: readonly unknown[],
  validation: string,
  wording = 'schema',
  args: string[] = [],
): FieldError {
  const error: FieldError = { message: '', validation, field: keys.join('.') };
  keepCause(error, new Site(validation, undefined, undefined, { wording, args }), undefined, entry);
  return error;
}

/** The `details.errors` of one of Strapi's own `ValidationError`s, as ours. */
export function fromStrapi(details: readonly unknown[], entry: unknown): FieldError[] {
  return details.map((detail) => {
    const [path, message] = [own(detail, 'path'), String(own(detail, 'message'))];
    const keys = Array.isArray(path) ? path : [];
    for (const [pattern, validation, wording] of KINDS) {
      const match = pattern.exec(message);
      if (match) return errorOf(entry, keys, validation, wording, match.slice(1));
    }
    return { message, validation: 'schema', field: keys.join('.') };
  });
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export async function schemaErrors(strapi: Strapi, subject: SchemaSubject): Promise<FieldError[]> {
  const { schema, entry, draft, locale, replaces } = subject;
  const errors: FieldError[] = [];
  /** Fields of a stored component that were not sent, and keep their values. */
  const unsent = new Set<string>();

  /** Does the checks that the edit view makes and the server does not. Gives the data without its links. */
  function withoutLinks(owner: Schema, data: Fields, at: readonly string[]): Fields {
    const result = { ...data };
    for (const key of Object.keys(owner.attributes)) {
      const [attribute, value, keys] = [attributeOf(owner, key), data[key], [...at, key]];
      if (!attribute) continue;
      if (['relation', 'media', 'password'].includes(attribute.type) || value === '') delete result[key];
      if (attribute.type === 'password' || (value === undefined && at.length > 0 && data.id !== undefined)) {
        unsent.add(keys.join('.'));
        continue;
      }
      const isEmpty = value === undefined || value === null || (Array.isArray(value) && value.length === 0);
      const holds = attribute.type === 'media' || holdsComponents(attribute);
      if (!draft && holds && isEmpty && own(attribute, 'required') && !isHidden(attribute, data)) {
        errors.push(errorOf(entry, keys, 'required'));
      }
      if (attribute.type === 'json' && typeof value === 'string' && value !== '' && !isJson(value)) {
        errors.push(errorOf(entry, keys, 'json'));
      }
      if (!holdsComponents(attribute)) continue;
      const inside = (item: unknown, itemKeys: string[]): unknown => {
        const component = componentOf(attribute, item, strapi.components);
        return component && isObject(item) ? withoutLinks(component, item, itemKeys) : item;
      };
      if (Array.isArray(value)) result[key] = value.map((item, index) => inside(item, [...keys, String(index)]));
      else result[key] = inside(value, keys) ?? undefined;
    }
    return result;
  }

  const { entityValidator } = strapi as Strapi & { entityValidator: EntityValidator };
  try {
    const data = withoutLinks(schema, entry, []);
    await entityValidator.validateEntityCreation(schema, data, { isDraft: draft, locale }, replaces);
  } catch (error) {
    const details = own(own(error, 'details'), 'errors');
    if (!Array.isArray(details)) throw error;
    errors.push(...fromStrapi(details, entry).filter(({ field }) => !unsent.has(field)));
  }
  return errors;
}
