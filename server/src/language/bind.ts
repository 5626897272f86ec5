import { prepareArguments } from './arguments';
import type { WrittenRule } from './definition';
import { FieldPath } from './field-path';
import { snakeCase } from './names';
import type { Outline } from './outline';
import type { BoundRule } from './plan';
import { Mistake, unknownName } from './problems';
import type { Reading } from './read-field';
import type { FieldTraits, Text } from './rule';

/** The traits that all of a field's rules decide together, whichever validators they come from. */
export type SharedTraits = Pick<FieldTraits, 'numeric' | 'conditional'>;

export function sharedTraits(rules: readonly WrittenRule[]): SharedTraits {
  return {
    numeric: rules.some(({ rule }) => rule.type === 'number' || rule.type === 'integer'),
    conditional: rules.some(({ rule }) => rule.flag === 'sometimes' || rule.demands === 'conditionally'),
  };
}

/** Prepares a rule's arguments for one field; `undefined` if they are wrong. */
export function bindRule(
  written: WrittenRule,
  node: Outline,
  shared: SharedTraits,
  { rules, problems }: Reading,
): BoundRule | undefined {
  const named = new Set<string>();
  const traits: FieldTraits = {
    ...shared,
    at: node.at,
    other(name) {
      named.add(name);
      return FieldPath.parse(name, node.at);
    },
    bind(name) {
      const rule = rules.find(name);
      if (!rule) throw unknownName('rule', name, rules.names());
      return { rule, params: prepareArguments(rule, rule.defaults ?? [], traits) };
    },
  };

  try {
    const params = prepareArguments(written.rule, written.args, traits);
    const argumentLabels = written.args.map((arg) => (named.has(arg) ? labelOf(arg, node) : undefined));
    return { ...written, params, argumentLabels };
  } catch (error) {
    // Rules added with Indicative's `extend` throw plain errors.
    const cause =
      error instanceof Mistake ? error : new Mistake(error instanceof Error ? error.message : String(error));
    const example = written.rule.usage ? ` Example: ${written.rule.usage}` : '';
    const message = `Bad arguments for "${snakeCase(written.name)}": ${cause.message}`;
    problems.add(written.spot, new Mistake(cause.suggestion ? message : message + example, cause.suggestion));
    return undefined;
  }
}

function labelOf(name: string, { owner, at }: Outline): Text | undefined {
  const key = /[./]/.test(name) ? name.replace(/^\//, '') : [...at.slice(0, -1), name].join('.');
  return owner.labels.get(key)?.text;
}

/** The other fields that a rule reads. */
export const fieldsReadBy = ({ params }: BoundRule): FieldPath[] =>
  Array.isArray(params) ? params.filter((param): param is FieldPath => param instanceof FieldPath) : [];
