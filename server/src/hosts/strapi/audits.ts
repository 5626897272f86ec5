import { Audit, type AuditEntry } from '../../content/audit';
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
import type { Validators } from './service';
import type { Strapi } from './types';
import type { Version } from './version';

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

  /** A new audit of one of the `uids`. */
  of(uid: string): Audit {
    const { strapi, version, plans } = this;
    const { workspace } = this.validators;
    const type = { app: strapi, behavior: version.behavior(strapi), schema: strapi.contentType(uid) as Schema };
    return new Audit(strapi.db as Strapi['db'] & Database, workspace.setup, (setup) =>
      enforcedValidator(type, plans.get(uid) as Plan, workspace, setup),
    );
  }

  /** The entries with errors or warnings. `progress` is told of each type as it starts, and after each page. */
  async *entries(name?: string, progress?: (state: Progress) => void): AsyncGenerator<AuditEntry> {
    const { messages } = this.validators.workspace.setup;
    const locale = writerLocale(this.strapi.requestContext.get(), messages);
    const worded = (findings: Finding[]): FieldError[] => findings.map((finding) => finding.toError(messages, locale));
    for (const uid of this.uids(name)) {
      const audit = this.of(uid);
      const state = { uid, checked: 0, total: progress ? await audit.count() : 0 };
      progress?.(state);
      for await (const { entries, checked } of audit.pages()) {
        for (const entry of entries) yield { ...entry, errors: worded(entry.errors), warnings: worded(entry.warnings) };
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
