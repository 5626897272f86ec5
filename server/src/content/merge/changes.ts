import { isIndex, KeyFinder } from '../../language/field-path';
import { rememberingPairs } from '../../language/remember';
import { hasOwn, own, type Fields } from '../../language/values';
import { attributeOf, isLink, type Schema } from '../schema';
import { isHidden } from '../schema/visibility';
import type { Origin } from './entry';
import type { Linked } from './links';
import { same } from './same';

/** What a write does to one value of the entry. */
export interface FieldChange {
  value: unknown;
  /** The write sends it, or the column or link that it is part of. */
  isSent: boolean;
  /** It is not what it was. */
  differs: boolean;
  /** It is in something that the write adds, so it has never been judged, even if it is blank. */
  isNew: boolean;
  /** The entry or component that has it as a key. Absent for an item of a list, and inside a JSON attribute. */
  schema?: Schema;
  /** It is a conditional field that is not shown, or is inside one. */
  hidden: boolean;
  /** It is shown, and was not before. */
  revealed: boolean;
  /** For a relation, a media field or an item of one: what the write makes of its links. */
  linked?: Linked;
}

const holdsValues = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

/** Compares an entry with an earlier state of it, one path at a time. */
export class Changes {
  private readonly finder = new KeyFinder();
  /** A field that the rules of many items read is compared once. */
  private readonly same = rememberingPairs(same);

  constructor(
    private readonly entry: Fields,
    private readonly origins: WeakMap<object, Origin>,
    /** Another version, whose components have other ids and are compared by position. Without it, the stored one. */
    private readonly version?: Fields,
  ) {}

  /** What the write does to the value at a dotted path. */
  of(field: string): FieldChange {
    return this.at(this.keysOf(field));
  }

  /** The keys of a dotted path. One of them may have dots of its own. */
  keysOf(path: string): string[] {
    return this.finder.keysIn(this.entry, path);
  }

  at(keys: readonly string[]): FieldChange {
    let value: unknown = this.entry;
    let before: unknown = this.version ?? this.origins.get(this.entry)?.before;
    let isNew = false;
    let isSent = true;
    let schema: Schema | undefined;
    let [hidden, wasHidden] = [false, false];
    let linked: Linked | undefined;
    let isAtLink = false;
    for (const key of keys) {
      // The fields of a linked entry change with the link, as far as this write goes.
      if (isAtLink && !isIndex(key)) break;
      const origin = holdsValues(value) ? this.origins.get(value) : undefined;
      if (origin?.before && !this.version) {
        // A component is followed by its id, wherever it was moved to.
        before = origin.before;
        isNew = origin.isNew?.(key) === true;
      } else if (holdsValues(value)) {
        isNew ||= !holdsValues(before) || (Array.isArray(value) && !hasOwn(before, key));
      }
      if (origin) isSent = own(origin.sent, key) !== undefined;
      schema = origin?.schema;
      const attribute = schema && attributeOf(schema, key);
      if (attribute) {
        hidden ||= isHidden(attribute, value);
        wasHidden ||= isHidden(attribute, before);
        linked = origin?.links?.get(key);
        isAtLink = isLink(attribute);
      }
      value = own(value, key);
      before = own(before, key);
    }
    // An empty column reads as `null`.
    const isSame = schema ? this.same(value ?? null, before ?? null) : this.same(value, before);
    const differs = !isSame || linked?.changesLocales === true;
    return { value, isSent, differs, isNew, schema, hidden, revealed: wasHidden && !hidden, linked };
  }
}
