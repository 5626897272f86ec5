import type { Setup } from '../engine/options';
import { Program } from '../engine/program';
import { Run, type RequestContext } from '../engine/run';
import type { Workspace } from '../engine/workspace';
import { shapesUnder, type Plan, type Variant } from '../language/plan';
import { own, type Fields } from '../language/values';
import type { ContentApp, Habits } from './app';
import { Cleaning } from './clean';
import { editorContext } from '../hosts/editors/locale';
import { enforcedFocus } from './report/enforce';
import { EntryReader } from './read/reader';
import { Receipt } from './passed-route';
import type { Schema } from './schema';
import { checkDraft, refuseUnpublished, wordingOf } from './unpublished';
import type { Write } from './write';

/** The entry that is judged holds stored values, which have had their transforms. */
const CHECKS_ONLY: Variant = { without: ({ rule }) => Boolean(rule.transform) || rule.flag === 'alias' };

/** This copy of the plan is the judge's alone. What may be stripped is gone before the check. */
function checksOf({ id }: Plan, workspace: Workspace): Plan {
  const checks = workspace.plan(id, CHECKS_ONLY);
  for (const shape of shapesUnder([checks.body])) if (shape.unknown === 'strip') shape.unknown = 'reject';
  return checks;
}

/** One enforced validator, with its content type. */
export class Judge extends EntryReader {
  readonly program: Program;
  private readonly cleaning: Cleaning;

  constructor(
    app: ContentApp,
    schema: Schema,
    plan: Plan,
    workspace: Workspace,
    habits: Habits,
    setup: Setup = workspace.setup,
  ) {
    const checks = checksOf(plan, workspace);
    super(app, habits, schema, checks, false);
    this.program = new Program(checks, setup, CHECKS_ONLY);
    this.cleaning = new Cleaning(plan.body, setup.limits.depth);
  }

  transform(sent: Fields, write: Write): Fields {
    const data = this.decoded(sent);
    const run = new Run(this.program.setup, data, this.context(write));
    return this.cleaning.transform(this.part(data, write), run, this.receipt());
  }

  /** Judges the entry that `data`, once transformed, will leave. `more` is added to the context of its rules. */
  async judge(data: Fields, write: Write, more?: RequestContext): Promise<Run> {
    const { program } = this;
    const context = { ...this.context(write), ...more };
    const subject = await this.subjectOf(data, write, program, context);
    const focus = enforcedFocus(subject);
    const run = program.check(
      new Run(program.setup, subject.entry, { ...context, focus, wording: wordingOf(subject) }),
    );
    checkDraft(run, program, subject);
    refuseUnpublished(run, subject);
    this.receipt()?.redeem(run, write);
    await program.settle(run);
    return run;
  }

  /** `runs` are the verdicts on the rows that get the data. A field that one of them has judged is not excluded. */
  finish(data: Fields, write: Write, runs: readonly Run[]): Fields {
    const excluded = [...(runs[0]?.excluded ?? [])].filter(([id]) => runs.every((run) => run.excluded?.has(id)));
    return this.cleaning.finish(
      this.part(data, write),
      excluded.map(([, field]) => field),
    );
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
      ...editorContext(request, this.program.setup.messages),
    };
  }
}
