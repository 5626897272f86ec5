import { fieldsAmong } from '../../language/bind';
import { FieldPath } from '../../language/field-path';
import type { BoundRule } from '../../language/plan';
import { isLarge } from '../../language/remember';
import type { Cursor } from './cursor';
import type { Source } from './source';

export type Reading = ((value: unknown) => unknown) | undefined;

/** The code for a rule's arguments. `see` gives the code for what the rule is shown of another field. */
export function argumentsOf(
  source: Source,
  check: BoundRule,
  at: Cursor,
  see = (path: FieldPath) => otherField(source, path, at, [path.cast, path.summarize]),
): string {
  if (fieldsAmong(check.params).length === 0) return source.constant(check.params);
  const args = (check.params as unknown[]).map((param) =>
    param instanceof FieldPath ? see(param) : source.constant(param),
  );
  return `[${args.join(', ')}]`;
}

/** Another field, after each of the `readings` in turn. */
export const otherField = (source: Source, path: FieldPath, at: Cursor, readings: readonly Reading[]): string =>
  (at.repeats(path) ? readOnce : read)(source, readings, at.read(path));

export const read = (source: Source, readings: readonly Reading[], value: string): string =>
  readings.reduce((code, reading) => (reading ? `${source.constant(reading)}(${code})` : code), value);

/** As `read`, for a value that many items share. The run remembers what came of a large one. */
export function readOnce(source: Source, readings: readonly Reading[], value: string): string {
  if (!readings.some(Boolean)) return value;
  const plain = source.helper('value', `return ${read(source, readings, 'value')};`);
  const once = `return ${source.constant(isLarge)}(value) ? run.once(${plain}, value) : ${plain}(value);`;
  return `${source.helper('run, value', once)}(run, ${value})`;
}
