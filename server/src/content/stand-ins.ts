/**
 * A route's transforms see only what is sent. So where an update leaves out a stored value that picks a case, or that
 * `default` would overwrite, that value stands in while they run, and is taken out again afterwards.
 */
import { without } from '../engine/rewrite';
import { shapesUnder, type Plan } from '../language/plan';
import { own, type Fields } from '../language/values';
import type { Part } from './merge/patch';
import { isColumn, type Attribute } from './schema';
import { attributesOf } from './schema/typing';

/** The attributes that may have to stand in, each with the other keys that it may be sent under. */
export function standInsOf({ body }: Plan, partial: boolean): Map<Attribute, string[]> {
  const standIns = new Map<Attribute, string[]>();
  for (const { fields, variants, typing } of shapesUnder([body])) {
    const filled = fields.filter(({ transforms }) => partial && transforms.some(({ name }) => name === 'default'));
    for (const key of [...filled.map((field) => field.key), ...(variants ? [variants.by] : [])]) {
      const aliases = fields.find((field) => field.key === key)?.aliases ?? [];
      for (const attribute of attributesOf(typing?.child(key)).filter(isColumn)) {
        standIns.set(attribute, [...(standIns.get(attribute) ?? []), ...aliases]);
      }
    }
  }
  return standIns;
}

export class StandIns {
  /** By the stored entry or component, the keys that were taken from it. */
  private readonly added = new Map<Fields | undefined, string[]>();

  constructor(private readonly attributes: ReadonlyMap<Attribute, string[]>) {}

  add(root: Part): Fields {
    return root.edit((part) => {
      const isAbsent = (key: string): boolean => own(part.sent, key) === undefined;
      const keys = Object.entries(part.schema.attributes).flatMap(([key, attribute]) =>
        this.attributes.get(attribute)?.every(isAbsent) && isAbsent(key) && part.keeps(key) ? key : [],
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
