/** The objects and arrays that `example()` tries for a field with children. */
import { scalarsOf } from '../language/json-schema';
import type { Field, Shape } from '../language/plan';
import type { Quota } from '../language/rule';
import { lengthFor } from './candidates';
import { bodyFields, fieldOf } from './constraints';

/** One place in the body that is being built. */
export interface Slot {
  field: Field;
  key: string;
  /** From the root. */
  keys: string[];
  parent?: Slot;
  /** Differs between the items of an array, so that their values do. */
  offset: number;
  /** The only values that it may have, since it picks its parent's case. */
  fixed?: unknown[];
  /** For an item that `min_of` asks for: its kind, by the key that tells it. */
  kind?: Quota;
  candidates?: Iterator<unknown>;
  value?: unknown;
  children: Map<string, Slot>;
  /** The first slot below it that could not be filled. */
  cause?: Slot;
}

/** An object or an array whose children are still to be filled. */
export class Layout {
  constructor(
    readonly shape: Shape,
    /** How many items it has, or how many keys under `*`. */
    readonly length: number,
    /** The name of the chosen case, by the key that picks it. */
    readonly picks: ReadonlyMap<string, string> = new Map(),
  ) {}
}

const DEEPEST_RECURSION = 2;
const MOST_OF_A_KIND = 1000;

function casesOf(shape: Shape, picks: ReadonlyMap<string, string>, offset: number): Layout[] {
  const { by = '', cases = [] } = shape.variants ?? {};
  const layouts = [...cases].flatMap(([name, added]) => casesOf(added, new Map(picks).set(by, name), 0));
  const first = offset % Math.max(layouts.length, 1);
  return [...layouts.slice(first), ...layouts.slice(0, first), new Layout(shape, shape.each ? 1 : 0, picks)];
}

/** One for each item that a list must have. */
const kindsWanted = ({ checks }: Field): Quota[] =>
  checks
    .filter(({ rule }) => rule.quota === 'min')
    .flatMap(({ params }) => Array<Quota>(Math.min((params as Quota).limit, MOST_OF_A_KIND)).fill(params as Quota));

function objectsOf({ offset, kind: wanted }: Slot, shape: Shape): Layout[] {
  if (!wanted) return casesOf(shape, new Map(), offset);
  const { key, kind } = wanted;
  return casesOf(shape, new Map([[key, kind]]), offset).filter(({ picks }) => picks.get(key) === kind);
}

function arraysOf(slot: Slot, shape: Shape): Layout[] {
  const named = Math.max(0, ...bodyFields(shape).map(({ key }) => Number(key) + 1));
  const lengths = [lengthFor(slot.field, Math.max(named, 1, kindsWanted(slot.field).length)), lengthFor(slot.field, 0)];
  return [...new Set(lengths)].flatMap((length) => (length === undefined ? [] : new Layout(shape, length)));
}

/** Where a validator recurs, the example ends as soon as it may. */
export function layoutsFor(slot: Slot, shape: Shape): unknown[] {
  const layouts = shape.type === 'array' ? arraysOf(slot, shape) : objectsOf(slot, shape);
  if (!slot.parent) return layouts;
  let times = 0;
  for (let above: Slot | undefined = slot.parent; above; above = above.parent) if (above.field.shape === shape) times++;
  if (times === 0) return [...layouts, undefined, null];
  const hollow = layouts.filter(({ length }) => shape.type === 'array' && length === 0);
  return [...hollow, undefined, null, ...(times <= DEEPEST_RECURSION ? layouts : [])];
}

export function childrenOfLayout({ shape, length, picks }: Layout, parent: Slot): Map<string, Slot> {
  const children = new Map<string, Slot>();
  // For an item, or a key that picks a case, that has no rules.
  const bare: Field = { ...parent.field, transforms: [], checks: [], shape: undefined, confirmation: undefined };
  const add = (key: string, field: Field, index = 0): Slot => {
    const pick = picks.get(key);
    const fixed = pick === undefined ? undefined : scalarsOf([pick]);
    const slot = {
      field,
      key,
      keys: [...parent.keys, key],
      parent,
      offset: parent.offset + index,
      fixed,
      children: new Map(),
    };
    children.set(key, slot);
    return slot;
  };

  if (shape.type === 'array') {
    const kinds = kindsWanted(parent.field);
    for (let index = 0; index < length; index++)
      add(String(index), fieldOf(shape, String(index)) ?? shape.each ?? bare, index).kind = kinds[index];
    return children;
  }
  for (const key of picks.keys()) add(key, fieldOf(shape, key) ?? bare);
  for (const field of bodyFields(shape)) {
    if (shape.fields.some(({ confirmation }) => confirmation === field.key)) continue;
    const slot = add(field.key, field);
    // The two are filled together, so a failure of either asks for the next value of both.
    if (field.confirmation) children.set(field.confirmation, slot);
  }
  if (shape.each && length > 0 && !children.has('key')) add('key', shape.each);
  return children;
}
