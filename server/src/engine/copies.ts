/** Changes to an object that leave it as it is. Each gives a copy, or the object itself if there is nothing to change. */
import { own, put, type Fields } from '../language/values';

export function withValue(object: Fields, key: string, value: unknown): Fields {
  if (Object.is(own(object, key), value)) return object;
  const copy = { ...object };
  put(copy, key, value);
  return copy;
}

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

/** Many changes below one value. Each object or list on the way to them is copied once. */
export class Edited {
  private readonly copies = new Set<unknown>();

  constructor(public root: unknown) {}

  /** The object at these keys, as a copy that may be changed. */
  holderAt(keys: readonly (string | number)[]): Fields {
    let holder = (this.root = this.copyOf(this.root));
    for (const key of keys) put(holder, key, (holder = this.copyOf(holder[key])));
    return holder;
  }

  private copyOf(holder: unknown): Fields {
    if (this.copies.has(holder)) return holder as Fields;
    const copy = Array.isArray(holder) ? holder.slice() : { ...(holder as Fields) };
    this.copies.add(copy);
    return copy as Fields;
  }
}
