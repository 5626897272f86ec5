import { strictTestOf } from '../engine/strict';
import { SOURCES, TIERS, type Action, type Source, type Tier, type UnknownKeys } from '../language/definition';
import { snakeCase } from '../language/names';
import { childrenOf, type Field, type Plan, type Shape } from '../language/plan';
import type { Text } from '../language/contexts';
import type { Flag } from '../language/rule';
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
  when?: BlockDescription[];
}

/** A block of `when`. It has either `if` or `unless`. */
export interface BlockDescription {
  if?: FieldDescription[];
  unless?: FieldDescription[];
  fields: FieldDescription[];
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
  /** Absent where it refuses. */
  mode?: 'report';
  enforce?: string;
  protect?: true;
  unknown?: UnknownKeys;
  fields: FieldDescription[];
  variants?: VariantsDescription;
  when?: BlockDescription[];
  allow?: Partial<Record<Action, FieldDescription[] | false>>;
}

export function describe(plan: Plan): Description {
  const { id: path, description, message, status, mode, enforce, protect, body } = plan;
  const { unknown, variants, when } = settingsOf(body.shape, '', []);
  const fields = fieldsOf(body.shape, '', []);
  const whole: Description = {
    path,
    description,
    message,
    status,
    mode,
    enforce,
    protect,
    unknown,
    fields,
    variants,
    when,
  };
  const conditions = Object.entries(plan.allow ?? {}).map(
    ([action, one]) => [action, one && fieldsOf(one.shape, '', [])] as const,
  );
  if (plan.allow) whole.allow = Object.fromEntries(conditions);
  for (const source of SOURCES) if (plan[source]) whole[source] = fieldsOf(plan[source].shape, '', []);
  // A copy without `undefined`, which shares nothing with the plan.
  return JSON.parse(JSON.stringify(whole)) as Description;
}

export const describeShape = (shape: Shape): Pick<Description, 'fields' | 'when'> => ({
  fields: fieldsOf(shape, '', []),
  when: settingsOf(shape, '', []).when,
});

/** What is said of the field itself, whose dotted path is `path`, and not of its children. */
export const describeField = (field: Field, path: string): FieldDescription => ({
  field: path,
  label: field.label,
  rules: rulesOf(field),
  reference: field.shape?.reference,
  blank: field.nullsBlank ? 'null' : undefined,
  strict: (field.strict && field.checks.some(({ rule }) => strictTestOf(rule))) || undefined,
});

function fieldsOf(shape: Shape | undefined, prefix: string, above: readonly Shape[]): FieldDescription[] {
  if (!shape || above.includes(shape)) return [];
  const line = [...above, shape];
  return childrenOf(shape).flatMap((child) => {
    const field = prefix + child.key;
    const own = describeField(child, field);
    const below = child.shape ?? child.linked;
    return [{ ...own, ...settingsOf(below, `${field}.`, line) }, ...fieldsOf(below, `${field}.`, line)];
  });
}

function settingsOf(
  shape: Shape | undefined,
  prefix: string,
  above: readonly Shape[],
): Pick<FieldDescription, 'unknown' | 'variants' | 'when'> {
  if (!shape || above.includes(shape)) return {};
  const { unknown, variants } = shape;
  const cases = [...(variants?.cases ?? [])].map(
    ([name, added]) => [name, fieldsOf(added, prefix, [...above, shape])] as const,
  );
  return {
    unknown: unknown === 'allow' ? undefined : unknown,
    variants: variants && { by: variants.by, cases: Object.fromEntries(cases) },
    when: shape.blocks?.map((block) => ({
      [block.unless ? 'unless' : 'if']: fieldsOf(block.condition, prefix, [...above, shape]),
      fields: fieldsOf(block.shape, prefix, [...above, shape]),
    })),
  };
}

const FLAGS = ['sometimes', 'nullable', 'bail'] as const;

function rulesOf(field: Field): RuleDescription[] {
  const flags = (...names: Exclude<Flag, 'alias'>[]): RuleDescription[] =>
    names.filter((name) => field[name]).map((name) => ({ name: snakeCase(name), args: [] }));
  const { aliases, transforms, exclusions, shape } = field;
  // A block is described by what it adds, and a condition by what is written in it.
  const checks = field.checks.filter(({ implied }) => !implied || !(field.when ?? field.inCondition));
  const tierFlags = TIERS.flatMap((tier) =>
    FLAGS.filter((name) => field.tiers?.[tier]?.[name]).map((name) => ({ name, args: [], tier })),
  );
  return [
    ...(aliases.length > 0 ? [{ name: 'alias', args: aliases }] : []),
    ...flags(...FLAGS, 'always', 'onChange'),
    ...tierFlags,
    ...[...transforms, ...exclusions, ...checks].map(({ name, args, message, tier }) => ({
      name: snakeCase(name),
      args: [...args],
      message,
      tier,
    })),
    ...(shape && impliesType(field) && !field.inCondition ? [{ name: shape.type, args: [], tier: shape.tier }] : []),
    ...flags('omit'),
  ];
}
