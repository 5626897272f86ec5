/** The entry as an editor sees it, which is what the rules judge. */
import { randomBytes } from 'crypto';
import { setLinked } from '../../language/linked';
import { isHollow, isObject, own, put, type Fields } from '../../language/values';
import {
  attributeOf,
  COMPONENT_HANDLES,
  defaultOf,
  holdsComponents,
  isColumn,
  isLink,
  isList,
  targetOf,
  type Attribute,
  type Schema,
} from '../schema';
import { componentsIn, heldIn } from '../schema/components';
import type { EntryModel } from '../setup/entry-model';
import { asJson, asStored, isSentBack, type Storage } from './columns';
import type { Linked, Links } from './links';
import type { Patch } from './patch';
import type { Presentation } from './presentation';
import { isOperations, isUntouched, operationsOf } from './relation-input';
import { sameColumn } from './same';

/** Stands for a stored password, so that no rule is shown a hash. No client can send it. */
export const STORED_PASSWORD = randomBytes(16).toString('hex');

/** So many of a list share their queries. More would only make a long list take more memory while they wait. */
const COMPONENTS_AT_ONCE = 100;

/** What is known of an entry or a component, beyond its values. */
export interface Origin {
  schema: Schema;
  /** That of its row, unless the write makes a new one. */
  id?: unknown;
  /** For one that the write sends: its values without the write, which for a new key is the schema's default. */
  before?: Fields;
  sent?: Fields;
  isNew?(key: string): boolean;
  /** By key, what the write makes of each relation and media field. */
  links?: Map<string, Linked>;
}

/** Builds the entries of one write. An empty column, relation or list is absent, or `null` if the write emptied it. */
export class Entries {
  readonly origins = new WeakMap<object, Origin>();
  private readonly storage: Storage;

  constructor(
    private readonly model: EntryModel,
    private readonly presentation: Presentation,
    private readonly links: Links,
  ) {
    this.storage = { parsesJson: model.behavior.parsesJson, roundsDecimals: model.app.db.dialect.client !== 'sqlite' };
  }

  /** `isLinked` says that the row is the target of a link, or is in one. */
  stored(schema: Schema, row: Fields = {}, isLinked = false): Fields {
    const entry = this.start({ schema, id: row.id });
    for (const [key, value] of Object.entries(row)) {
      if (this.isHandle(schema, key)) continue;
      const attribute = attributeOf(schema, key);
      set(entry, key, this.storedValue(key, attribute, value, isLinked));
      if (attribute && isLink(attribute))
        this.addTargets(entry, key, attribute, this.links.storedRows(attribute, value, isLinked));
    }
    return entry;
  }

