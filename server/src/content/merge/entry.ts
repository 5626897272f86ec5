/** The entry as an editor sees it, which is what the rules judge. */
import { randomBytes } from 'crypto';
import { isHollow, isObject, own, put, type Fields } from '../../language/values';
import { asJson, asStored, isSentBack, type Storage } from './columns';
import type { Links } from './links';
import { heldIn, type Part } from './patch';
import {
  attributeOf,
  COMPONENT_HANDLES,
  componentOf,
  defaultOf,
  holdsComponents,
  isColumn,
  isLink,
  isList,
  type Attribute,
  type Components,
  type Schema,
} from '../schema';
import type { Views } from '../setup/views';

/** Stands for a stored password, so that no rule is shown a hash. No client can send it. */
export const STORED_PASSWORD = randomBytes(16).toString('hex');

/** What is known of an entry or a component, beyond its values. */
export interface Origin {
  schema: Schema;
  /** For one that the write sends: its values without the write, which for a new key is the schema's default. */
  before?: Fields;
  sent?: Fields;
  isNew?(key: string): boolean;
  /** By key, the links whose targets are not published. */
  unpublished?: Map<string, unknown[]>;
}

/** How one validator sees entries. */
export interface Sight {
  components: Components;
  storage: Storage;
  views: Views;
  /** Whether any rule can tell what this key holds. */
  sees(key: string, attribute?: Attribute): boolean;
  /** The rules judge a request, so whatever is sent is there, even if it changes nothing. */
  literal: boolean;
}

/** Builds the entries of one write. An empty column, relation or list is absent, or `null` if the write emptied it. */
export class Entries {
  readonly origins = new WeakMap<object, Origin>();

  constructor(
    private readonly sight: Sight,
    private readonly links: Links,
  ) {}

  stored(schema: Schema, row: Fields = {}): Fields {
    const entry = this.start({ schema });
    for (const [key, value] of Object.entries(row)) {
      if (!this.isHandle(schema, key)) set(entry, key, this.storedValue(key, attributeOf(schema, key), value));
    }
    return entry;
  }

  async after(part: Part): Promise<Fields> {
    const { schema, sent, previous = {} } = part;
    const before = this.stored(schema, previous);
    const origin = {
      schema,
      before,
      sent,
      isNew: (key: string) => own(previous, key) === undefined,
      unpublished: new Map(),
    };
    const entry = this.start(origin);
    for (const key of new Set([...Object.keys(schema.attributes), ...Object.keys(sent), ...Object.keys(previous)])) {
      if (this.isHandle(schema, key)) continue;
      const attribute = attributeOf(schema, key);
      if (own(previous, key) === undefined) set(before, key, this.defaultOf(schema, key));
      // Most keys are columns, for which a promise would cost more than the value.
      const isPlain = !attribute || isColumn(attribute) || !this.sight.sees(key, attribute);
      set(entry, key, isPlain ? this.column(part, key, before) : await this.linked(part, key, attribute, origin));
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
      put(holder as Fields, key, isList(attribute) ? [...heldIn(own(holder, key)), ...heldIn(files)] : files);
    }
  }

  private start(origin: Origin): Fields {
    const entry = {};
    this.origins.set(entry, origin);
    return entry;
  }

  private isHandle(schema: Schema, key: string): boolean {
    const { components, literal, sees } = this.sight;
    return schema.uid in components && COMPONENT_HANDLES.includes(key) && !(literal && sees(key));
  }

  private defaultOf(schema: Schema, key: string): unknown {
    const fallback = defaultOf(schema, key);
    return fallback && asStored(attributeOf(schema, key) as Attribute, fallback, this.sight.storage);
  }

  private storedValue(key: string, attribute: Attribute | undefined, value: unknown): unknown {
    if (!attribute || value === null || value === undefined) return value ?? undefined;
    if (attribute.type === 'password') return STORED_PASSWORD;
    if (isNoBlocks(attribute, value)) return undefined;
    if (attribute.type === 'timestamp') return asStored(attribute, value);
    if (isLink(attribute)) return this.links.stored(attribute, this.sight.views.of(key, attribute), value);
    if (!holdsComponents(attribute)) return value;
    const items = heldIn(value).flatMap((item) => {
      const schema = componentOf(attribute, item, this.sight.components);
      return schema ? [this.stored(schema, item as Fields)] : [];
    });
    return isList(attribute) && items.length > 0 ? items : items[0];
  }

  private column(part: Part, key: string, before: Fields): unknown {
    const { views, literal, storage } = this.sight;
    const attribute = attributeOf(part.schema, key);
    const sent = own(part.sent, key);
    if (sent === undefined) return part.keeps(key) ? own(before, key) : this.defaultOf(part.schema, key);
    if (!attribute || !isColumn(attribute)) return sent;

    const stored = own(part.previous, key);
    if (!literal && stored !== undefined && isSentBack(attribute, sent, stored)) return own(before, key);
    const view = views.of(key, attribute);
    const value = view.asSent ? asJson(attribute, sent) : asStored(attribute, sent, storage);
    return isNoBlocks(attribute, value) && !(literal && view.wantsItems) ? null : value;
  }

  /** A relation, a media field, a component or a dynamic zone. */
  private async linked(part: Part, key: string, attribute: Attribute, origin: Required<Origin>): Promise<unknown> {
    const view = this.sight.views.of(key, attribute);
    const sent = own(part.sent, key);
    let value: unknown;
    if (isLink(attribute)) {
      const rows = part.keeps(key) ? own(part.previous, key) : undefined;
      const linked = await this.links.after(attribute, view, rows, sent, !part.keeps(key));
      if (linked.unpublished.length > 0) origin.unpublished.set(key, linked.unpublished);
      value = linked.value;
    } else {
      value = await this.components(part, key, attribute);
    }

    if (value !== undefined && value !== null) return value;
    if (sent === undefined) return undefined;
    if (!this.sight.literal) return own(origin.before, key) === undefined ? undefined : null;
    return sent !== null && isList(attribute) && view.wantsItems ? [] : null;
  }

  private async components(part: Part, key: string, attribute: Attribute): Promise<unknown> {
    const sent = own(part.sent, key);
    // What has the wrong form stays as it is, for the rules or Strapi to refuse.
    if (sent === null || (sent !== undefined && Array.isArray(sent) !== isList(attribute))) return sent;
    const items = [];
    // Those that are not sent go the same way, since publishing changes their links.
    for (const [index, child] of (sent === undefined ? part.keptAt(key) : part.partsAt(key)).entries()) {
      items.push(child ? await this.after(child) : heldIn(sent)[index]);
    }
    return isList(attribute) && items.length > 0 ? items : items[0];
  }
}

const isNoBlocks = ({ type }: Attribute, value: unknown): boolean => type === 'blocks' && isHollow(value);

function set(entry: Fields, key: string, value: unknown): void {
  if (value !== undefined) put(entry, key, value);
}
