import { childrenOf, shapesIn, shapesUnder, type Field, type Shape } from '../language/plan';
import { isObject, own, put, scalarText, type Fields } from '../language/values';

/** Where a walk is: the keys from the root, and the value that holds the current one. */
export interface Position {
  keys: (string | number)[];
  parent: unknown;
}

/** One kind of change to a value. Each step returns what it was given unless it has something to change. */
export interface Change {
  value(field: Field, value: unknown, position: Position): unknown;
  /** Before the object's fields are visited. */
  enter?(shape: Shape, object: Fields, position: Position): Fields;
  /** After them. */
  leave?(shape: Shape, object: Fields): Fields;
  /** The value that picks a case when the object lacks it, as a partial update may. */
  standIn?(keys: Position['keys']): unknown;
}

/** A copy without some keys, or the object itself if it has none of them. */
export function without(object: Fields, drops: (key: string) => boolean): Fields {
  const keys = Object.keys(object);
  if (!keys.some(drops)) return object;
  const copy: Fields = {};
  for (const key of keys) {
    if (drops(key)) continue;
    // Assigning is several times faster, but would run the setter of `__proto__`.
    if (key in Object.prototype) put(copy, key, object[key]);
    else copy[key] = object[key];
  }
  return copy;
}

/** The shapes in or below which `concerns` holds for some field. A walk need not enter any other. */
export function shapesConcerned(root: Field, concerns: (field: Field, parent: Shape) => boolean): Set<Shape> {
  const all = [...shapesUnder([root])];
  const concerned = new Set(all.filter((shape) => childrenOf(shape).some((field) => concerns(field, shape))));
  for (let size = 0; size < concerned.size;) {
    size = concerned.size;
    for (const shape of all) if (shapesIn(shape).some((next) => concerned.has(next))) concerned.add(shape);
  }
  return concerned;
}

/** Applies a change along a plan. It copies only the objects and arrays on the way to something that changed. */
export class Rewriter {
  private readonly keys: Position['keys'] = [];

  constructor(
    private readonly change: Change,
    private readonly shapes: ReadonlySet<Shape>,
    private readonly deepest: number,
  ) {}

  inside({ shape }: Field, value: unknown): unknown {
    // What lies deeper than the limit is refused by the check that follows.
    if (!shape || !this.shapes.has(shape) || this.keys.length >= this.deepest) return value;
    if (shape.type === 'array')
      return Array.isArray(value) || (shape.orObject && isObject(value)) ? this.children(shape, value) : value;
    if (!isObject(value)) return value;

    const chosen = this.choose(shape, value);
    const changed = this.children(chosen, this.enter(chosen, value));
    return this.change.leave?.(chosen, changed) ?? changed;
  }

  private enter(shape: Shape, object: Fields): Fields {
    return this.change.enter?.(shape, object, { keys: this.keys, parent: object }) ?? object;
  }

  /** The case is picked by the changed value, since that is the one that the check will see. */
  private choose(shape: Shape, object: Fields): Shape {
    if (!shape.variants) return shape;
    const { by, cases } = shape.variants;
    const field = shape.fields.find(({ key }) => key === by);
    const given = field ? this.child(field, this.enter(shape, object), by) : own(object, by);
    const text = scalarText(given === undefined ? this.change.standIn?.([...this.keys, by]) : given);
    const chosen = text === undefined ? undefined : cases.get(text);
    return chosen ? this.choose(chosen, object) : shape;
  }

  private children<Holder extends Fields | unknown[]>({ fields, each }: Shape, holder: Holder): Holder {
    let result = holder;
    for (const field of fields) if (!field.fromContext) result = this.visit(field, field.key, holder, result);
    if (!each) return result;
    const named = new Set(fields.flatMap((field) => (field.fromContext ? [] : field.key)));
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      if (named.size === 0 || !named.has(String(key))) result = this.visit(each, key, holder, result);
    }
    return result;
  }

  /** `result` is `holder`, or the copy of it that an earlier change made. */
  private visit<Holder extends Fields | unknown[]>(
    field: Field,
    key: string | number,
    holder: Holder,
    result: Holder,
  ): Holder {
    const changed = this.child(field, result, key);
    if (Object.is(changed, own(holder, key))) return result;
    const copy = result !== holder ? result : ((Array.isArray(holder) ? holder.slice() : { ...holder }) as Holder);
    if (key === '__proto__') put(copy, key, changed);
    else (copy as Fields)[key] = changed;
    return copy;
  }

  private child(field: Field, parent: unknown, key: string | number): unknown {
    const { keys } = this;
    keys.push(key);
    const changed = this.inside(field, this.change.value(field, own(parent, key), { keys, parent }));
    keys.pop();
    return changed;
  }
}
