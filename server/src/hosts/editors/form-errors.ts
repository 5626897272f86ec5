/**
 * What the edit view refuses before it sends anything (`createYupSchema` in @strapi/content-manager). It is stricter than
 * the server: it checks formats in drafts too, sees the text before any transform, and counts an empty list.
 */
import { isContent, isList, type Attribute, type Schema } from '../../content/schema';
import { walkComponents } from '../../content/schema/components';
import { isHidden } from '../../content/schema/visibility';
import type { Finding } from '../../engine/finding';
import { own } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { strapiUtilsOf } from '../strapi/utils-package';
import type { PermittedForm } from './form-rights';
import { errorOf } from './schema-errors';

type Failure = [validation: string, wording?: string, args?: string[]];

const TEXTS = ['string', 'text', 'richtext', 'email', 'password', 'uid', 'biginteger'];
const NUMBERS = ['integer', 'decimal', 'float'];
const PATTERNS: Record<string, RegExp | undefined> = { uid: /^[\w.~-]*$/, biginteger: /^-?\d*$/ };

const holdsItems = (attribute: Attribute): boolean =>
  (attribute.type === 'component' || attribute.type === 'dynamiczone') && isList(attribute);

/** The bound under one of these keys that `size` is beyond. A draft has no lower ones. */
function beyond(attribute: Attribute, size: number, draft: boolean, suffix = ''): ['min' | 'max', string] | undefined {
  const [least, most] = ['min', 'max'].map((key) => Number(own(attribute, key + suffix) ?? NaN)) as [number, number];
  if (!draft && size < least) return ['min', String(least)];
  return size > most && (most > 0 || !suffix) ? ['max', String(most)] : undefined;
}

type Filled = Pick<PermittedForm, 'data' | 'documentId' | 'isStored' | 'isShown'>;

export function formErrors(strapi: Strapi, schema: Schema, form: Filled, draft: boolean): Finding[] {
  const email = strapiUtilsOf(strapi).yup.string().email();

  function ofText(attribute: Attribute, text: string): Failure | undefined {
    const { type, required } = attribute;
    const regex = own(attribute, 'regex');
    const pattern = typeof regex === 'string' && regex !== '' ? new RegExp(regex) : undefined;
    if (type === 'email' && !email.isValidSync(text)) return ['email'];
    const patterns = [pattern, type === 'uid' && pattern ? undefined : PATTERNS[type]];
    if ((text !== '' || required) && patterns.some((one) => one?.test(text) === false)) return ['regex'];
    // A big integer is text to the form, so there `min` and `max` count its digits.
    const bound = beyond(attribute, text.length, draft, 'Length') ?? beyond(attribute, text.length, draft);
    return bound && [bound[0], 'schema', [bound[1]]];
  }

  function failureOf(attribute: Attribute, sent: unknown): Failure | undefined {
    const { type, required } = attribute;
    const value = holdsItems(attribute) ? (sent ?? []) : sent;
    const isEmpty =
      value === undefined || value === null || value === '' || (holdsItems(attribute) && !own(value, '0'));
    // A blank password keeps the stored one. Where there is none, it is the server that refuses.
    if (isEmpty && required && !draft && (type !== 'password' || !form.isStored)) return ['required'];
    if (TEXTS.includes(type) && typeof value === 'string') return ofText(attribute, value);
    if (NUMBERS.includes(type) && typeof value === 'number') {
      const bound = beyond(attribute, value, draft);
      return bound && [bound[0] === 'min' ? 'gte' : 'lte', 'schema', [bound[1]]];
    }
    const bound = holdsItems(attribute) && Array.isArray(value) ? beyond(attribute, value.length, draft) : undefined;
    return bound && [bound[0], 'array', [bound[1]]];
  }

  const errors: Finding[] = [];
  walkComponents(schema, form.data, strapi.components, (owner, data, above) => {
    const hasStored = above.length === 0 ? form.documentId !== undefined : data.id !== undefined;
    for (const [key, attribute] of Object.entries(owner.attributes)) {
      const [value, keys] = [own(data, key), [...above, key]];
      if (attribute.type === 'relation' || attribute.visible === false || !isContent(owner, key)) continue;
      // To the form, a stored value that it is not given is blank. Any other is judged as it is stored.
      const isLeftOut = value === undefined && (hasStored ? form.isShown(keys) : attribute.default !== undefined);
      const failure = isLeftOut || isHidden(attribute, data) ? undefined : failureOf(attribute, value);
      if (failure) errors.push(errorOf(form.data, keys, ...failure));
    }
  });
  return errors;
}
