import {
  describe,
  type BlockDescription,
  type FieldDescription,
  type VariantsDescription,
} from '../../export/describe';
import { PARTS, type Part } from '../../language/definition';
import type { Plan } from '../../language/plan';
import { formatRule } from '../../rules/rule-string';

/** A field, with the case of `variants` or the condition of the block that adds it. */
export type Row = Omit<FieldDescription, 'when'> & { when?: string };

/** A plan's fields as one flat list for each part that it declares. */
export function rowsOf(plan: Plan): { part: Part; rows: Row[] }[] {
  const whole = describe(plan);
  return PARTS.flatMap((part) => {
    const fields = part === 'body' ? whole.fields : whole[part];
    if (!fields) return [];
    const blocks = [...(part === 'body' ? (whole.when ?? []) : []), ...fields.flatMap(({ when = [] }) => when)];
    return {
      part,
      rows: [...flatten(fields, part === 'body' ? whole.variants : undefined), ...blocks.flatMap(rowsOfBlock)],
    };
  });
}

function rowsOfBlock({ unless, fields, ...block }: BlockDescription): Row[] {
  const tests = (unless ?? block.if ?? []).flatMap(({ field, rules }) =>
    rules.length > 0 ? `${field}: ${rules.map(formatRule).join('|')}` : [],
  );
  const when = unless ? `not (${tests.join(', ')})` : tests.join(', ');
  return flatten(fields, undefined).map((row) => ({ ...row, when }));
}

function flatten(fields: readonly FieldDescription[], variants: VariantsDescription | undefined): Row[] {
  // A case lists the fields that all cases share as well.
  const shared = new Set(fields.map((field) => JSON.stringify(field)));
  const rowsOfCases = ({ by, cases }: VariantsDescription): Row[] =>
    Object.entries(cases).flatMap(([name, all]) => {
      const added = all.filter((field) => !shared.has(JSON.stringify(field)));
      const when = `${by} = ${name}`;
      return flatten(added, undefined).map((row) => ({ ...row, when: row.when ? `${when}, ${row.when}` : when }));
    });
  const switches = [...fields.map((field) => field.variants), variants];
  return [
    ...fields.map((field) => ({ ...field, when: undefined })),
    ...switches.flatMap((found) => (found ? rowsOfCases(found) : [])),
  ];
}
