import { childrenOf, shapesIn, type Field, type Shape } from '../language/plan';

/** How one export names shapes, and what it can tell apart. */
export interface Naming {
  /** A valid name, given a dot path and a number from 1 that rises until the name is free. */
  spell(path: string, count: number): string;
  /** A validator takes `unknown` and `cast` from where it is used. This is what the export shows of the two. */
  trait(field: Field, parent: Shape): unknown;
}

/** Names the shapes that an export writes once and refers to: referenced validators, and whatever else recurs. */
export class Definitions {
  /** It grows while it is being written out, as one definition leads to the next. */
  readonly named = new Map<string, Shape>();

  constructor(private readonly naming: Naming) {}

  /** `undefined` for a shape that is written in place. */
  nameOf(shape: Shape): string | undefined {
    if (shape.reference === undefined && !recursUnnamed(shape)) return undefined;
    for (const [name, known] of this.named) {
      if (known === shape || (shape.reference !== undefined && this.alike(known, shape))) return name;
    }
    return this.add(shape.reference ?? 'recursive', shape);
  }

  add(path: string, shape: Shape): string {
    for (let count = 1; ; count++) {
      const name = this.naming.spell(path, count);
      if (this.named.has(name)) continue;
      this.named.set(name, shape);
      return name;
    }
  }

  private alike(a: Shape, b: Shape, assumed = new Map<Shape, Set<Shape>>()): boolean {
    if (a === b || assumed.get(a)?.has(b)) return true;
    if (a.reference !== b.reference || a.type !== b.type) return false;
    assumed.set(a, (assumed.get(a) ?? new Set<Shape>()).add(b));
    const traits = (shape: Shape): string =>
      JSON.stringify(childrenOf(shape).map((field) => this.naming.trait(field, shape)));
    const others = shapesIn(b);
    return (
      traits(a) === traits(b) &&
      shapesIn(a).every((next, index) => others[index] !== undefined && this.alike(next, others[index], assumed))
    );
  }
}

/** Dotted keys laid over a recursive validator can make a cycle on which no shape is one validator's alone. */
function recursUnnamed(shape: Shape): boolean {
  const below = new Set(shapesIn(shape));
  for (const next of below) if (next.reference === undefined) shapesIn(next).forEach((deeper) => below.add(deeper));
  return below.has(shape);
}

/** `ação` as `acao`, for names that must be ASCII. */
export const withoutAccents = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '');
