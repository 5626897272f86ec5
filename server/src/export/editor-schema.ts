/** Editors complete and explain rules from `config/validators.schema.json`. It is in draft 7, which all of them read. */
import type { JsonSchema } from '../language/json-schema';
import { snakeCase } from '../language/names';
import { BUILT_IN } from '../rules';

const ref = (name: string): JsonSchema => ({ $ref: `#/definitions/${name}` });

/** The two definitions of that file which list the rules. */
export function ruleDefinitions(): Record<'field' | 'rule', JsonSchema> {
  const patterns: { pattern: string; description?: string }[] = [];
  const forms = new Map<string, string | undefined>();
  for (const [camel, { description, usage, args = [], defaults }] of [...BUILT_IN].sort(([a], [b]) =>
    a < b ? -1 : 1,
  )) {
    const name = snakeCase(camel);
    patterns.push({ pattern: `^${name === camel ? name : `(${name}|${camel})`}([:|]|$)`, description });
    if (defaults || args.every((spec) => /[?*]$/.test(spec))) forms.set(name, description);
    if (usage) forms.set(usage, description);
  }
  const ruleToMessage: JsonSchema = {
    type: 'object',
    // Editors complete keys from `properties`, and explain those with other arguments from the patterns.
    properties: Object.fromEntries([...forms].map(([form, description]) => [form, { description }])),
    // In draft 7 a `$ref` hides the keywords beside it.
    patternProperties: Object.fromEntries(
      patterns.map(({ pattern, description }) => [pattern, { description, allOf: [ref('ruleMessage')] }]),
    ),
    additionalProperties: ref('ruleMessage'),
  };
  const completions = { enum: [...forms.keys()], enumDescriptions: [...forms.values()] };
  return {
    field: { anyOf: [ref('rule'), { type: 'array', items: ref('rule') }, ruleToMessage] },
    // Any other string is a custom rule or a reference, which only `check` can tell from a misspelling.
    rule: { type: 'string', anyOf: [...patterns, completions, { type: 'string' }] },
  };
}
