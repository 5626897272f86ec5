import { Audit, type AuditHost } from '../../content/audit';
import type { Problems } from '../../content/audit/versions';
import type { Schema } from '../../content/schema';
import { componentsUnder } from '../../content/setup/composition';
import { findEnforced } from '../../content/setup/enforced';
import { enforcedValidator } from '../../content/setup/entry-validator';
import { writerLocale } from '../../content/writer';
import type { Finding } from '../../engine/finding';
import type { FieldError } from '../../engine/result';
import { nearest } from '../../language/names';
import type { Plan } from '../../language/plan';
import { Mistake } from '../../language/problems';
import type { Database } from '../../stores/strapi-tables';
import { formErrors } from '../editors/form-errors';
import { Reader } from '../editors/reader';
import { schemaErrors } from '../editors/schema-errors';
import type { Validators } from './service';
import type { Strapi } from './types';
import type { Version } from './version';

/** One entry, in one locale, with errors or warnings. Its own lists are those that publishing it would give. */
export interface AuditEntry extends Problems<FieldError> {
  uid: string;
  /** On Strapi 5. */
  documentId?: string;
  /** On Strapi 4. */
  id?: number;
  locale: string | null;
  /** Whether it has a published version. */
  status: 'draft' | 'published';
  /** As in the admin panel, and its id if it has none. */
  title: string;
  /** Those of its published version, if that has any. */
  live?: Problems<FieldError>;
}

export interface Progress {
  uid: string;
  checked: number;
  total: number;
}

/** The audits of one Strapi instance. They need its database, but not its `bootstrap`, which the command leaves out. */
export class Audits {
  private known: Map<string, Plan> | undefined;

  constructor(
    private readonly strapi: Strapi,
    private readonly version: Version,
    private readonly validators: Validators,
  ) {}

  /** The content types that can be audited: all, or those that are or can hold `name`. Throws if there is no such. */
  uids(name?: string): string[] {
    const { contentTypes, components } = this.strapi;
    const all = [...this.plans.keys()].sort();
    if (name === undefined) return all;
    const found = all.filter(
      (uid) => uid === name || componentsUnder(contentTypes[uid] as Schema, components).has(name),
    );
    if (found.length > 0) return found;
    const isKnown = name in contentTypes || name in components;
    const suggestion = isKnown ? undefined : (all.find((uid) => uid.endsWith(`.${name}`)) ?? nearest(name, all));
    throw new Mistake(`No enforced validator applies to "${name}".`, suggestion);
  }

  /** A new audit of one of the `uids`, or of those of its entries that match `where`. */
  of(uid: string, where: object = {}): Audit {
    const { strapi, version, plans } = this;
    const { workspace } = this.validators;
    const type = { app: strapi, behavior: version.behavior(strapi), schema: strapi.contentType(uid) as Schema };
    const host: AuditHost = {
      db: strapi.db as Strapi['db'] & Database,
      setup: workspace.setup,
      validatorWith: (setup) => enforcedValidator(type, plans.get(uid) as Plan, workspace, setup),
      async schemaErrors(candidate) {
        const { schema, entry: data } = candidate;
        // The edit view of Strapi 5 refuses more than its server does, such as an empty list that has a `min`.
        const form = { data, isStored: true, isShown: () => true };
        const inForm = type.behavior.documents ? formErrors(strapi, schema, form, false) : [];
        return [...inForm, ...(await schemaErrors(strapi, candidate))];
      },
    };
    return new Audit(host, where);
  }

  /** The entries with errors or warnings. `progress` is told of each type as it starts, and after each page. */
  async *entries(name?: string, progress?: (state: Progress) => void): AsyncGenerator<AuditEntry> {
    const { messages } = this.validators.workspace.setup;
    const language = writerLocale(this.strapi.requestContext.get(), messages);
    const worded = (found?: Problems<Finding>): Problems<FieldError> => ({
      errors: found?.errors.map((one) => one.toError(messages, language)) ?? [],
      warnings: found?.warnings.map((one) => one.toError(messages, language)) ?? [],
    });
    for (const uid of this.uids(name)) {
      const audit = this.of(uid);
      const state = { uid, checked: 0, total: progress ? await audit.count() : 0 };
      progress?.(state);
      // It is the app's own code that asks, whoever has made the current request.
      const reader = await Reader.open(this.strapi, audit.validator, undefined);
      for await (const { entries, checked } of audit.pages()) {
        const titled = entries.length > 0 ? await reader.entries({ id: { $in: entries.map(({ id }) => id) } }) : [];
        const titles = new Map(titled.map(({ row, title }) => [row.id, title]));
        for (const { id, liveId, documentId, locale, edited, live } of entries) {
          yield {
            uid,
            ...(documentId === undefined ? { id } : { documentId }),
            locale,
            status: liveId === undefined ? 'draft' : 'published',
            title: titles.get(id) ?? String(documentId ?? id),
            ...worded(edited),
            ...(live && { live: worded(live) }),
          };
        }
        state.checked += checked;
        progress?.(state);
      }
    }
  }

  /** Throws a `ConfigError`, since a validator with a mistake would lack the rules that could not be read. */
  private get plans(): Map<string, Plan> {
    if (this.known) return this.known;
    const { workspace, problems } = this.validators;
    workspace.checkModels(problems);
    const plans = findEnforced(workspace, this.strapi, problems).enforced;
    problems.throwIfAny();
    return (this.known = plans);
  }
}
