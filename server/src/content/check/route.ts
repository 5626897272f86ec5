/** On a content type's route, a request answers for all that it sends, and for what it leaves out but needs. */
import type { Filter } from '../../engine/context';
import type { FieldRule } from '../../engine/field-rule';
import { CONTEXT_KEY, isIndex } from '../../language/field-path';
import { expectsObject, fieldsUnder, type Plan } from '../../language/plan';
import { reads, requiresField, takesAbsent } from '../../language/rule';
import { own } from '../../language/values';
import { patchOf, type Patch } from '../merge/patch';
import { isLink, isList, type Attribute } from '../schema';
import { attributesOf } from '../schema/typing';
import type { Write } from '../write';
import type { Checking } from '.';
import { isEmptiedList, isUnknownKey, typeAskedBy, type Effects } from './effects';

export function routePasses({ body }: Plan, isPartial: (write: Write) => boolean): Checking['passesOf'] {
  // The links with rules on the form in which they are sent, such as `tags.connect.*` or `category.id`.
  const spelled = new Set(
    fieldsUnder([body])
      .filter(expectsObject)
      .flatMap(({ typing }) => attributesOf(typing).filter(isLink)),
  );
  return (effects) => {
    const { data, write } = effects.merged;
    const onEntry = requestFilter(effects, { partial: isPartial(write) });
    if (spelled.size === 0) return { onEntry };
    const onData = spellingFilter(patchOf(effects.model, data), spelled);
    return { onEntry: (field, rule) => !onData(field, rule) && onEntry(field, rule), onData };
  };
}

/** The entry has only what is linked, so the rules on the form of a link are asked of the data. */
const spellingFilter =
  (sent: Patch, spelled: ReadonlySet<Attribute>): Filter =>
  (field, rule) => {
    const { attribute, below } = sent.locate(field.split('.'));
    if (!attribute || !spelled.has(attribute)) return false;
    const isItem = isList(attribute) && isIndex(below[0] ?? '');
    return below.length > Number(isItem) || typeAskedBy(rule) === 'object' || typeAskedBy(rule) === 'array';
  };

function requestFilter(effects: Effects, { partial }: { partial: boolean }): Filter {
  const { write, data, changes, sincePublished } = effects.merged;

  /** A rule on a value that is not sent counts if it could have asked for it. */
  function asksFor(keys: readonly string[], { check }: FieldRule): boolean {
    if (!check || !takesAbsent(check) || changes.at(keys).value !== undefined) return false;
    if (write.creates && !partial) return true;
    return keys.length === 1 ? !partial : changes.at(keys.slice(0, -1)).isSent;
  }

  return (field, rule) => {
    const { check, tier } = rule;
    const keys = changes.keysOf(field);
    if (keys[0] === CONTEXT_KEY || check?.rule.kind === 'password') return true;
    const asWriter = effects.answersAsWriter(rule);
    if (asWriter !== undefined || rule.field?.outside) return asWriter ?? true;
    const change = changes.at(keys);
    if (effects.isExcused(change, rule, change.isSent)) return false;
    if (isEmptiedList(change, keys, rule)) return keys.reduce<unknown>(own, data) === null;
    const isAboutInput = isUnknownKey(rule) || (check && reads(check.rule, 'input') && !requiresField(check.rule));
    if (change.isSent || isAboutInput) return change.isSent;
    // No earlier request was asked for what publishing needs.
    if (tier === 'publish' && (write.whole || sincePublished?.at(keys).differs)) return true;
    return asksFor(keys, rule) || effects.changesDependency(keys, rule);
  };
}
