import { asUpload } from '../../engine/upload';
import type { Field } from '../../language/plan';
import { isHollow, isPlainObject, put, type Fields } from '../../language/values';
import { containerOf, fieldsAt, isCheckbox } from '../expected';
import { leadsToPrototype, leftoverKeys } from './names';

/** From this index on, `qs` makes an object of a list. */
const LONG_LIST = 20;

/** It only orders the rows, so it may be as large as the time by which some forms key a new one. */
const isRowKey = (key: string): boolean => /^(?:0|[1-9]\d*)$/.test(key);

/** Why the values of a form do not make a tree. */
export class Misfit extends Error {
  constructor(readonly reason: 'depth' | 'clash') {
    super(reason);
  }
}

const isContainer = (value: unknown): value is Fields =>
  Array.isArray(value) || (isPlainObject(value) && !isHollow(value) && !asUpload(value));

/** One place in a form's value, which gathers all that names it before it decides whether it is a list. */
export class Branch {
  /** Its key in the value that is built. The items of a list close up. */
  place: string;
  private readonly values: unknown[] = [];
  private readonly children = new Map<string, Branch>();
  /** Its values were sent as a list, even if there is one. */
  private listed = false;
  /** What the parser made of it, unless that left gaps. */
  private parsed: 'list' | 'object' | undefined = undefined;

  constructor(
    private readonly key: string,
    private readonly levelsLeft: number,
  ) {
    this.place = key;
  }

  /** The branches on the way down `keys`. A `[]` within a name is the first item, as it is to `qs`. */
  follow(keys: readonly string[]): Branch[] {
    const way: Branch[] = [];
    for (const key of keys) way.push((way[way.length - 1] ?? this).child(key || '0'));
    return way;
  }

  /** Takes a value, which the parser may have nested in part, that was sent under these further keys. */
  add(keys: readonly string[], value: unknown): void {
    const appends = keys[keys.length - 1] === '';
    const branch = this.follow(appends ? keys.slice(0, -1) : keys).pop() ?? this;
    if (appends) branch.listed = true;
    branch.take(value);
  }

  /** `fields` are the rules for it. `undefined` if it only holds the place of a file. */
  build(fields: readonly Field[]): unknown {
    const { values, children } = this;
    // A hidden `ok=0` before a checkbox is how a form sends one that is not ticked, so a ticked one sends both.
    if (children.size === 0 && values.length > 1 && isCheckbox(fields)) return values[values.length - 1];
    if (children.size === 0) return this.listed || values.length > 1 ? values : values[0];

    const built = (branch: Branch): unknown => branch.build(fieldsAt(fields, branch.key));
    const isIndexed = [...children.keys()].every(isRowKey);
    if (isIndexed && (values.length > 0 || this.isList(fields))) {
      const items = [...children.values()].sort((a, b) => a.key.length - b.key.length || (a.key < b.key ? -1 : 1));
      items.forEach((item, index) => (item.place = String(index)));
      return [...items.map(built), ...values];
    }
    if (values.length > 0) throw new Misfit('clash');

    const object = {};
    for (const [key, branch] of children) {
      const value = built(branch);
      if (value !== undefined) put(object, key, value);
    }
    return object;
  }

  /** Numbers are the indices of a list, or the keys of an object such as `prices[2031]`. */
  private isList(fields: readonly Field[]): boolean {
    const expected = this.parsed === 'list' ? 'list' : containerOf(fields);
    if (expected) return expected === 'list';
    const { size } = this.children;
    const indices = [...this.children.keys()].map(Number);
    const allBelow = (limit: number): boolean => indices.every((index) => index < limit);
    return this.parsed === 'object' ? size >= LONG_LIST && allBelow(size) : allBelow(Math.max(size, LONG_LIST));
  }

  private take(value: unknown): void {
    if (!isContainer(value)) {
      this.values.push(value);
      return;
    }
    // Never counted up to its length: multer makes `a[999999999]` an array that long.
    const keys = Object.keys(value);
    if (!Array.isArray(value)) {
      this.parsed = 'object';
    } else if (keys.length === value.length) {
      this.parsed = 'list';
      this.listed = true;
      if (!value.some(isContainer)) return value.forEach((item) => this.values.push(item));
    }
    for (const key of keys) {
      // Multer keeps `a=1` beside `a[b]=2` under an empty key.
      this.add(key === '' ? [] : leftoverKeys(key), value[key]);
    }
  }

  private child(key: string): Branch {
    if (this.levelsLeft === 0) throw new Misfit('depth');
    const child = this.children.get(key) ?? new Branch(key, this.levelsLeft - 1);
    if (!leadsToPrototype(key, this.key)) this.children.set(key, child);
    return child;
  }
}
