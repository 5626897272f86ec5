/** What is left to judge of a field that is blank or excluded, where most rules have nothing to say. */
import { type BoundRule, type Field, type Shape } from '../../language/plan';
import { judgesChange } from '../../language/rule';

type Keeps = (check: BoundRule) => boolean;

const owns: Keeps = ({ rule }) => rule.owns === true;

function reduced(field: Field, keeps: Keeps, above: readonly Shape[]): Field | undefined {
  const checks = field.checks.filter(keeps);
  const [shape, linked] = [field.shape, field.linked].map((below) => clearedOf(below, keeps, above));
  return checks.length > 0 || shape || linked ? { ...field, checks, exclusions: [], shape, linked } : undefined;
}

/**
 * The rules about a change below an object or a link, whose fields are cleared with it. A list's items are removed and not
 * changed, so only their owner is asked. `undefined` if there are none.
 */
export function clearedOf(
  shape: Shape | undefined,
  keeps: Keeps = judgesChange,
  above: readonly Shape[] = [],
): Shape | undefined {
  if (!shape || above.includes(shape)) return undefined;
  const { type, known } = shape;
  const reduce = (field: Field): Field | undefined =>
    reduced(field, type === 'array' ? owns : keeps, [...above, shape]);
  const fields = shape.fields.flatMap((field) => reduce(field) ?? []);
  const each = type === 'array' && shape.each ? reduce(shape.each) : undefined;
  return fields.length > 0 || each ? { type, fields, each, unknown: 'allow', known } : undefined;
}

/** An excluded field stays as it is stored, and so still says whose the record is. */
export const excludedOf = (field: Field): Field | undefined => reduced(field, owns, []);
