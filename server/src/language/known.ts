/** Rules that need more than a route knows. They must not load as rules that pass. */
import { fieldsReadBy } from './bind';
import { snakeCase } from './names';
import { fieldsUnder, rootsOf, type Plan } from './plan';
import type { Problems, Spot } from './problems';
import { judgesChange } from './rule';
import { readsPrevious } from './triggers';

/** What a route can tell its rules, beyond the request. */
export interface Known {
  previous: boolean;
  /** The fields of linked entries. */
  links?: boolean;
}

const NEEDS_FLAG =
  'needs the record that the request changes. Give the route the flag "previous" ("validate_previous" in its config): ' +
  'a function that finds the record, or false if the route only creates.';

const NEEDS_LINKS = `reads a linked entry, which only "enforce" and a content type's "create" and "update" routes can.`;

const SENT_FORM =
  'On a route, the keys below a link are those of its sent form. To judge the linked entry, put the rule beside "enforce".';

/** `spot` is the route's. A path that a file could have before it meant anything is only warned of. */
export function checkKnown(plan: Plan, known: Known, spot: Spot, problems: Problems): void {
  const at = (written: Spot): Spot =>
    spot.origin.file ? { ...spot, validator: written.validator, field: written.field } : written;
  for (const field of fieldsUnder(rootsOf(plan))) {
    if (!known.links && field.linked) problems.add(at(field.spot), `The key ${NEEDS_LINKS}`);
    const below = field.typing?.isLink && field.shape?.type === 'object' ? fieldsUnder([field]) : [];
    if (below.some(({ checks }) => checks.some(judgesChange))) problems.add(at(field.spot), SENT_FORM);
    if (!known.previous && field.fromContext && field.outside === 'previous')
      problems.warn(at(field.spot), 'no-previous', `"_previous" ${NEEDS_FLAG}`);
    for (const check of [...field.checks, ...field.exclusions]) {
      const name = `"${snakeCase(check.name)}"`;
      if (!known.previous && judgesChange(check)) problems.add(at(check.spot), `${name} ${NEEDS_FLAG}`);
      if (!known.previous && readsPrevious(check, undefined))
        problems.warn(at(check.spot), 'no-previous', `${name} ${NEEDS_FLAG}`);
      if (!known.links && fieldsReadBy(check).some(({ typing }) => typing?.isLinked))
        problems.warn(at(check.spot), 'unknown-field', `${name} ${NEEDS_LINKS}`);
    }
  }
}
