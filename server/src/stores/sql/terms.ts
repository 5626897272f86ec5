/** The parts of a question about the row `t` of a table. Each keeps the row's side apart from the values' side. */
import type { SqlValue } from './readers/reader';
import type { Statement } from './statement';

export interface Operand {
  value: SqlValue | null;
  /** A null of the type and collation of what the value is compared with. */
  sample: string;
  lowerCase?: boolean;
}

/** SQL that does not depend on the values. Terms with the same form differ in those alone. */
export interface Form {
  /** Names the form within its table. */
  name: string;
  /** What is read of the row. */
  row: string;
  isText?: boolean;
  /** As a column's. */
  cast?(sql: string): string;
  /** What the row's side must equal, where that is not simply the first operand. */
  asked?(operands: readonly string[]): string;
  /** A condition that an index can answer, and that every row meets whose side is among these. */
  narrow?(asked: readonly string[]): string;
  /** What must hold of the two sides, in place of their being equal. */
  test?(row: string, asked: string): string;
}

/** An operand that is null matches a row's side that is null. */
export interface Term {
  form: Form;
  operands: readonly Operand[];
}

/** Extends each way to match with each of these terms. Without any, no way is left. */
export const withAnyOf = (ways: readonly Term[][], terms: readonly Term[]): Term[][] =>
  ways.flatMap((way) => terms.map((term) => [...way, term]));

export function bindOperand(statement: Statement, { value, lowerCase }: Operand): string {
  return lowerCase ? `lower(${statement.bind(value)})` : statement.bind(value);
}

export const askedOf = ({ asked }: Form, operands: readonly string[]): string =>
  asked ? asked(operands) : (operands[0] as string);

/** The term as a plain condition. */
export function render(statement: Statement, { form, operands }: Term): string {
  if (operands.length === 0) return form.row;
  const asked = askedOf(
    form,
    operands.map((operand) => bindOperand(statement, operand)),
  );
  if (form.test) return form.test(form.row, asked);
  return asked === 'null' ? `${form.row} is null` : `${form.row} = ${asked}`;
}
