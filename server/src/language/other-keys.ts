/** Which keys a shape knows, and what `unknown` and `blank` do with the others. */
import { CONTEXT_KEY } from './field-path';
import { declaredKeys, isInBody, isPath, variantsOf, type LevelSettings } from './layers';
import type { Outline } from './outline';
import { childrenOf, mayBeSent, type Shape } from './plan';
import { refuses } from './tiers';

/** Call it once the shape has its fields and its blocks. */
export function settleKeys(
  shape: Shape,
  nodes: readonly Outline[],
  settings: LevelSettings,
  hostKeys: readonly string[],
): void {
  const written = nodes.filter((node) => !isPath(node));
  const hasRules = new Set(declaredKeys(written));
  const { known, fields, blocks = [] } = shape;
  for (const field of fields)
    if ((!field.fromContext || mayBeSent(field)) && hasRules.has(field.key))
      known.add(field.key).add(field.confirmation ?? field.key);
  for (const key of [...hostKeys, ...nodes.flatMap((node) => variantsOf(node)?.by ?? [])]) known.add(key);
  for (const { children } of nodes)
    children?.forEach(({ inBlock }, key) => inBlock && isInBody(key, nodes) && known.add(key));
  for (const { confirmation } of blocks.flatMap((block) => block.shape.fields))
    if (confirmation) known.add(confirmation);

  // These places only have checks, so the validators that they refer to neither drop keys nor change blanks.
  const { when, inCondition, belowLink } = settings.standing;
  if (when || inCondition || belowLink !== undefined) return;

  // The fields of `warn` are known, but do not make the others unknown.
  const refusing = written.filter(refuses);
  const listed = declaredKeys(refusing).filter((key) => key !== CONTEXT_KEY);
  const declares = listed.length > 0 || blocks.length > 0 || refusing.some(variantsOf);
  if (shape.type === 'object' && !listed.includes('*') && (declares || hostKeys.length > 0))
    shape.unknown = settings.unknown;
  if (settings.blank === 'null' && declares) nullBlanks(shape, hostKeys);
}

function nullBlanks(shape: Shape, hostKeys: readonly string[]): void {
  for (const field of childrenOf(shape))
    field.nullsBlank = field.key !== CONTEXT_KEY && !field.fromContext && !hostKeys.includes(field.key);
  const declared = shape.fields.map(({ key }) => key);
  if (shape.type === 'object' && !shape.each) shape.nullsBlankExcept = new Set([...declared, ...hostKeys]);
}
