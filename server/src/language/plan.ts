/**
 * A validator with its references, inheritance and route flags resolved: what the engine compiles, and what
 * descriptions and schemas are drawn from. Fields and shapes form a graph, with a cycle where a validator is recursive.
 */
import { PARTS, type Action, type Part, type Tier, type UnknownKeys, type WrittenRule } from './definition';
import type { FieldPath } from './field-path';
import type { Spot } from './problems';
import type { Text } from './contexts';
import { isUnion } from './unions';
import type { Typing } from './typing';

export interface BoundRule extends WrittenRule {
  /** What `prepare` made of the arguments. A `FieldPath` in an array stands for that field's value. */
  params: unknown;
  /** The fields that a custom rule declares that it reads. */
  paths?: FieldPath[];
  /** The label of each argument that names a labelled field. */
  argumentLabels: readonly (Text | undefined)[];
  /** It comes from a `*` beside this key, which covers only the keys that exist. */
  ifPresent?: boolean;
  /** For an exclusion in a partial update: a top-level field that is not sent has a value that is not known. */
  ifOtherSent?: boolean;
  /** Nobody wrote it: it is the type that the host gives the field. It fails only a value that passed the rest. */
  implied?: boolean;
  /** Absent for a rule of `rules`. */
  tier?: Tier;
}

/** What steers the checks of one tier on one field. */
export interface Flags {
  sometimes: boolean;
  nullable: boolean;
  bail: boolean;
}

/** What the condition of a block depends on. */
export interface Trigger {
  /** The fields that it reads, each by its keys from the root of its validator, up to any `*`. */
  paths: string[][];
  readsPrevious: boolean;
}

/** Where a field stands, as far as that changes when its failures count and where they are reported. */
export interface Standing {
  /** The conditions of the blocks that it is in. */
  when?: readonly Trigger[];
  /** It is in a condition. */
  inCondition?: boolean;
  /** It is in a linked entry, this many keys below the first link. */
  belowLink?: number;
  /** It is `_previous` or `_ctx`, or is in one. */
  outside?: 'previous' | 'context';
}

/** Its own flags are those of `rules`. */
export interface Field extends Flags, Standing {
  /** Its key in its parent; `*` for each item. */
  key: string;
  spot: Spot;
  label?: Text;
  transforms: BoundRule[];
  /** In the order written: those of `rules`, then of `publish`, then of `warn`. */
  checks: BoundRule[];
  /** While one of these holds, it is taken out of the value and has no rules. */
  exclusions: readonly BoundRule[];
  /** Other keys that it may arrive under. */
  aliases: string[];
  /** The flags of each other tier that has rules on it. */
  tiers?: Partial<Record<Tier, Flags>>;
  omit: boolean;
  /** The output holds its cast value. */
  cast: boolean;
  /** Outside a form, its numbers and booleans must have their JSON type. */
  strict: boolean;
  /** Blank text that its transforms leave becomes `null`. */
  nullsBlank: boolean;
  /** The key of the sibling that must repeat it. */
  confirmation?: string;
  /** It is `_ctx` or `_previous`: read from the request's context, and not from the body. */
  fromContext: boolean;
  /** Its presence rules hold in drafts too. */
  always?: boolean;
  /** Its other rules count only if the write changes it, or what they read. */
  onChange?: boolean;
  /** What the host's schema says of it. */
  typing?: Typing;
  /** Its children. */
  shape?: Shape;
  /** It is a link, and these are the fields of its target. */
  linked?: Shape;
}

export interface Shape {
  type: 'object' | 'array';
  /** Set if `rules` has no field in it: the tier in which a value of another type, or an unknown key, fails. */
  tier?: Tier;
  /** It is an array's, and `any_of` allows an object too, whose values are then the items. */
  orObject?: boolean;
  /** The children with a key or an index, in order. */
  fields: Field[];
  /** Every other item. */
  each?: Field;
  unknown: UnknownKeys;
  /** Set if blank text becomes `null` under the keys that have no rules: the keys that are spared. */
  nullsBlankExcept?: ReadonlySet<string>;
  /** The keys that `unknown` leaves alone. */
  known: Set<string>;
  /** A value with a matching case has that shape instead, which includes this one. */
  variants?: { by: string; cases: Map<string, Shape>; tier?: Tier };
  /** The `when` blocks, which are checked after its fields. */
  blocks?: Block[];
  typing?: Typing;
  /** The dot path of the validator that alone declares it. */
  reference?: string;
}

/** Further checks on the value of a shape, which apply while the value meets a condition, or with `unless` while it does not. */
export interface Block {
  condition: Shape;
  unless: boolean;
  shape: Shape;
  trigger: Trigger;
  /** It is at the root of a partial update, which need not send the fields of the condition. */
  partial?: boolean;
}

