import { FieldPath } from '../language/field-path';
import { Mistake } from '../language/problems';
import type { Alternative, FieldInfo } from '../language/rule';
import { builtIn } from './built-in';
import { reasonIn } from './reasons';

/** The rules, then every field that they name. The engine gives the test those fields' values in their place. */
type Params = [Alternative[], ...unknown[]];

const fieldsIn = ({ params }: Alternative): unknown[] =>
  Array.isArray(params) ? params.filter((param) => param instanceof FieldPath) : [];

function alternatives(args: Params): Alternative[] {
  if (args.length === 1) return args[0];
  let next = 1;
  return args[0].map((alternative) => {
    if (fieldsIn(alternative).length === 0) return alternative;
    const params = (alternative.params as unknown[]).map((param) =>
      param instanceof FieldPath ? args[next++] : param,
    );
    return { ...alternative, params };
  });
}

export const anyOf = builtIn<['text+'], Params>({
  description: 'It passes at least one of these rules. A rule with arguments goes in double quotes.',
  usage: 'any_of:email,"digits:4"',
  args: ['text+'],
  reads: ['value', 'context'],
  prepare(written: string[], field: FieldInfo): Params {
    const rules = written.map((text) => {
      const alternative = field.bind(text);
      const { test, async, confirms } = alternative.rule;
      if (!test || async || confirms) throw new Mistake(`"${text}" does not judge a value by itself.`);
      return alternative;
    });
    return [rules, ...rules.flatMap(fieldsIn)];
  },
  alternatives,
  test(value, args, context) {
    for (const { rule, params } of alternatives(args)) {
      if (rule.test?.(value, params, context)) return true;
      // A later alternative that passes would hide the exception.
      if (reasonIn(context)?.thrown) break;
    }
    return false;
  },
  schema([rules]) {
    // A rule that casts passes text too, which its schema leaves out.
    const anyOf = rules.map(({ rule, params }) => (rule.cast ? undefined : rule.schema?.(params)));
    return anyOf.every((schema) => schema !== undefined) ? { anyOf } : undefined;
  },
  approximate: true,
  example(args, draft) {
    const chosen = alternatives(args)[draft.attempt % args[0].length];
    return chosen?.rule.example?.(chosen.params, { ...draft, written: chosen.args });
  },
});