  async after(patch: Patch): Promise<Fields> {
    const { schema, sent, previous = {} } = patch;
    const before = this.stored(schema, previous);
    const origin = {
      schema,
      id: patch.manner === 'replaces' ? undefined : previous.id,
      before,
      sent,
      isNew: (key: string) => own(previous, key) === undefined,
      links: new Map<string, Linked>(),
    };
    const entry = this.start(origin);
    const values = new Map<string, unknown>();
    const linking: Promise<unknown>[] = [];
    for (const key of new Set([...Object.keys(schema.attributes), ...Object.keys(sent), ...Object.keys(previous)])) {
      if (this.isHandle(schema, key)) continue;
      const attribute = attributeOf(schema, key);
      if (own(previous, key) === undefined) set(before, key, this.defaultOf(schema, key));
      // Most keys are columns, for which a promise would cost more than the value.
      const isPlain = !attribute || isColumn(attribute) || !this.model.sees(key, attribute);
      values.set(key, isPlain ? this.column(patch, key, before) : undefined);
      if (!isPlain) linking.push(this.linked(patch, key, attribute, origin).then((value) => values.set(key, value)));
    }
    // Links may have to be read, so they go side by side. The keys keep their order, whichever is answered first.
    if (linking.length > 0) await Promise.all(linking);
    values.forEach((value, key) => set(entry, key, value));
    origin.links.forEach(({ rows }, key) => this.addTargets(entry, key, attributeOf(schema, key) as Attribute, rows));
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

  /** Keeps the fields of each target beside the name of its link. */
  private addTargets(entry: Fields, key: string, attribute: Attribute, rows: Linked['rows']): void {
    const target = rows && this.model.app.contentTypes[targetOf(attribute) ?? ''];
    const names = own(entry, key);
    rows?.forEach((row, index) => {
      if (!row || !target) return;
      const fields = row.__entry ?? this.stored(target, row as Fields, true);
      if (Array.isArray(names)) setLinked(names, index, fields);
      else setLinked(entry, key, fields);
    });
  }

  private start(origin: Origin): Fields {
    const entry = {};
    this.origins.set(entry, origin);
    return entry;
  }

  private isHandle(schema: Schema, key: string): boolean {
    const { app, sees } = this.model;
    return (
      COMPONENT_HANDLES.includes(key) && schema.uid in app.components && !(this.presentation.showsHandles && sees(key))
    );
  }

  private defaultOf(schema: Schema, key: string): unknown {
    const fallback = defaultOf(schema, key);
    return fallback && asStored(attributeOf(schema, key) as Attribute, fallback, this.storage);
  }

  private storedValue(key: string, attribute: Attribute | undefined, value: unknown, isLinked: boolean): unknown {
    if (!attribute || value === null || value === undefined) return value ?? undefined;
    if (attribute.type === 'password') return STORED_PASSWORD;
    if (isNoBlocks(attribute, value)) return undefined;
    if (attribute.type === 'timestamp') return asStored(attribute, value);
    if (isLink(attribute)) return this.links.stored(attribute, this.model.views.of(key, attribute), value);
    if (!holdsComponents(attribute)) return value;
    const items = componentsIn(attribute, value, this.model.app.components).map(({ schema, data }) =>
      this.stored(schema, data, isLinked),
    );
    return isList(attribute) && items.length > 0 ? items : items[0];
  }

  private column(patch: Patch, key: string, before: Fields): unknown {
    const { presentation, storage } = this;
    const attribute = attributeOf(patch.schema, key);
    const sent = own(patch.sent, key);
    if (sent === undefined) return patch.keeps(key) ? own(before, key) : this.defaultOf(patch.schema, key);
    if (!attribute || !isColumn(attribute)) return sent;

    const stored = own(patch.previous, key);
    if (presentation.showsStored && stored !== undefined && isSentBack(attribute, sent, stored))
      return own(before, key);
    const view = this.model.views.of(key, attribute);
    const value = view.asSent ? asJson(attribute, sent) : asStored(attribute, sent, storage);
    return isNoBlocks(attribute, value) ? presentation.emptied(attribute, view, sent, own(before, key)) : value;
  }

  /** A relation, a media field, a component or a dynamic zone. */
  private async linked(patch: Patch, key: string, attribute: Attribute, origin: Required<Origin>): Promise<unknown> {
    const view = this.model.views.of(key, attribute);
    const sent = attribute.type === 'media' && this.isSkipped(patch) ? undefined : own(patch.sent, key);
    let value: unknown;
    if (isLink(attribute)) {
      const rows = patch.keeps(key) ? heldIn(own(patch.previous, key)) : undefined;
      const linked = await this.links.after(attribute, view, rows, sent);
      origin.links.set(key, linked);
      value = linked.value;
    } else {
      value = await this.components(patch, key, attribute);
    }

    if (value !== undefined && value !== null) return value;
    return sent === undefined ? undefined : this.presentation.emptied(attribute, view, sent, own(origin.before, key));
  }

  /** A component that Strapi does not write keeps its media, which an empty `connect` would otherwise erase. */
  private isSkipped({ schema, sent, previous, manner }: Patch): boolean {
    const { app, behavior } = this.model;
    if (!behavior.skipsUnchangedComponents || !(schema.uid in app.components) || manner !== 'updates') return false;
    return Object.entries(sent).every(([key, value]) => {
      const attribute = attributeOf(schema, key);
      if (!attribute || key === 'id') return true;
      if (isLink(attribute)) return isOperations(value) && isUntouched(operationsOf(value));
      return isColumn(attribute) && attribute.type !== 'password' && sameColumn(value, own(previous, key));
    });
  }

  private async components(patch: Patch, key: string, attribute: Attribute): Promise<unknown> {
    const sent = own(patch.sent, key);
    // What has the wrong form stays as it is, for the rules or Strapi to refuse.
    if (sent === null || (sent !== undefined && Array.isArray(sent) !== isList(attribute))) return sent;
    // Those that are not sent go the same way, since publishing changes their links.
    const children = sent === undefined ? patch.keptAt(key) : patch.sentAt(key);
    const items: unknown[] = [];
    for (let from = 0; from < children.length; from += COMPONENTS_AT_ONCE) {
      const some = children.slice(from, from + COMPONENTS_AT_ONCE);
      const merged = await Promise.all(some.map((child) => child && this.after(child)));
      items.push(...merged.map((item, index) => item ?? heldIn(sent)[from + index]));
    }
    return isList(attribute) && items.length > 0 ? items : items[0];
  }
}

const isNoBlocks = ({ type }: Attribute, value: unknown): boolean => type === 'blocks' && isHollow(value);

function set(entry: Fields, key: string, value: unknown): void {
  if (value === undefined) return;
  // Assigning is several times faster, but would run the setter of `__proto__`.
  if (key in Object.prototype) put(entry, key, value);
  else entry[key] = value;
}
