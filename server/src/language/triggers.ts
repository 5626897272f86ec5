/** What conditions and rules depend on, beyond the value that they judge. */
import { fieldsReadBy } from './bind';
import { upToItems } from './field-path';
import { childrenOf, type BoundRule, type Field, type Shape, type Trigger } from './plan';
import { judgesChange } from './rule';

/** The rule compares with the record before the write, through an argument or the key of its field. */
export const readsPrevious = (check: BoundRule | undefined, field: Field | undefined): boolean =>
  field?.outside === 'previous' || (check !== undefined && fieldsReadBy(check).some(({ previous }) => previous));

/** Fills in the trigger of a block, once its condition is linked. */
export function noteReads(
  trigger: Trigger,
  shape: Shape,
  above: readonly string[] = [],
  line: readonly Shape[] = [],
): void {
  if (line.includes(shape)) return;
  for (const field of childrenOf(shape)) {
    const keys = [...above, field.key];
    if (field.checks.some((check) => judgesChange(check) || readsPrevious(check, field))) trigger.readsPrevious = true;
    for (const path of field.checks.flatMap(fieldsReadBy))
      if (path.from !== 'context' && !path.previous) trigger.paths.push(upToItems(path.keysFrom(keys)));
    if (field.shape) noteReads(trigger, field.shape, keys, [...line, shape]);
    else if (!field.outside) trigger.paths.push(upToItems(keys));
  }
  trigger.paths = [...new Map(trigger.paths.map((keys) => [keys.join('.'), keys])).values()];
}

/** The fields that may decide whether the blocks of the field at `keys` apply. Their validators start at some level above. */
export const pathsBehind = ({ when = [] }: Field, keys: readonly string[]): string[][] =>
  when.flatMap(({ paths }) => paths.flatMap((path) => keys.map((_, level) => [...keys.slice(0, level), ...path])));
