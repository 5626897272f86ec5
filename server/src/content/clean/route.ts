/** A route transforms all that a request sends, unless that would damage a stored value. */
import type { CleaningHooks, RequestContext } from '../../engine/context';
import { withoutExcluded } from '../../engine/exclusions';
import type { Program } from '../../engine/program';
import type { Field } from '../../language/plan';
import type { Fields } from '../../language/values';
import { patchOf, type Patch } from '../merge/patch';
import { isStrapiKey } from '../schema';
import type { EntryModel } from '../setup/entry-model';
import type { Write } from '../write';
import { withJsonParsed, type Cleaning } from '.';
import { isStored, valueIfLeftOut } from './stored';

/** `escape` would escape a stored value again, and nothing is known of a custom transform. */
const changesOwnOutput = ({ transforms }: Field): boolean => transforms.some(({ rule }) => !rule.idempotent);

const hooksOver = (patch: Patch): CleaningHooks => ({
  skips: () => false,
  keepsBlank: () => false,
  // An attribute that is stripped is not stored, so no rule may rely on it. A custom rule still sees the other keys.
  strips(keys) {
    const { attribute, below } = patch.locate(keys);
    return attribute !== undefined && below.length === 0;
  },
  standIn: (keys) => valueIfLeftOut(patch, keys),
});

export const routeCleaning = (programFor: (write: Write) => Program): Cleaning => ({
  programFor,
  beforeCheck: (patch, write) => ({
    ...hooksOver(patch),
    // Only on a partial route does a value that is left out stay. On another, `default` overwrites it.
    skips: (_step, field, keys, sent) =>
      (sent === undefined ? programFor(write).partial : changesOwnOutput(field)) && isStored(patch, keys, sent),
  }),
  afterCheck: (patch) => ({ ...hooksOver(patch), strips: () => true }),
  withoutExcluded: ({ sent }, excluded) => withoutExcluded(sent, excluded) as Fields,
});

/** What a request is about, found before its entry is read. */
export interface Preview {
  /** With its aliases renamed and its unknown attributes stripped, but without the transforms that wait. */
  data: Fields;
  /** With the query, the parameters and the headers after their transforms. */
  context: RequestContext;
  /** Some transform waits to learn whether its value is the stored one. */
  waitsForStored: boolean;
}

export function previewRequest(model: EntryModel, program: Program, fields: Fields, context: RequestContext): Preview {
  const patch = patchOf(model, withJsonParsed(model, fields));
  let waitsForStored = false;
  const skips: CleaningHooks['skips'] = (_step, field, keys, sent) => {
    const { holder, key, attribute } = patch.locate(keys);
    // Strapi's own keys, such as `locale`, say which row is written.
    if (!changesOwnOutput(field) || isStrapiKey(holder.schema, key)) return false;
    waitsForStored ||= attribute !== undefined && attribute.type !== 'password' && sent !== undefined;
    return true;
  };
  const { body, sources } = program.begin(patch.sent, { ...context, cleaningHooks: { ...hooksOver(patch), skips } });
  return { data: body as Fields, context: { ...context, ...sources }, waitsForStored };
}
