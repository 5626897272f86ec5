/** The stored entry, as the rules about a change and the custom ones are told of it. */
import type { Keys } from '../../engine/context';
import { History } from '../../engine/history';
import { isIndex } from '../../language/field-path';
import type { Change, WriteFacts } from '../../language/contexts';
import { isObject, own, type Fields } from '../../language/values';
import { isEmpty, isUnchanged } from '../../rules/unchanged';
import { attributeOf, defaultOf, hasDrafts, isContent, isLocalized, type Schema } from '../schema';
import { heldIn } from '../schema/components';
import type { ContentType } from '../setup/entry-model';
import type { Write } from '../write';
import type { Entries } from './entry';
import { sameColumn } from './same';
import { StoredSet } from './stored-set';

/** What a write leaves. */
export interface Outcome {
  /** With all of its links. Those that publishing drops are no change of the writer's. */
  draft: Fields;
  entry: Fields;
}

/** JSON is stored as it is sent, so there `1`, `"1"` and `true` are three values. */
const sameJson = (a: unknown, b: unknown): boolean => (isEmpty(a) && isEmpty(b)) || sameColumn(a, b);

export class EntryHistory extends History {
  private readonly live = new Map<string, StoredSet>();
  private rows: Map<Fields, Fields> | undefined = undefined;

  /** `entries` has built the draft. There is no `outcome` yet while the transforms run. */
  constructor(
    private readonly type: ContentType,
    private readonly written: Write,
    private readonly entries: Entries,
    private readonly outcome?: Outcome,
  ) {
    super(() => (written.creates ? undefined : entries.stored(type.schema, written.stored)));
  }

  override get write(): WriteFacts {
    const { schema, behavior } = this.type;
    const { creates, action, locale, ids } = this.written;
    return {
      uid: schema.uid,
      action: creates ? 'create' : action === 'publish' ? action : 'update',
      locale: isLocalized(schema) ? locale : undefined,
      documentId: behavior.documents ? (ids[0] as string | undefined) : undefined,
      previous: this.record as Fields | undefined,
    };
  }

  override get savesFirst(): boolean {
    return this.written.afterSave === true;
  }

  override get publishesSaved(): boolean {
    return this.written.action === 'publish' || this.savesFirst;
  }

  override previousAt(body: unknown, keys: Keys): unknown {
    return super.previousAt(this.outcome?.draft ?? body, keys);
  }

  override changeAt(body: unknown, keys: Keys): Change {
    const { shared, creates } = this.written;
    const draft = this.outcome?.draft ?? body;
    // A new locale has no previous record, yet it overwrites the values that it shares with the other locales.
    const { value, previous, isNew } = this.follow(draft, shared ? this.entryOf(shared) : this.record, keys);
    const schemas = keys.map((_, level) => this.schemaOf(keys.slice(0, level).reduce(own, draft)));
    const schema = schemas[keys.length - 1];
    const fallback = schema && defaultOf(schema, String(keys[keys.length - 1]));
    const isJson = schemas.some((one, level) => one && attributeOf(one, String(keys[level]))?.type === 'json');
    const equals: Change['equals'] = (a, b, reading) =>
      isJson ? sameJson(a, b) : isUnchanged(a, b, reading) && sameColumn(this.jsonIn(a), this.jsonIn(b));
    return {
      value,
      previous,
      equals,
      isNew: isNew || creates !== undefined,
      fallback,
      published: this.sincePublished(keys, { value, previous, equals }),
    };
  }

  /** The keys of the entry whose values the write changes, among those that it sends. */
  changedKeys(data: Fields): string[] {
    const { uploads = {} } = this.written;
    const differs = (key: string): boolean => {
      const { value, previous, equals } = this.changeAt(undefined, [key]);
      return !equals(value, previous);
    };
    const sent = Object.keys(data).filter((key) => data[key] !== undefined && isContent(this.type.schema, key));
    return [...sent.filter(differs), ...Object.keys(uploads).map((path) => path.replace(/\..*/s, ''))];
  }

  /** In a dynamic zone, components of different kinds may have the same id. */
  protected override idOf(item: unknown): string | undefined {
    const origin = isObject(item) ? this.entries.origins.get(item) : undefined;
    return origin?.id === undefined ? undefined : `${origin.schema.uid} ${String(origin.id)}`;
  }

  private schemaOf(item: unknown): Schema | undefined {
    return isObject(item) ? this.entries.origins.get(item)?.schema : undefined;
  }

  /** The values of the `json` attributes in these components. */
  private jsonIn(held: unknown): unknown[] {
    return heldIn(held).flatMap((item) =>
      Object.entries(this.schemaOf(item)?.attributes ?? {}).flatMap(([key, { type }]) => {
        const value = own(item, key);
        return type !== 'json' ? this.jsonIn(value) : isEmpty(value) ? [] : [value];
      }),
    );
  }

  private sincePublished(
    keys: Keys,
    { value, previous, equals }: Pick<Change, 'value' | 'previous' | 'equals'>,
  ): Change['published'] {
    const { published, draft } = this.written;
    if (!hasDrafts(this.type.schema)) return { value, previous };
    // A draft answers only for what it changes.
    if (!published || (draft && equals(value, previous))) return { value, previous: undefined };
    const live = this.entryOf(published);
    if (!keys.some((key) => isIndex(String(key))))
      return { value: keys.reduce(own, this.outcome?.entry), previous: keys.reduce(own, live) };

    // Published components have ids of their own, so an item counts as published if its earlier value is.
    return { value, previous: this.liveValues(live, keys).has(previous) ? previous : undefined };
  }

  /** What the published version has at these keys, in any item of each list. */
  private liveValues(live: Fields, keys: Keys): StoredSet {
    const steps = keys.map((key) => (isIndex(String(key)) ? null : key));
    const name = JSON.stringify(steps);
    const below = (held: unknown[], key: Keys[number] | null): unknown[] =>
      held.flatMap((one) => (key === null ? heldIn(one) : [own(one, key)]));
    const values = this.live.get(name) ?? new StoredSet(steps.reduce(below, [live]));
    this.live.set(name, values);
    return values;
  }

  private entryOf(row: Fields): Fields {
    const entry = this.rows?.get(row) ?? this.entries.stored(this.type.schema, row);
    (this.rows ??= new Map()).set(row, entry);
    return entry;
  }
}
