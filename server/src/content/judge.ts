import { Program } from '../engine/program';
import { Run, type RequestContext } from '../engine/run';
import type { Workspace } from '../engine/workspace';
import { shapesUnder, type Plan, type Variant } from '../language/plan';
import { own, type Fields } from '../language/values';
import { Changes } from './changes';
import { Entries } from './entry';
import { focusOf } from './focus';
import { defaultLocale, type ContentApp, type LinkColumns } from './app';
import { Links } from './links';
import { Part } from './part';
import { populateOf } from './populate';
import { Receipt } from './receipt';
import { Cleaning } from './cleaning';
import { isLocalized, isStrapiKey, type Schema } from './schema';
import { traitsOf, type Traits } from './traits';
import type { Write } from './write';

/** The entry that is judged holds stored values, which have had their transforms. */
const CHECKS_ONLY: Variant = { without: ({ rule }) => Boolean(rule.transform) || rule.flag === 'alias' };

/** One enforced validator, with its content type. */
export class Judge {
  readonly program: Program;
  private readonly traits: Traits;
  private readonly cleaning: Cleaning;
  private readonly links: Links;

  constructor(
    private readonly app: ContentApp,
    readonly schema: Schema,
    plan: Plan,
    workspace: Workspace,
    columns: LinkColumns,
  ) {
    const checks = workspace.plan(plan.id, CHECKS_ONLY);
    // What may be stripped is gone before the check. This copy of the plan is ours alone.
    for (const shape of shapesUnder([checks.body])) if (shape.unknown === 'strip') shape.unknown = 'reject';
    this.program = new Program(checks, workspace.setup, CHECKS_ONLY);
    this.traits = traitsOf(checks);
    this.cleaning = new Cleaning(plan.body, workspace.setup.limits.depth);
    this.links = new Links(app, columns);
  }

  /** Stored rows, with all that judging `data` needs. A relation can be huge, so only those that matter are read. */
  read(query: object, data: Fields = {}): Promise<Fields[]> {
    const { names, rejectsUnknown } = this.traits;
    const matters = (key: string): boolean =>
      names.has(key) || (rejectsUnknown && own(data, key) !== undefined && !isStrapiKey(this.schema, key));
    const populate = populateOf(this.schema, this.app.components, this.links.columns, matters);
    return this.app.db.query(this.schema.uid).findMany({ ...query, populate });
  }

  transform(data: Fields, write: Write): Fields {
    const run = new Run(this.program.setup, data, this.context(write));
    return this.cleaning.transform(this.part(data, write), run, this.receipt());
  }

  /** Judges the entry that `data`, once transformed, will leave. */
  async judge(data: Fields, write: Write): Promise<Run> {
    const { program, schema, traits } = this;
    const entries = new Entries(this.app.components, this.links);
    const written = { ...(write.effective?.(data) ?? data) };
    // Strapi decides the locale, whatever the data says.
    if (isLocalized(schema) && traits.names.has('locale'))
      written.locale = write.locale ?? (await defaultLocale(this.app));
    const entry = await entries.after(this.part(written, write));
    entries.addUploads(entry, write.uploads ?? {});

    const context = this.context(write);
    let failures: Set<string> | undefined;
    const focus = focusOf({
      write,
      traits,
      changes: new Changes(entry, entries.origins),
      unpublished: write.live && new Changes(entry, entries.origins, entries.stored(schema, write.live)),
      failedBefore: (field, name) =>
        (failures ??= this.failures(entries.stored(schema, write.live ?? write.stored), context)).has(
          `${name}:${field}`,
        ),
    });

    const run = program.start(entry, { ...context, focus });
    this.receipt()?.redeem(run, write);
    await program.settle(run);
    return run;
  }

  finish(data: Fields, write: Write): Fields {
    return this.cleaning.finish(this.part(data, write), data);
  }

  /** The rules that an entry fails at once. With nothing in focus, nothing is looked up. */
  private failures(entry: Fields, context: RequestContext): Set<string> {
    const failures = new Set<string>();
    this.program.start(entry, { ...context, focus: (field, name) => !failures.add(`${name}:${field}`) });
    return failures;
  }

  private part(data: Fields, { stored }: Write): Part {
    return new Part(this.schema, data, stored, this.app.components);
  }

  private receipt(): Receipt | undefined {
    return Receipt.of(this.app.requestContext.get()?.state);
  }

  private context({ ids, locale }: Write): RequestContext {
    const { uid } = this.schema;
    const request = this.app.requestContext.get();
    // An administrator is in `state.user` too, with an id from another table.
    const isMember = ['auth', 'strategy', 'name'].reduce<unknown>(own, request?.state) === 'users-permissions';
    return {
      user: isMember ? own(request?.state, 'user') : undefined,
      headers: request?.headers,
      contentLocale: locale,
      write: { model: this.program.setup.store?.model(uid)?.name ?? uid, id: ids[0] },
    };
  }
}
