/** The record before a write, laid beside the body so that each value is compared with its own earlier one. */
import { isIndex, KeyFinder } from '../language/field-path';
import { through } from '../language/linked';
import type { Change, WriteFacts } from '../language/contexts';
import { remembering, rememberingPairs } from '../language/remember';
import { isObject, own } from '../language/values';
import { idOf, isUnchanged } from '../rules/unchanged';
import { sizeOf } from './size-limits';

type Keys = readonly (string | number)[];

export class History {
  readonly finder = new KeyFinder();
  /** The size of what has been read again, because several items were sent with one id. */
  repeated = 0;
  private known: { record: unknown } | undefined = undefined;
  /** For each earlier list, the place of each item by its id. */
  private places: Map<unknown[], Map<string | undefined, number>> | undefined = undefined;
  /** For each earlier item, the place of the first that was sent with its id, and its size once there is a second. */
  private readonly pairingOf = remembering((): { index?: number; size?: number } => ({}));
  /** An item is paired again for each value below it. */
  private readonly isAlike = rememberingPairs(isUnchanged);
  private kept: { body: unknown; fields: Map<string, boolean> } | undefined = undefined;

  /** `read` gives nothing for a create. */
  constructor(private readonly read: () => unknown) {}

  /** The value of `_previous`. */
  get record(): unknown {
    return (this.known ??= { record: this.read() ?? undefined }).record;
  }

  /** What a content type's host knows of the write. */
  get write(): WriteFacts | undefined {
    return undefined;
  }

  /** The verdict is foreseen for a draft that will be saved first, and is not stored yet. */
  get savesFirst(): boolean {
    return false;
  }

  /** The verdict is on publishing a draft that has been saved by then. */
  get publishesSaved(): boolean {
    return false;
  }

  /** The earlier value of the field that is at `keys` of the body. */
  previousAt(body: unknown, keys: Keys): unknown {
    return this.follow(body, this.record, keys).previous;
  }

  changeAt(body: unknown, keys: Keys): Change {
    const change = this.follow(body, this.record, keys);
    return { ...change, published: change, fallback: undefined, equals: isUnchanged };
  }

  /** Whether the write leaves the field as it is. With `isTyped`, `1` and `true` differ. */
  keeps(body: unknown, keys: Keys, isTyped = false): boolean {
    const { value, previous, isNew, equals } = this.changeAt(body, keys);
    return !isNew && equals(value, previous) && (!isTyped || typeof value === typeof previous);
  }

  /** As `keeps`, for a field that the rules of many items may ask about. */
  keepsOther(body: unknown, keys: Keys): boolean {
    if (!this.kept || this.kept.body !== body) this.kept = { body, fields: new Map() };
    const name = JSON.stringify(keys);
    const isKept = this.kept.fields.get(name) ?? this.keeps(body, keys);
    this.kept.fields.set(name, isKept);
    return isKept;
  }

  /** What an item of a list is known by. */
  protected idOf(item: unknown): string | undefined {
    return idOf(item);
  }

  protected follow(body: unknown, record: unknown, keys: Keys): Pick<Change, 'value' | 'previous' | 'isNew'> {
    // A top-level field that is not sent stays as it is. What a sent one holds replaces all that it held.
    let value = own(body, keys[0] ?? '') === undefined ? record : body;
    let previous = record;
    let isNew = record === undefined;
    for (const [level, key] of keys.entries()) {
      const step = level < keys.length - 1 ? through : own;
      const place =
        Array.isArray(value) && isIndex(String(key)) ? this.placeOf(own(value, key), Number(key), previous) : key;
      isNew ||= place === undefined;
      value = step(value, key);
      previous = place === undefined ? undefined : step(previous, place);
    }
    return { value, previous, isNew };
  }

  /** An item is found by its id. One without is the item at its place, if that has none either or is just like it. */
  private placeOf(item: unknown, index: number, earlier: unknown): number | undefined {
    if (!Array.isArray(earlier)) return undefined;
    const id = isObject(item) ? this.idOf(item) : undefined;
    if (id !== undefined) {
      const places = this.places?.get(earlier) ?? new Map(earlier.map((one, place) => [this.idOf(one), place]));
      (this.places ??= new Map()).set(earlier, places);
      const place = places.get(id);
      if (place !== undefined) {
        const pairing = this.pairingOf(earlier[place]);
        if ((pairing.index ??= index) !== index) this.repeated += pairing.size ??= sizeOf(earlier[place]);
        return place;
      }
    }
    const there: unknown = earlier[index];
    return index < earlier.length && (this.idOf(there) === undefined || this.isAlike(item, there)) ? index : undefined;
  }
}
