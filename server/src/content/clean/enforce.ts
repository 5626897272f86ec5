/** Under `enforce`, no transform or cast touches a value that is stored, and no edit is dropped without a word. */
import type { CleaningHooks } from '../../engine/context';
import { Edited } from '../../engine/copies';
import { withoutExcluded, type Excluded } from '../../engine/exclusions';
import type { Program } from '../../engine/program';
import { isIndex } from '../../language/field-path';
import { isObject, own, put, type Fields } from '../../language/values';
import type { Patch } from '../merge/patch';
import type { PassedRoute } from '../passed-route';
import { holdsComponents, isStrapiKey } from '../schema';
import type { Cleaning } from '.';
import { isStored, valueIfLeftOut } from './stored';

export const enforcedCleaning = (program: Program): Cleaning => ({
  programFor: () => program,
  beforeCheck: (patch, _write, passedRoute) => hooksOver(patch, passedRoute),
  afterCheck: (patch) => ({ ...hooksOver(patch), strips: () => false }),
  withoutExcluded: withoutEdits,
});

const hooksOver = (patch: Patch, passedRoute?: PassedRoute): CleaningHooks => ({
  skips: (step, _field, keys, sent) => isStored(patch, keys, sent) || passedRoute?.hasTransformed(step, sent) === true,

  // A blank password is how a form leaves the stored one alone, and Strapi's own keys are not the validator's.
  keepsBlank(keys, text) {
    const { holder, key, attribute } = patch.locate(keys);
    return isStrapiKey(holder.schema, key) || attribute?.type === 'password' || isStored(patch, keys, text);
  },

  // Dropping an attribute would lose an edit while reporting success, so the check refuses it instead.
  strips(keys, value) {
    const { holder, key, attribute, below } = patch.locate(keys);
    if (!attribute) return !isStrapiKey(holder.schema, key);
    return below.length > 0 && !holdsComponents(attribute) && !isStored(patch, keys, value);
  },

  standIn: (keys) => valueIfLeftOut(patch, keys),
});

/**
 * A write leaves an excluded field as it is stored. A JSON attribute is written whole, so a key of it is put back,
 * unless it is in a list, whose items may have moved.
 */
function withoutEdits(patch: Patch, excluded: readonly Excluded[]): Fields {
  const edits = excluded.filter(({ keys }) => {
    const sent = keys.reduce<unknown>(own, patch.sent);
    return sent === undefined || !isStored(patch, keys, sent);
  });
  const data = new Edited(withoutExcluded(patch.sent, edits));
  for (const { keys } of edits) {
    const { holder, key, attribute, below } = patch.locate(keys);
    const stored = [key, ...below].reduce<unknown>(own, holder.previous);
    const isInJson = below.length > 0 && attribute?.type === 'json';
    if (!isInJson || stored === undefined || holder.manner !== 'updates' || below.some(isIndex)) continue;
    // Where the data lacks the object that would hold the value, it stays as it is.
    const above = keys.slice(0, -1);
    if (isObject(above.reduce(own, data.root))) put(data.holderAt(above), keys[above.length] as string, stored);
  }
  return data.root as Fields;
}
