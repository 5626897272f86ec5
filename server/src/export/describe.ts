import { strictTestOf } from '../engine/strict';
import { SOURCES, TIERS, type Source, type Tier, type UnknownKeys } from '../language/definition';
import { snakeCase } from '../language/names';
import { childrenOf, type Field, type Plan, type Shape } from '../language/plan';
import type { Text } from '../language/rule';
import { impliesType } from '../language/tiers';

export interface RuleDescription {
  /** In snake_case. */
  name: string;
  args: string[];
  message?: Text;
  /** Absent for a rule of `rules`. */
  tier?: Tier;
}

export interface FieldDescription {
  /** Dotted, with `*` for each item. */
  field: string;
  label?: Text;
  /** In the order in which they act. */
  rules: RuleDescription[];
  /** The validator that its value must satisfy. Its fields follow, unless this is where it recurs. */
  reference?: string;
  /** What becomes of the keys that it does not declare, unless they are allowed. */
  unknown?: UnknownKeys;
  /** Its blank text becomes `null`. */
  blank?: 'null';
  /** In a JSON body it must have its JSON type. */
  strict?: true;
  variants?: VariantsDescription;
}

export interface VariantsDescription {
  by: string;
  /** All the fields of a value in each case. */
  cases: Record<string, FieldDescription[]>;
}

/** A validator with its references, inheritance and flags resolved. */
export interface Description extends Partial<Record<Source, FieldDescription[]>> {
  path?: string;
  description?: string;
  message?: Text;
  status: number;
  enforce?: string;
  unknown?: UnknownKeys;
  fields: FieldDescription[];
  variants?: VariantsDescription;
}

export function describe(plan: Plan): Description {
  const { id: path, description, message, status, enforce, body } = plan;
  const { unknown, variants } = settingsOf(body.shape, '', []);
  const fields = fieldsOf(body.shape, '', []);
  const whole: Description = { path, description, message, status, enforce, unknown, fields, variants };
  for (const source of SOURCES) if (plan[source]) whole[source] = fieldsOf(plan[source].shape, '', []);
  // A copy without `undefined`, which shares nothing with the plan.
  return JSON.parse(JSON.stringify(whole)) as Description;
}

function fieldsOf(shape: Shape | undefined, prefix: string, above: readonly Shape[]): FieldDescription[] {
  if (!shape || above.includes(shape)) return [];
  const line = [...above, shape];
  return childrenOf(shape).flatMap((child) => {
    const field = prefix + child.key;
    const own = {
      field,
      label: child.label,
      rules: rulesOf(child),
      reference: child.shape?.reference,
      blank: child.nullsBlank ? ('null' as const) : undefined,
      strict: (child.strict && child.checks.some(({ rule }) => strictTestOf(rule))) || undefined,
    };
    return [{ ...own, ...settingsOf(child.shape, `${field}.`, line) }, ...fieldsOf(child.shape, `${field}.`, line)];
  });
}

function settingsOf(
  shape: Shape | undefined,
  prefix: string,
  above: readonly Shape[],
): Pick<FieldDescription, 'unknown' | 'variants'> {
  if (!shape || above.includes(shape)) return {};
  const { unknown, variants } = shape;
  const cases = [...(variants?.cases ?? [])].map(
    ([name, added]) => [name, fieldsOf(added, prefix, [...above, shape])] as const,
  );
  return {
    unknown: unknown === 'allow' ? undefined : unknown,
    variants: variants && { by: variants.by, cases: Object.fromEntries(cases) },
  };
}

const FLAGS = ['sometimes', 'nullable', 'bail'] as const;

function rulesOf(field: Field): RuleDescription[] {
  const flags = (...names: ('sometimes' | 'nullable' | 'bail' | 'omit')[]): RuleDescription[] =>
    names.filter((name) => field[name]).map((name) => ({ name, args: [] }));
  const { aliases, transforms, exclusions, checks, shape } = field;
  const tierFlags = TIERS.flatMap((tier) =>
    FLAGS.filter((name) => field.tiers?.[tier]?.[name]).map((name) => ({ name, args: [], tier })),
  );
  return [
    ...(aliases.length > 0 ? [{ name: 'alias', args: aliases }] : []),
    ...flags(...FLAGS),
    ...tierFlags,
    ...[...transforms, ...exclusions, ...checks].map(({ name, args, message, tier }) => ({
      name: snakeCase(name),
      args: [...args],
      message,
      tier,
    })),
    ...(shape && impliesType(field) ? [{ name: shape.type, args: [], tier: shape.tier }] : []),
    ...flags('omit'),
  ];
}
