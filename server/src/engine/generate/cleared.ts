import { type Field, type Shape } from '../../language/plan';
import { judgesChange } from '../../language/rule';

/**
 * What is left to judge of an object or a link that is blank: the rules about a change, since its fields are cleared with
 * it. `undefined` if it has none.
 */
export function clearedOf(shape: Shape | undefined, above: readonly Shape[] = []): Shape | undefined {
  if (shape?.type !== 'object' || above.includes(shape)) return undefined;
  const fields = shape.fields.flatMap((field): Field[] => {
    const checks = field.checks.filter(judgesChange);
    const [own, linked] = [field.shape, field.linked].map((below) => clearedOf(below, [...above, shape]));
    return checks.length > 0 || own || linked ? [{ ...field, checks, exclusions: [], shape: own, linked }] : [];
  });
  return fields.length > 0 ? { type: 'object', fields, unknown: 'allow', known: shape.known } : undefined;
}
