import { fieldsAmong } from '../../language/bind';
import { FieldPath } from '../../language/field-path';
import type { BoundRule } from '../../language/plan';
import type { Cursor } from './cursor';
import type { Source } from './source';

/** The code for a rule's arguments. `see` gives the code for what the rule is shown of another field. */
export function argumentsOf(
  source: Source,
  check: BoundRule,
  at: Cursor,
  see = (path: FieldPath) => typed(source, path, at),
): string {
  if (fieldsAmong(check.params).length === 0) return source.constant(check.params);
  const args = (check.params as unknown[]).map((param) =>
    param instanceof FieldPath ? see(param) : source.constant(param),
  );
  return `[${args.join(', ')}]`;
}

/** Another field, as its type rule sees it. */
export const typed = (source: Source, path: FieldPath, at: Cursor): string =>
  path.cast ? `${source.constant(path.cast)}(${at.read(path)})` : at.read(path);