export interface Plan extends Partial<Record<Part, Field>> {
  id?: string;
  spot: Spot;
  description?: string;
  message?: Text;
  status: number;
  /** Absent where it refuses. */
  mode?: 'report';
  enforce?: string;
  /** Its rules also hold when what an entry links to changes. */
  protect?: true;
  /** What a stored entry has to meet, as the body of a plan would. */
  allow?: Partial<Record<Action, Field | false>>;
  body: Field;
}

/** How a route or a caller relaxes a validator. */
export interface VariantFlags {
  /** Drop `required`, in nested validators too. */
  ignoreRequired?: boolean;
  /** Drop `required_when`. */
  ignoreRequiredWhen?: boolean;
  /** Drop `required_if`. */
  ignoreRequiredIf?: boolean;
  /** A top-level field may be absent, but a required one may not be blank. */
  partial?: boolean;
}

export interface Variant extends VariantFlags {
  /** Drops more rules, from every part. Pass the same function each time, since validators are cached by it. */
  without?(rule: WrittenRule): boolean;
  /** What the host's schema says of the body. An enforced validator has that of its content type. */
  typing?: Typing;
  /** The host's own query keys, which `unknown` leaves alone at any depth. */
  hostQueryKeys?: readonly string[];
  /** Removes the `_confirmation` key of a `confirmed` field from the output. */
  dropConfirmations?: boolean;
}

export const childrenOf = (shape: Shape): Field[] => (shape.each ? [...shape.fields, shape.each] : shape.fields);

/** The shapes one step from this one: its children's, its cases and its blocks. */
export function shapesIn(shape: Shape): Shape[] {
  const shapes: Shape[] = [];
  for (const field of childrenOf(shape)) {
    const below = field.shape ?? field.linked;
    if (below) shapes.push(below);
  }
  shape.variants?.cases.forEach((added) => shapes.push(added));
  shape.blocks?.forEach((block) => shapes.push(block.condition, block.shape));
  return shapes;
}

/** The shape, and those of its blocks and their conditions, which are all about one value. */
export const withBlocks = (shape: Shape): Shape[] =>
  [shape].concat(...(shape.blocks ?? []).flatMap((block) => [block.condition, block.shape]).map(withBlocks));

export const withCases = (shape: Shape): Shape[] =>
  [shape].concat(...[...(shape.variants?.cases.values() ?? [])].map(withCases));

/** The same `variants`, with each case changed. */
export const mapCases = ({ variants }: Shape, change: (added: Shape) => Shape): Shape['variants'] =>
  variants && { ...variants, cases: new Map([...variants.cases].map(([name, added]) => [name, change(added)])) };

/** Every shape at or below these fields, once. */
export function shapesUnder(roots: readonly Field[]): Set<Shape> {
  const shapes = new Set(roots.flatMap((root) => root.shape ?? root.linked ?? []));
  for (const shape of shapes) shapesIn(shape).forEach((next) => shapes.add(next));
  return shapes;
}

export const rootsOf = (plan: Plan): Field[] => PARTS.flatMap((part) => plan[part] ?? []);

/** The conditions of `allow`. */
export const conditionsOf = ({ allow = {} }: Plan): Field[] => Object.values(allow).flatMap((one) => one || []);

/** Every field below these, once. */
export const fieldsUnder = (roots: readonly Field[]): Field[] => [...shapesUnder(roots)].flatMap(childrenOf);

const knownChecks = new WeakMap<Plan, BoundRule[]>();

/** Every rule that judges a value in this plan. */
export function checksOf(plan: Plan): readonly BoundRule[] {
  let checks = knownChecks.get(plan);
  if (!checks) {
    knownChecks.set(plan, (checks = []));
    for (const shape of shapesUnder(rootsOf(plan))) for (const field of childrenOf(shape)) checks.push(...field.checks);
  }
  return checks;
}

/** Only a list will do. Neither `warn` nor an `any_of`, which takes other values too, asks that. */
export const expectsList = ({ shape, checks }: Field): boolean =>
  (shape?.type === 'array' && shape.tier !== 'warn' && !checks.some(isUnion)) ||
  checks.some(({ rule, tier }) => rule.type === 'array' && tier !== 'warn');

export const expectsObject = ({ shape, checks }: Field): boolean =>
  shape?.type === 'object' || checks.some(({ rule }) => rule.type === 'object');

export const hasTransforms = (field: Field): boolean =>
  field.transforms.length > 0 || field.aliases.length > 0 || field.nullsBlank;

/** Whether `key` is among the known keys of this field's value. */
export const knowsKey = ({ shape }: Field, key: string): boolean => shape?.known.has(key) ?? false;

/** Keys such as `_previous.id` are about the body where no previous record is known, so that a body may have that key. */
export const mayBeSent = ({ fromContext, outside, when, inCondition }: Field): boolean =>
  fromContext && outside === 'previous' && !when && !inCondition;
