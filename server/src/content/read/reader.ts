import type { Program } from '../../engine/program';
import { Run, type RequestContext } from '../../engine/run';
import type { Plan } from '../../language/plan';
import { own, put, type Fields } from '../../language/values';
import { defaultLocale, withFixedSchemas, type ContentApp, type Habits } from '../app';
import { Changes } from '../merge/changes';
import { toJson } from '../merge/columns';
import { Entries, type Sight } from '../merge/entry';
import type { Subject } from '../report/enforce';
import { LinkTargets, type Link } from './link-targets';
import { Links } from '../merge/links';
import { heldIn, Part } from '../merge/patch';
import { populateOf } from './populate';
import { hasDrafts, isColumn, isLocalized, targetOf, type Attribute, type Schema } from '../schema';
import { traitsOf, type Traits } from '../setup/dependencies';
import { Views } from '../setup/views';
import type { Write } from '../write';

/** Reads the entries of one content type, as far as one validator needs them, and works out what a write leaves. */
export class EntryReader {
  readonly app: ContentApp;
  readonly traits: Traits;
  private readonly sight: Sight;
  /** By row. Those that were read together share what is known of their links. */
  private readonly targets = new WeakMap<object, LinkTargets>();

  constructor(
    app: ContentApp,
    readonly habits: Habits,
    readonly schema: Schema,
    plan: Plan,
    literal: boolean,
  ) {
    this.app = withFixedSchemas(app);
    this.traits = traitsOf(plan);
    const { names, isOpaque, rejectsUnknown } = this.traits;
    this.sight = {
      components: app.components,
      storage: { parsesJson: habits.parsesJson, roundsDecimals: app.db.dialect.client !== 'sqlite' },
      views: new Views(plan, this.app),
      sees: (key, attribute) =>
        names.has(key) || (attribute !== undefined && attribute.writable !== false && (rejectsUnknown || isOpaque)),
      literal,
    };
  }

  /**
   * Stored rows, with the components and links that the rules see. With `changing`, the data of an update that answers
   * only for what it changes, those are left out that cannot bear on it.
   */
  async read(query: object, data?: Fields, changing = false): Promise<Fields[]> {
    const { app, schema, sight } = this;
    const populate = populateOf(schema, app, this.habits, (key, attribute, owner) =>
      owner === schema ? this.needs(key, attribute, data, changing) : sight.sees(key, attribute),
    );
    const rows = await app.db.query(schema.uid).findMany({ ...query, populate });
    // A key that a row lacks would be new.
    const unread = Object.keys(schema.attributes).filter(
      (key) => !isColumn(schema.attributes[key] as Attribute) && !(key in populate),
    );
    for (const row of rows) for (const key of unread) row[key] = null;
    if (!data && rows.length > 1) await this.preload(rows);
    return rows;
  }

  /** The entry that a write of `data` leaves, and how it differs. `program` and `context` are those that will judge it. */
  async subjectOf(data: Fields, write: Write, program: Program, context: RequestContext): Promise<Subject> {
    const { app, habits, schema } = this;
    const targets = (write.stored && this.targets.get(write.stored)) ?? new LinkTargets(app, habits);
    const links = new Links(app, habits, schema, write, targets);
    const entries = new Entries(this.sight, links);
    const written = { ...(write.effective?.(data) ?? data) };
    // Strapi decides the locale, whatever the data says.
    if (isLocalized(schema) && this.traits.names.has('locale')) {
      written.locale = write.locale ?? (await defaultLocale(app));
    }
    const manner = write.creates === 'locale' ? 'fills' : 'updates';
    const entry = await entries.after(new Part(schema, written, write.stored, app.components, manner));
    entries.addUploads(entry, write.uploads ?? {});

    let failures: Set<string> | undefined;
    const failuresBefore = (): Set<string> => {
      const found = new Set<string>();
      const focus = (field: string, name: string): boolean => !found.add(`${name}:${field}`);
      // With nothing in focus, nothing is looked up.
      program.check(new Run(program.setup, entries.stored(schema, write.live ?? write.stored), { ...context, focus }));
      return found;
    };
    const storesDraft = links.drops && Object.keys(data).length > 0;
    return {
      entry,
      draft: storesDraft ? await this.subjectOf(data, { ...write, draft: true }, program, context) : undefined,
      write,
      traits: this.traits,
      changes: new Changes(entry, entries.origins),
      unpublished: write.live && new Changes(entry, entries.origins, entries.stored(schema, write.live)),
      failedBefore: (field, name) => (failures ??= failuresBefore()).has(`${name}:${field}`),
    };
  }

  part(data: Fields, { stored, creates }: Pick<Write, 'stored' | 'creates'> = {}): Part {
    return new Part(this.schema, data, stored, this.app.components, creates === 'copy' ? 'copies' : 'updates');
  }

  /** With JSON that is sent as text parsed, where transforms and `unknown` are to reach into it. */
  decoded(data: Fields): Fields {
    if (!this.habits.parsesJson) return data;
    return this.part(data).edit(({ schema, sent }) => {
      let changed = sent;
      for (const [key, attribute] of Object.entries(schema.attributes)) {
        const text = attribute.type === 'json' ? own(sent, key) : undefined;
        if (typeof text !== 'string' || !this.sight.views.hasChildren(attribute)) continue;
        const value = toJson(text);
        if (typeof value === 'object' && value !== null) put((changed = { ...changed }), key, value);
      }
      return changed;
    });
  }

  private needs(key: string, attribute: Attribute, data: Fields | undefined, changing: boolean): boolean {
    const { names, groups, isOpaque } = this.traits;
    if (!this.sight.sees(key, attribute)) return false;
    if (own(data, key) !== undefined) return true;
    // A relation can be huge, so a custom rule gets only those that the validator names.
    if (isOpaque) return names.has(key) || attribute.type !== 'relation';
    return changing ? groups.some((keys) => keys.includes(key)) : names.has(key);
  }

  /** Asks at once which of the rows' links lead to published entries, as judging each would. */
  private async preload(rows: readonly Fields[]): Promise<void> {
    if (!this.habits.documents || !hasDrafts(this.schema)) return;
    const linked = new Map<Schema, unknown[]>();
    const collect = (part: Part): void => {
      for (const [key, attribute] of Object.entries(part.schema.attributes)) {
        const target = this.app.contentTypes[targetOf(attribute) ?? ''];
        if (!target) part.keptAt(key).forEach(collect);
        if (!target || !(hasDrafts(target) || isLocalized(target))) continue;
        const documents = linked.get(target) ?? [];
        for (const link of heldIn(own(part.previous, key))) documents.push((link as Link).documentId);
        linked.set(target, documents);
      }
    };
    const targets = new LinkTargets(this.app, this.habits);
    for (const stored of rows) {
      collect(this.part({}, { stored }));
      this.targets.set(stored, targets);
    }
    for (const [target, documents] of linked) await targets.load(target, 'documentId', documents);
  }
}
