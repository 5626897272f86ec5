/** The rules that hold for a validator's output, which has been transformed, cast and stripped already. */
import { childrenOf, fieldsUnder, mapCases, type BoundRule, type Field, type Shape } from '../language/plan';
import { readsText, requiresField } from '../language/rule';

/** A schema of an input gives a value's usual form. That of an output has to take every form that may come out. */
export const isOutput = (field: Field): boolean => 'output' in field;

/** Its number or boolean may still be the text that was sent. */
export const isUncast = ({ cast, strict, checks }: Field): boolean =>
  !cast && !strict && checks.some(({ rule }) => rule.cast);

export function outputOf(root: Field): Field {
  const shapes = new Map<Shape, Shape>();
  const spellings = new Map<string, boolean>();

  /** A validator takes `cast` from where it is used, so its outputs in two places may need a definition each. */
  function referenceOf(sent: Shape): string | undefined {
    const { reference } = sent;
    if (reference === undefined) return undefined;
    const uncast = [...childrenOf(sent), ...fieldsUnder(childrenOf(sent))].some(isUncast);
    if (!spellings.has(reference)) spellings.set(reference, uncast);
    return spellings.get(reference) === uncast ? reference : `${reference}.${uncast ? 'uncast' : 'cast'}`;
  }

  const field = (sent: Field): Field & { output: true } => ({
    ...sent,
    output: true,
    // Kept so that the schema shows it.
    transforms: sent.transforms.filter(({ rule }) => rule.change === 'absent'),
    aliases: [],
    checks: lastingChecks(sent),
    shape: sent.shape && shape(sent.shape),
  });

  function shape(sent: Shape): Shape {
    const known = shapes.get(sent);
    if (known) return known;
    const output = { ...sent, reference: referenceOf(sent) };
    shapes.set(sent, output);

    const isOmitted = (key: string): boolean => sent.fields.some((one) => one.key === key && one.omit);
    output.fields = sent.fields.filter(({ omit }) => !omit).map(field);
    output.each = sent.each && field(sent.each);
    output.known = new Set([...sent.known].filter((key) => !isOmitted(key)));
    if (sent.unknown === 'strip') output.unknown = 'reject';

    const { variants } = sent;
    // Without its key, the output no longer tells its case.
    if (variants && isOmitted(variants.by)) return Object.assign(output, { variants: undefined, unknown: 'allow' });
    output.variants = mapCases(sent, shape);
    return output;
  }

  return field(root);
}

function lastingChecks({ checks, cast, shape }: Field): BoundRule[] {
  const firstCast = cast ? checks.findIndex(({ rule }) => rule.cast) : -1;
  const losesKeys = shape?.type === 'object' && (shape.unknown === 'strip' || shape.fields.some(({ omit }) => omit));
  return checks.filter(({ rule }, index) => {
    // The field that a condition reads may have been omitted.
    if (rule.condition) return false;
    if (requiresField(rule)) return true;
    // The text that passed it may have been cast since.
    if (firstCast >= 0 && (readsText(rule) || rule.alternatives)) return false;
    return index >= firstCast && !(losesKeys && !rule.type);
  });
}
