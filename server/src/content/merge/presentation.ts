/** How the rules are shown what a write sends. Under `enforce` they judge an entry, and on a route a request. */
import type { Plan } from '../../language/plan';
import { reads } from '../../language/rule';
import { own, type Fields } from '../../language/values';
import { isList, type Attribute } from '../schema';
import { fieldsOf } from '../setup/dependencies';
import type { View } from '../setup/views';
import type { Write } from '../write';

export interface Presentation {
  /** A value that is sent back unchanged is shown as it is stored, and not as it was spelt. */
  showsStored: boolean;
  /** A component's `id` is shown to a rule that names it. */
  showsHandles: boolean;
  /** What stands for a link, components or blocks that a write sends and leaves empty. */
  emptied(attribute: Attribute, view: View, sent: unknown, before: unknown): unknown;
  /** The keys of the entry whose stored values the rules are not shown. */
  withheld(data: Fields, write: Write): string[];
}

/** Emptying what was empty changes nothing. */
export const AS_STORED: Presentation = {
  showsStored: true,
  showsHandles: false,
  emptied: ({ type }, _view, _sent, before) => (before === undefined && type !== 'blocks' ? undefined : null),
  withheld: () => [],
};

/** Whatever a request sends is there, and what is stored does not answer for a field that it must send. */
export function asRequested({ body }: Plan, isPartial: (write: Write) => boolean): Presentation {
  const required = fieldsOf(body.shape).flatMap(({ key, checks }) =>
    checks.flatMap(({ rule, tier }) => (!tier && rule.blanks === 'required' ? { key, rule } : [])),
  );
  return {
    showsStored: false,
    showsHandles: true,
    // A blank value would skip a rule such as `min:1`.
    emptied: (attribute, { wantsItems }, sent) =>
      wantsItems && sent !== null && (isList(attribute) || attribute.type === 'blocks') ? [] : null,
    // On a create, the schema's default answers for `required`, though not for `present`.
    withheld: (data, write) =>
      (isPartial(write) ? [] : required).flatMap(({ key, rule }) =>
        own(data, key) === undefined && (!write.creates || reads(rule, 'input')) ? key : [],
      ),
  };
}
