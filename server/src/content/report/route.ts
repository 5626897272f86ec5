/** Which failures a content type's route reports: those of all that is sent, and of what it leaves out that it needs. */
import { CONTEXT_KEY, isIndex } from '../../language/field-path';
import { fieldsUnder, type BoundRule, type Field, type Plan } from '../../language/plan';
import { takesAbsent } from '../../language/rule';
import { own } from '../../language/values';
import { dependsOnChange, isEmptiedList, isExcused, type Focus, type Subject } from './enforce';
import type { Part } from '../merge/patch';
import { attributeOf, isLink, isList, type Attribute } from '../schema';
import { attributesOf } from '../schema/typing';

const wantsObject = ({ shape, checks }: Field): boolean =>
  shape?.type === 'object' || checks.some(({ rule }) => rule.type === 'object');

/** The links with rules on the form in which they are sent, such as `tags.connect.*` or `category.id`. */
export const spelledLinksOf = ({ body }: Plan): Set<Attribute> =>
  new Set(
    fieldsUnder([body]).flatMap((field) => (wantsObject(field) ? attributesOf(field.typing).filter(isLink) : [])),
  );

/** The rules on the form of a link, which only the request can answer. */
export function spellingFocus(sent: Part, spelled: ReadonlySet<Attribute>): Focus {
  return (field, name) => {
    const { part, rest } = sent.locate(field.split('.'));
    const [key = '', ...below] = rest;
    const attribute = attributeOf(part.schema, key);
    if (!attribute || !spelled.has(attribute)) return false;
    const isItem = isList(attribute) && isIndex(below[0] ?? '');
    return below.length > Number(isItem) || name === 'object' || name === 'array';
  };
}

/** `partial` says that the top-level fields may be left out. */
export function routeFocus(subject: Subject, sent: Part, partial: boolean): Focus {
  const { write, changes, unpublished } = subject;

  /** A rule on a value that is not sent counts if it could have asked for it. */
  function asksFor(keys: readonly string[], check?: BoundRule): boolean {
    if (!check || !takesAbsent(check) || changes.at(keys).value !== undefined) return false;
    if (write.creates && !partial) return true;
    return keys.length === 1 ? !partial : changes.at(keys.slice(0, -1)).isSent;
  }

  return (field, name, check, tier) => {
    const keys = changes.keysOf(field);
    if (keys[0] === CONTEXT_KEY || check?.rule.kind === 'password') return true;
    const change = changes.at(keys);
    if (isExcused(change, write, check, tier)) return false;
    if (name === 'array' && isEmptiedList(change, keys[keys.length - 1] as string)) {
      return keys.reduce<unknown>(own, sent.sent) === null;
    }
    if (change.isSent || name === 'unknown' || name === 'prohibited' || check?.rule.confirms) return change.isSent;
    // The route has not asked for these in any earlier request.
    if (tier === 'publish' && (write.whole || unpublished?.at(keys).differs)) return true;
    return asksFor(keys, check) || dependsOnChange(subject, keys, name, check);
  };
}
