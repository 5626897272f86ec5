import type { Program } from '../engine/program';
import { StoreError, type Result } from '../engine/result';
import { Rewriter, shapesConcerned, without } from '../engine/rewrite';
import type { RequestContext, Run } from '../engine/run';
import type { Shape } from '../language/plan';
import { isPlainObject, own, type Fields } from '../language/values';
import type { ContentApp, Habits } from './app';
import type { Focus, Subject } from './report/enforce';
import { EntryReader } from './read/reader';
import { routeFocus, spelledLinksOf, spellingFocus } from './report/route';
import { fieldsOf, RouteNeeds } from './read/route-needs';
import type { Attribute, Schema } from './schema';
import { StandIns, standInsOf } from './stand-ins';
import { checkDraft, refuseUnpublished, wordingOf } from './unpublished';
import type { Write } from './write';

/** A request to a content type's route, after its transforms. */
export interface EntryRequest {
  data: Fields;
  query: unknown;
  params: unknown;
  /** What is stored has to be read: only what the data bears on, or `all` that the rules name. */
  reads: 'nothing' | 'changed' | 'all';
}

/** A content type's route. */
export interface EntryRoute {
  action: 'create' | 'update';
  asked: Program;
  /** Another program where the route is partial. */
  whole: Program;
  /** Finds the row that a request writes. */
  writeOf(reader: EntryReader, request: EntryRequest): Promise<Write>;
}

const failClosed = (error: unknown): never => {
  throw new StoreError(error);
};

/** The validator on a content type's `create` or `update`. Its rules see the entry that the request will leave. */
export class RouteJudge extends EntryReader {
  private readonly needed: RouteNeeds;
  private readonly spelled: Set<Attribute>;
  private readonly standIns: Map<Attribute, string[]>;
  private readonly stripping: Set<Shape>;

  constructor(
    app: ContentApp,
    habits: Habits,
    schema: Schema,
    private readonly route: EntryRoute,
  ) {
    const { plan } = route.whole;
    super(app, habits, schema, plan, true);
    const { partial } = route.asked;
    this.needed = new RouteNeeds(this, plan, partial);
    this.spelled = spelledLinksOf(plan);
    this.standIns = standInsOf(plan, partial);
    this.stripping = shapesConcerned(
      plan.body,
      (_, { unknown, typing }) => unknown === 'strip' && typing !== undefined,
    );
  }

  /**
   * Gives a run that is yet to be settled, and the means to have its result then. Rejects with a `StoreError`.
   * `admit` takes from the data what the controller will drop without a word.
   */
  async start(
    fields: unknown,
    context: RequestContext,
    admit?: (data: Fields) => Promise<Fields>,
  ): Promise<{ run: Run; result(): Result }> {
    const { action, asked, whole } = this.route;
    const sent = isPlainObject(fields) ? this.decoded(fields) : fields;
    let run = asked.begin(sent, context);
    if (!isPlainObject(run.body)) return { run: asked.check(run), result: () => asked.result(run) };

    const write = await this.route.writeOf(this, this.requestOf(run)).catch(failClosed);
    // An update that creates its entry, or a locale of it, is not partial.
    const program = write.creates && action === 'update' ? whole : asked;
    const standIns = new StandIns(this.standIns);
    const filled = isPlainObject(sent) ? standIns.add(this.part(sent, write)) : sent;
    if (filled !== sent || program !== asked) run = program.begin(filled, context);

    const data = standIns.remove(this.part(this.stripped(run.body), write));
    const subject = await this.subjectOf(admit ? await admit(data) : data, write, whole, context).catch(failClosed);
    this.check(run, subject, standIns.remove(this.part(run.body as Fields, write)), program.partial);
    return {
      run,
      result: () => {
        const result = program.result(run);
        return result.valid ? { ...result, value: standIns.remove(this.part(result.value as Fields, write)) } : result;
      },
    };
  }

  private requestOf({ body, sources, context }: Run): EntryRequest {
    const data = this.stripped(body);
    const reads = this.needed.judgesPublishing ? 'all' : this.needed.storedValues(data) ? 'changed' : 'nothing';
    return { data, query: sources?.query ?? context.query, params: sources?.params ?? context.params, reads };
  }

  /** What `strip` will drop is not stored, so no rule may rely on it. */
  private stripped(data: unknown): Fields {
    const { plan, setup } = this.route.whole;
    const enter = ({ unknown, known, typing }: Shape, object: Fields): Fields =>
      unknown === 'strip' ? without(object, (key) => !known.has(key) && typing?.child(key) !== undefined) : object;
    const rewriter = new Rewriter({ value: (_, value) => value, leave: enter }, this.stripping, setup.limits.depth);
    return rewriter.inside(plan.body, data) as Fields;
  }

  private check(run: Run, subject: Subject, sent: Fields, partial: boolean): void {
    const { body, context } = run;
    const { focus: asked } = context;
    const pass = (value: unknown, focus: Focus): void => {
      run.body = value;
      context.focus = (...rule) => asked?.(...rule) !== false && focus(...rule);
      if (!run.errors?.some(({ validation }) => validation === 'limit')) this.route.whole.check(run);
    };

    const part = this.part(sent);
    const isSpelling = spellingFocus(part, this.spelled);
    const isReported = routeFocus(subject, part, partial);
    context.wording = wordingOf(subject);
    pass(
      partial ? subject.entry : this.withholding(subject, sent),
      (...rule) => Boolean(run.source) || (!isSpelling(...rule) && isReported(...rule)),
    );
    checkDraft(run, this.route.whole, subject);
    if (this.spelled.size > 0) pass(sent, (...rule) => !run.source && isSpelling(...rule));
    refuseUnpublished(run, subject);
    run.body = body;
    context.focus = asked;
  }

  /** What is stored does not answer for a field that the request itself must have. */
  private withholding({ entry, write }: Subject, sent: Fields): Fields {
    for (const { key, checks } of fieldsOf(this.route.whole.plan.body.shape)) {
      const mustBeSent = checks.some(
        ({ name, tier }) => !tier && (name === 'present' || (name === 'required' && !write.creates)),
      );
      if (mustBeSent && own(sent, key) === undefined) delete entry[key];
    }
    return entry;
  }
}
