/**
 * A route's transforms see only what is sent. So where an update leaves out a stored value that picks a case, or that
 * `default` would overwrite, that value stands in while they run, and is taken out again afterwards.
 */
import { without } from '../engine/rewrite';
import { shapesUnder, type Plan } from '../language/plan';
import { own, type Fields } from '../language/values';
import type { Part } from './part';
import { isColumn, type Attribute } from './schema';
import { attributesOf } from './typing';

export function standInsOf({ body }: Plan, partial: boolean): Set<Attribute> {
  const typings = [...shapesUnder([body])].flatMap(({ fields, variants, typing }) => [
    variants && typing?.child(variants.by),
    ...fields.map((field) =>
      partial && field.transforms.some(({ name }) => name === 'default') ? field.typing : undefined,
    ),
  ]);
  return new Set(typings.flatMap(attributesOf).filter(isColumn));
}

export class StandIns {
  /** By the stored entry or component, the keys that were taken from it. */
  private readonly added = new Map<Fields | undefined, string[]>();

  constructor(private readonly attributes: ReadonlySet<Attribute>) {}

  add(root: Part): Fields {
    return root.edit((part) => {
      const keys = Object.entries(part.schema.attributes).flatMap(([key, attribute]) =>
        this.attributes.has(attribute) && own(part.sent, key) === undefined && part.keeps(key) ? key : [],
      );
      if (keys.length === 0) return part.sent;
      this.added.set(part.previous, keys);
      return { ...part.sent, ...Object.fromEntries(keys.map((key) => [key, own(part.previous, key)])) };
    });
  }

  remove(root: Part): Fields {
    if (this.added.size === 0) return root.sent;
    return root.edit(({ sent, previous }) => without(sent, (key) => this.added.get(previous)?.includes(key) === true));
  }
}
