import type { Result } from '../result';
import { isLiteral } from './access';
import type { Predicate } from './pass';
import { literal, Source } from './source';

type Judge<Context> = (value: unknown, context?: Context) => Result;

interface Ways<Context> {
  /** It is asked for at the first call. */
  predicate(): Predicate;
  /** For an object literal without a context, which needs no reading. */
  plain: Judge<Context>;
  other: Judge<Context>;
}

let entries = 0;

/**
 * Makes a validator's `validateSync`. Each has code of its own, and so calls only one predicate, which V8 can inline, and sees
 * only the few layouts of that validator's bodies.
 */
export function generateEntry<Context>({ predicate, plain, other }: Ways<Context>): Judge<Context> {
  const source = new Source();
  source.declare(`var allows = (value) => (allows = ${source.constant(predicate)}())(value);`);
  // V8 would share one function among equal texts.
  return source.evaluate(`function validateSync(value, context) {
${literal(String(entries++))};
if (allows(value)) return { valid: true, value };
if (context === undefined && ${isLiteral(source, 'value')}) return ${source.constant(plain)}(value);
return ${source.constant(other)}(value, context);
}`);
}
