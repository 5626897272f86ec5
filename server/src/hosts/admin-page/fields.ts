import { describe, type FieldDescription, type VariantsDescription } from '../../export/describe';
import { PARTS, type Part } from '../../language/definition';
import type { Plan } from '../../language/plan';

/** A field, with the case of `variants` that adds it. */
export type Row = FieldDescription & { when?: string };

/** A plan's fields as one flat list for each part that it declares. */
export function rowsOf(plan: Plan): { part: Part; rows: Row[] }[] {
  const whole = describe(plan);
  return PARTS.flatMap((part) => {
    const fields = part === 'body' ? whole.fields : whole[part];
    return fields ? [{ part, rows: flatten(fields, part === 'body' ? whole.variants : undefined) }] : [];
  });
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
  return [...fields, ...switches.flatMap((found) => (found ? rowsOfCases(found) : []))];
}
