/** The entry as an editor sees it, which is what the rules judge. */
import { randomBytes } from 'crypto';
import { isObject, own, put, type Fields } from '../language/values';
import type { Links } from './links';
import { listOf, type Part } from './part';
import { asJson, isSentBack } from './same';
import {
  attributeOf,
  COMPONENT_HANDLES,
  componentOf,
  defaultOf,
  holdsComponents,
  isLink,
  isList,
  type Attribute,
  type Components,
  type Schema,
} from './schema';

/** Stands for a stored password, so that no rule is shown a hash. No client can send it. */
export const STORED_PASSWORD = randomBytes(16).toString('hex');

/** What is known of an entry or a component, beyond its values. */
export interface Origin {
  schema: Schema;
  /** For one that the write sends: its values without the write, which for a new key is the schema's default. */
  before?: Fields;
  isNew?(key: string): boolean;
}

/** Builds the entries of one write. An empty column, relation or list is absent, or `null` if the write emptied it. */
export class Entries {
  readonly origins = new WeakMap<object, Origin>();

  constructor(
    private readonly components: Components,
    private readonly links: Links,
  ) {}

  stored(schema: Schema, row: Fields = {}): Fields {
    const entry = this.start({ schema });
    for (const [key, value] of Object.entries(row)) {
      if (!this.isHandle(schema, key)) set(entry, key, this.storedValue(attributeOf(schema, key), value));
    }
    return entry;
  }

  async after(part: Part): Promise<Fields> {
    const { schema, sent, previous = {} } = part;
    const before = this.stored(schema, previous);
    const entry = this.start({ schema, before, isNew: (key) => own(previous, key) === undefined });
    for (const key of new Set([...Object.keys(schema.attributes), ...Object.keys(sent), ...Object.keys(previous)])) {
      if (this.isHandle(schema, key)) continue;
      if (own(previous, key) === undefined) set(before, key, defaultOf(schema, key));
      set(entry, key, await this.value(part, key, own(before, key)));
    }
    return entry;
  }

  /** Puts each upload in its media field. Strapi links none that has no such field. */
  addUploads(entry: Fields, uploads: Fields): void {
    for (const [path, files] of Object.entries(uploads)) {
      const keys = path.split('.');
      const key = keys.pop() as string;
      const holder = keys.reduce<unknown>(own, entry);
      const origin = isObject(holder) ? this.origins.get(holder) : undefined;
      const attribute = origin && attributeOf(origin.schema, key);
      if (attribute?.type !== 'media') continue;
      put(holder as Fields, key, isList(attribute) ? [...listOf(own(holder, key)), ...listOf(files)] : files);
    }
  }

  private start(origin: Origin): Fields {
    const entry = {};
    this.origins.set(entry, origin);
    return entry;
  }

  private isHandle(schema: Schema, key: string): boolean {
    return schema.uid in this.components && COMPONENT_HANDLES.includes(key);
  }

  private storedValue(attribute: Attribute | undefined, value: unknown): unknown {
    if (!attribute || value === null || value === undefined) return value ?? undefined;
    if (attribute.type === 'password') return STORED_PASSWORD;
    if (isLink(attribute)) return this.links.stored(attribute, value);
    if (!holdsComponents(attribute)) return value;
    const items = listOf(value).flatMap((item) => {
      const schema = componentOf(attribute, item, this.components);
      return schema ? [this.stored(schema, item as Fields)] : [];
    });
    return isList(attribute) && items.length > 0 ? items : items[0];
  }

  private async value(part: Part, key: string, before: unknown): Promise<unknown> {
    const attribute = attributeOf(part.schema, key);
    const sent = own(part.sent, key);
    const stored = own(part.previous, key);
    const kept = part.keeps(key) ? stored : undefined;
    if (sent === undefined) {
      return part.keeps(key) ? this.storedValue(attribute, kept) : defaultOf(part.schema, key);
    }
    if (!attribute) return sent;

    if (isLink(attribute) || holdsComponents(attribute)) {
      const value = await (isLink(attribute)
        ? this.links.after(attribute, kept, sent)
        : this.sentComponents(part, key, attribute));
      return value ?? (before === undefined ? undefined : null);
    }
    const isAsStored = stored !== undefined && isSentBack(attribute, sent, stored);
    return isAsStored ? before : asJson(attribute, sent);
  }

  private async sentComponents(part: Part, key: string, attribute: Attribute): Promise<unknown> {
    const sent = own(part.sent, key);
    // What has the wrong form stays as it is, for the rules or Strapi to refuse.
    if (sent === null || Array.isArray(sent) !== isList(attribute)) return sent;
    const items = [];
    for (const [index, child] of part.partsAt(key).entries()) {
      items.push(child ? await this.after(child) : listOf(sent)[index]);
    }
    return isList(attribute) && items.length > 0 ? items : items[0];
  }
}

function set(entry: Fields, key: string, value: unknown): void {
  if (value !== undefined) put(entry, key, value);
}
