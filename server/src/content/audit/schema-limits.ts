/**
 * Strapi's validator takes milliseconds for an entry, and a query for each unique value. So the audit reads only the fields
 * that their schema limits, and asks Strapi only about values that may be outside those limits. The verdict is Strapi's.
 */
import type { ContentApp } from '../app';
import type { Selection } from '../read/populate';
import { componentUids, holdsComponents, isColumn, isContent, type Attribute, type Schema } from '../schema';
import { heldIn } from '../schema/components';
import { shownBy } from '../schema/visibility';

interface Limits extends Attribute {
  unique?: boolean;
  min?: number | string;
  max?: number | string;
  minLength?: number;
  maxLength?: number;
  regex?: string;
}

const LIMITS = ['min', 'max', 'minLength', 'maxLength', 'regex', 'enum'] as const;
/** For a `string` without a `maxLength`. Only SQLite can hold a longer one. */
const LONGEST_STRING = 255;
/** Text that every release takes for a value of the type. Strapi takes more. */
const PLAINLY_VALID: Partial<Record<string, RegExp>> = {
  email: /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-z\d]+(?:-[a-z\d]+)*\.)+[a-z]{2,}$/i,
  uid: /^[\w.~-]*$/,
};
/** Strapi ignores `unique` on these. */
const NEVER_UNIQUE = ['json', 'blocks', 'boolean', 'enumeration'];

export const isUnique = (attribute: Limits): boolean =>
  attribute.type === 'uid' ||
  (attribute.unique === true && isColumn(attribute) && !NEVER_UNIQUE.includes(attribute.type));

/** The attributes that Strapi checks when it publishes. A stored password is a hash, and a relation can be huge. */
export const checkedIn = (schema: Schema): [string, Attribute][] =>
  Object.entries(schema.attributes).filter(
    ([key, { type }]) => isContent(schema, key) && type !== 'password' && type !== 'relation',
  );

const isLimited = (attribute: Limits, { db }: ContentApp): boolean =>
  attribute.required === true ||
  isUnique(attribute) ||
  attribute.type in PLAINLY_VALID ||
  LIMITS.some((name) => attribute[name] !== undefined) ||
  (attribute.type === 'string' && db.dialect.client === 'sqlite');

/** `false` if the stored value is surely within the limits. Whether it is unique is another question. */
export function mayBreakLimits(attribute: Limits, value: unknown): boolean {
  const { type, required, min = -Infinity, max = Infinity, minLength = 0, regex } = attribute;
  const isOutside = (amount: number): boolean => amount < Number(min) || amount > Number(max);
  if (value === undefined) return false;
  if (!isColumn(attribute)) {
    const { length } = heldIn(value);
    return (required === true && length === 0) || isOutside(length);
  }
  if (required && (value === null || value === '')) return true;
  if (value === null || type === 'json' || type === 'blocks') return false;
  const text = String(value);
  return (
    isOutside(Number(value)) ||
    // A big integer is text, whose digits the edit view counts.
    (typeof value === 'string' && isOutside(text.length)) ||
    text.length < minLength ||
    text.length > (attribute.maxLength ?? (type === 'string' ? LONGEST_STRING : Infinity)) ||
    attribute.enum?.includes(text) === false ||
    PLAINLY_VALID[type]?.test(text) === false ||
    (regex !== undefined && !new RegExp(regex).test(text))
  );
}

/** The limited fields of an entry or a component, with those that decide whether they are shown. */
export function limitedFields(
  app: ContentApp,
  schema: Schema,
  above: readonly Schema[] = [],
): Required<Omit<Selection, 'on'>> {
  const [select, populate] = [['id'], {} as Record<string, Selection>];
  for (const [key, attribute] of above.includes(schema) ? [] : checkedIn(schema)) {
    const held = componentUids(attribute).map(
      (uid) => [uid, limitedFields(app, app.components[uid] as Schema, [...above, schema])] as const,
    );
    const holdsLimited = held.some(([, one]) => one.select.length > 1 || Object.keys(one.populate).length > 0);
    if (!holdsLimited && !isLimited(attribute, app)) continue;
    select.push(
      ...shownBy(attribute).filter((other) => schema.attributes[other] && isColumn(schema.attributes[other])),
    );
    if (isColumn(attribute)) select.push(key);
    else if (!holdsComponents(attribute)) populate[key] = { select: ['id'] };
    else populate[key] = attribute.component ? (held[0]?.[1] as Selection) : { on: Object.fromEntries(held) };
  }
  return { select: [...new Set(select)], populate };
}
