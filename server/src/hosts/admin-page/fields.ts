/** A plan's fields as flat lists. */
import { describeField, type FieldDescription } from '../../export/describe';
import { PARTS, type Part } from '../../language/definition';
import { childrenOf, type Block, type Field, type Plan, type Shape } from '../../language/plan';
import { formatRule } from '../../rules/rule-string';

export interface Row extends Omit<FieldDescription, 'when' | 'variants'> {
  /** The cases of `variants` and the conditions of the blocks that add it. */
  when?: string;
  planned: Field;
  /** The blocks that it is in. */
  blocks: readonly Block[];
}

interface Scope {
  prefix: string;
  /** The shapes on the way here. A validator that recurs is listed once. */
  above: readonly Shape[];
  conditions: readonly string[];
  blocks: readonly Block[];
}

const TOP: Scope = { prefix: '', above: [], conditions: [], blocks: [] };

export const unknownOf = (shape: Shape | undefined): Row['unknown'] =>
  shape?.unknown === 'allow' ? undefined : shape?.unknown;

/** One list for each part that the plan declares. */
export const partsOf = (plan: Plan): { part: Part; root: Field; rows: Row[] }[] =>
  PARTS.flatMap((part) => {
    const root = plan[part];
    return root ? { part, root, rows: rowsOf(root) } : [];
  });

/** The fields that always hold, then those of each case and block. */
export const rowsOf = ({ shape }: Field): Row[] => rowsIn(shape, TOP, new Set());

/** A case has the fields that all cases share as well. `listed` has those, so that only what it adds is repeated. */
function rowsIn(shape: Shape | undefined, scope: Scope, listed: ReadonlySet<string>): Row[] {
  const rows: Row[] = [];
  const shapes: [Shape, Scope][] = [];
  const known = new Set(listed);
  const isNew = (...parts: unknown[]): boolean => known.size < known.add(JSON.stringify(parts)).size;

  function visit(holder: Shape | undefined, at: Scope): void {
    if (!holder || at.above.includes(holder)) return;
    const above = [...at.above, holder];
    shapes.push([holder, { ...at, above }]);
    for (const planned of childrenOf(holder)) {
      const below = planned.shape ?? planned.linked;
      const described = { ...describeField(planned, at.prefix + planned.key), unknown: unknownOf(below) };
      const when = at.conditions.join(', and ') || undefined;
      if (isNew(described)) rows.push({ ...described, when, planned, blocks: at.blocks });
      visit(below, { ...at, prefix: `${described.field}.`, above });
    }
  }
  visit(shape, scope);

  const ofBlocks = shapes.flatMap(([{ blocks = [] }, at]) =>
    blocks.flatMap((block) => {
      const condition = conditionOf(block, at);
      const inner = { ...at, conditions: [...at.conditions, condition], blocks: [...at.blocks, block] };
      return rowsIn(block.shape, inner, new Set()).filter(({ field, rules }) => isNew(condition, field, rules));
    }),
  );
  const ofCases = shapes.flatMap(([{ variants }, at]) =>
    [...(variants?.cases ?? [])].flatMap(([name, added]) =>
      rowsIn(added, { ...at, conditions: [...at.conditions, `${variants?.by} = ${name}`] }, known),
    ),
  );
  return [...rows, ...ofCases, ...ofBlocks];
}

function conditionOf({ condition, unless }: Block, at: Scope): string {
  const tests = rowsIn(condition, { ...at, conditions: [] }, new Set()).flatMap(({ field, rules, planned }) => {
    if (rules.length > 0) return `${field}: ${rules.map(formatRule).join('|')}`;
    return (planned.shape ?? planned.linked) ? [] : `${field} is not blank`;
  });
  return unless ? `not (${tests.join(', ')})` : tests.join(', ');
}
