import { fieldsReadBy } from '../../language/bind';
import type { Part } from '../../language/definition';
import { linkedIn } from '../../language/linked';
import {
  childrenOf,
  fieldsUnder,
  mayBeSent,
  shapesIn,
  shapesUnder,
  type BoundRule,
  type Field,
  type Shape,
} from '../../language/plan';
import { castIfPasses, judgesChange, needsContext } from '../../language/rule';
import { refuses } from '../../language/tiers';
import { isBlank, own } from '../../language/values';
import { checkBlock, checkOnce } from '../blocks';
import { castsOf, droppedKeys } from '../output';
import type { Run } from '../run';
import { withoutUnknown } from '../transform';
import { areInherited, fits, isLiteral, loop, readAny, readOwn } from './access';
import { clearedOf, excludedOf } from './cleared';
import { Cursor } from './cursor';
import { FieldEmitter } from './field';
import { Copy, MOST_REBUILT_KEYS, Rebuild, type Drops, type Output } from './outputs';
import { TO_CALLER, TO_RUN, type Reporting } from './report';
import { ShapeChecks } from './shape-checks';
import { literal } from './source';
import { HOOKS, skips, TransformEmitter, type Medium } from './transforms';
import { Walk } from './walk';

/** Goes over one part of a request once. It reports to `run`, and gives the value with its changes. */
export type Pass = (value: unknown, run: Run) => unknown;

/** What a pass does. A step that changes the value names the shapes in or below which it has work. */
export interface Steps {
  transform?: { shapes: ReadonlySet<Shape>; medium: Medium };
  check?: Part;
  finish?: { shapes: ReadonlySet<Shape>; dropConfirmations: boolean };
  /** The transforms and the finish ask the context's `cleaningHooks`. A pass that does not pays nothing for them. */
  asksHooks?: boolean;
}

/**
 * Generates property reads, loops, copies, and one call site for each rule, which V8 can then inline. What a rule means
 * is never generated.
 */
export const generatePass = (root: Field, deepest: number, steps: Steps): Pass =>
  new PassEmitter(root, deepest, steps, TO_RUN).pass(root.shape as Shape);

/** True only for an object literal in which the check would find nothing. */
export type Predicate = (value: unknown) => boolean;

/** The check of a body, for a plan that `fitsPredicate`. It keeps track of nothing, and ends at the first failure. */
export const generatePredicate = (root: Field, deepest: number): Predicate =>
  new PassEmitter(root, deepest, { check: 'body' }, TO_CALLER).predicate(root);

const itemsOf = (list: unknown): unknown[] => (Array.isArray(list) ? list : []);

function leadsToItself(shape: Shape): boolean {
  const reached = new Set(shapesIn(shape));
  for (const one of reached) shapesIn(one).forEach((next) => reached.add(next));
  return reached.has(shape);
}

class PassEmitter extends Walk {
  private readonly transforms: TransformEmitter;
  private readonly checks: ShapeChecks | undefined;
  private readonly judgesChanges: boolean;
  /** The pass checks `when` blocks. */
  private readonly hasBlocks: boolean;
  /** No rule is handed an object in which it could change a later field. */
  private readonly readsAhead: boolean;

  constructor(
    root: Field,
    deepest: number,
    private readonly steps: Steps,
    private readonly report: Reporting,
  ) {
    super(root, deepest, report.state);
    this.transforms = new TransformEmitter(this.source, steps.transform?.medium ?? 'json', Boolean(steps.asksHooks));
    this.judgesChanges = fieldsUnder([root]).some(({ checks }) => checks.some(judgesChange));
    this.hasBlocks = steps.check !== undefined && [...shapesUnder([root])].some(({ blocks }) => blocks);
    this.readsAhead = !fieldsUnder([root]).some(({ checks, transforms }) =>
      [...checks, ...transforms].some(needsContext),
    );
    this.checks = steps.check && new ShapeChecks(this.source, steps.check, report);
  }

  predicate(root: Field): Predicate {
    const { source } = this;
    const shape = root.shape as Shape;
    const walk = this.call(shape, Cursor.start(source, false));
    const inherited = areInherited(source, new Set(fieldsUnder([root]).map(({ key }) => key)));
    const tests = [isLiteral(source, 'value'), ...inherited.map((test) => `!(${test})`), `${walk} !== false`];
    return source.evaluate(`function allows(value) {\nreturn ${tests.join(' && ')};\n}`);
  }

  pass(shape: Shape): Pass {
    const walk = this.call(shape, Cursor.start(this.source, false));
    return this.source.evaluate(
      `function pass(value, run) {\nif (${fits(shape, 'value')}) return ${walk};\n${this.checks?.root(shape) ?? ''}return value;\n}`,
    );
  }

  protected override call(shape: Shape, at: Cursor): string {
    const { source } = this;
    const call = super.call(shape, at);
    if (!this.hasBlocks || !leadsToItself(shape)) return call;
    return `${source.constant(checkOnce)}(run, ${source.constant(shape)}, ${at.value}, ${at.path}, () => ${call})`;
  }

  protected override step(call: string): string {
    return this.report.step(call);
  }

  protected tooDeep(shape: Shape, at: Cursor): string {
    return this.checks?.tooDeep(shape, at) ?? '';
  }

  protected noCase(shape: Shape, choice: Cursor): string {
    return this.checks?.noCase(shape, choice) ?? '';
  }

  protected override choose(shape: Shape, by: string, at: Cursor, choice: Cursor): string {
    const standIn = `if (${choice.value} === undefined) ${choice.value} = ${HOOKS}.standIn(${choice.keysHere});\n`;
    return this.sentChoice(shape, by, at, choice) + (this.steps.asksHooks ? standIn : '');
  }

  /** The case is picked by the transformed value, since that is the one that the check sees. */
  private sentChoice(shape: Shape, by: string, at: Cursor, choice: Cursor): string {
    const field = shape.fields.find(({ key }) => key === by);
    if (!field || !this.isTransformed(shape)) return super.choose(shape, by, at, choice);
    const { source, transforms } = this;
    const holder = source.name('chooser');
    return (
      `let ${holder} = ${at.value};\n${transforms.siblings(shape, holder, at)}` +
      `let ${choice.value} = ${source.constant(own)}(${holder}, ${literal(by)});\n${transforms.value(field, choice, holder)}`
    );
  }

  protected children(shape: Shape, at: Cursor): string {
    const transformed = this.isTransformed(shape);
    // A rule that reads a sibling must find it transformed, wherever it is declared.
    const readsSiblings = childrenOf(shape).some(({ checks }) =>
      checks.some((check) => fieldsReadBy(check).length > 0),
    );
    const ahead = transformed && this.checks !== undefined && readsSiblings;
    const output = this.outputOf(shape, at.value);
    return (
      (transformed ? this.transforms.siblings(shape, at.value, at) : '') +
      this.askedStrip(shape, at) +
      (ahead ? this.transformAhead(shape, at) : '') +
      (output?.start() ?? '') +
      this.eachChild(shape, at, output, (field, child, holder) =>
        this.field(field, shape, child, transformed && !ahead ? this.transforms.value(field, child, holder) : ''),
      ) +
      (this.checks ? this.blocks(shape, at) + this.checks.unknown(shape, at) : '') +
      (output?.end() ?? '')
    );
  }

  /** A plan with blocks has a pass for its checks alone, so they see every transform. */
  private blocks({ blocks = [] }: Shape, at: Cursor): string {
    const { source } = this;
    const check = (shape: Shape): string => `(run, ${at.value}) => ${this.call(shape, at)}`;
    return blocks
      .map(
        (block) =>
          `${source.constant(checkBlock)}(run, ${source.constant(block)}, ${at.value}, ${check(block.condition)}, ${check(block.shape)});\n`,
      )
      .join('');
  }

  /** The checks that go on beyond a field's value: in the entry that it links to, or in the fields that it no longer has. */
  private beyond({ shape, linked, fromContext }: Field, at: Cursor): string {
    const { source } = this;
    const walk = (below: Shape | undefined, value: string): string =>
      below ? `((${at.value}) => ${this.call(below, at)})(${value});\n` : '';
    const left = this.judgesChanges && !fromContext ? clearedOf(shape ?? linked) : undefined;
    const isList = left?.type === 'array';
    const cleared = walk(left, isList ? `${source.constant(itemsOf)}(run.previousAt(${at.keysHere}))` : '{}');
    const target = walk(linked, `${source.constant(linkedIn)}(${at.ownHolderAndKey}) ?? {}`);
    const isCleared = `${source.constant(isBlank)}(${at.value})${isList ? ` || ${at.value}.length === 0` : ''}`;
    return cleared || target ? `if (${isCleared}) {\n${cleared}} else {\n${target}}\n` : '';
  }

  private unlessExcluded(field: Field, at: Cursor, code: string): string {
    const left = this.judgesChanges ? excludedOf(field) : undefined;
    const owner = left && new FieldEmitter(this.source, { ...left, shape: undefined }, at, this.report).emit('', false);
    const stored = left ? ` else if (run.history.record !== undefined) {\n${owner}${this.beyond(left, at)}}` : '';
    return `if (${at.value} !== undefined || !run.excludes(${at.path})) {\n${code}}${stored}\n`;
  }

  /** The value of `_ctx`, or of `_previous`. */
  private outside(field: Field, parent: Cursor): string {
    if (field.outside === 'context')
      return field.shape?.fields.some(({ key }) => key === 'state') ? 'run.wholeCtx' : 'run.ctx';
    const stored = `run.previousAt(${parent.keysHere})`;
    const sent = `${this.source.constant(own)}(${parent.value}, ${literal(field.key)})`;
    return mayBeSent(field) ? `run.knowsPrevious ? ${stored} : ${sent}` : stored;
  }

  /** With hooks, the host says of each unknown key whether it goes. Without, `dropsOf` has them all go. */
  private askedStrip(shape: Shape, { value, keysHere }: Cursor): string {
    if (!this.steps.asksHooks || shape.unknown !== 'strip' || shape.type === 'array') return '';
    const { source } = this;
    return `${value} = ${source.constant(withoutUnknown)}(${value}, ${source.constant(shape)}, ${HOOKS}, ${keysHere});\n`;
  }

  private transformAhead(shape: Shape, at: Cursor): string {
    const copy = new Copy(this.source, shape, at.value);
    const children = this.eachChild(shape, at, copy, (field, child, holder) => ({
      code: this.transforms.value(field, child, holder),
      result: child.value,
    }));
    return `${copy.start()}${children}${at.value} = ${copy.current};\n`;
  }

  /** Reads each child that `write` has code for, and puts its result in the output. */
  private eachChild(
    shape: Shape,
    at: Cursor,
    output: Output | undefined,
    write: (field: Field, child: Cursor, holder: string) => Written,
  ): string {
    const { source } = this;
    // Reads that stand together share one look at the object's layout, which V8 repeats after each call.
    const ahead: [string, string][] = [];
    const holder = output?.current ?? at.value;
    let after = '';
    const named = shape.fields.map((field) => {
      const child = at.into({ text: field.key });
      const { code, result, last = '' } = write(field, child, holder);
      after += last;
      if (code === '') return '';
      if (field.fromContext) return `let ${child.value} = ${this.outside(field, at)};\n${code}`;
      if (this.readsAhead) ahead.push([child.value, field.key]);
      const read = this.readsAhead ? '' : readOwn(source, at.value, [[child.value, field.key]]);
      if (!output || !result) return read + code;
      const sent = source.name('sent');
      return `${read}const ${sent} = ${child.value};\n${code}${output.set(field.key, sent, result)}`;
    });
    named.unshift(
      this.report.giveUp && shape.type === 'object' ? readAny(at.value, ahead) : readOwn(source, at.value, ahead),
    );

    const key = source.name('i');
    const item = at.into({ variable: key });
    const { code = '', result = undefined, last = '' } = shape.each ? write(shape.each, item, holder) : {};
    if (code === '') return named.join('') + after;
    const sent = source.name('sent');
    const read = `const ${sent} = ${at.value}[${key}];\nlet ${item.value} = ${sent};\n`;
    const set = output instanceof Copy && result ? output.setItem(key, sent, result) : '';
    const limit = this.checks?.longKey(shape, key, at) ?? '';
    return named.join('') + loop(source, shape, at.value, key, limit + read + code + last + set) + after;
  }

  /** One value: its `transforms`, its checks, its cast and its children. */
  private field(field: Field, parent: Shape, at: Cursor, transforms: string): Written {
    const { source, steps } = this;
    const { shape } = field;
    const emitter = this.checks && new FieldEmitter(source, field, at, this.report);
    const result = source.name('result');
    const changesBelow = shape !== undefined && !field.fromContext && this.changes(shape);
    let code = '';
    if (shape && changesBelow) code = `${result} = ${this.call(shape, at)};\n`;
    else if (shape && emitter) code = this.visit(shape, at);
    if (emitter) code = emitter.emit(code, parent.type === 'array' && !field.fromContext) + this.beyond(field, at);
    else if (shape && code) code = `if (${fits(shape, at.value)}) ${code}`;
    if (emitter && field.exclusions.length > 0) code = this.unlessExcluded(field, at, code);

    const casts = steps.finish?.shapes.has(parent) && !field.fromContext ? castsOf(field) : [];
    if (changesBelow) return { code: `${transforms}let ${result} = ${at.value};\n${code}`, result };
    if (casts.length === 0)
      return { code: transforms + code, result: transforms ? at.value : undefined, last: emitter?.last };
    // The check has cast the value already, unless a `warn` rule has cast it further.
    const cast =
      emitter && field.checks.every((check) => refuses(check) || !check.rule.cast)
        ? emitter.seen
        : casts.reduce((value, step) => this.cast(step, field, at, value), at.value);
    return { code: `${transforms}${code}const ${result} = ${cast};\n`, result };
  }

  private cast(step: BoundRule, field: Field, at: Cursor, value: string): string {
    const { source } = this;
    const cast = `${source.constant(castIfPasses(step.rule))}(${value})`;
    return this.steps.asksHooks
      ? `(${skips(source, step, field, at.keysHere, at.value)} ? ${at.value} : ${cast})`
      : cast;
  }

  private outputOf(shape: Shape, holder: string): Output | undefined {
    if (!this.changes(shape)) return undefined;
    const drops = this.dropsOf(shape);
    const isRebuilt = drops?.kept && !shape.each && drops.kept.size <= MOST_REBUILT_KEYS;
    return isRebuilt && drops.kept
      ? new Rebuild(this.source, holder, drops.kept)
      : new Copy(this.source, shape, holder, drops);
  }

  private dropsOf(shape: Shape): Drops | undefined {
    const { finish } = this.steps;
    if (!finish?.shapes.has(shape) || shape.type === 'array') return undefined;
    const keys = droppedKeys(shape, finish.dropConfirmations);
    if (shape.unknown === 'strip' && !this.steps.asksHooks)
      return { keys, kept: new Set([...shape.known].filter((key) => !keys.includes(key))) };
    return keys.length > 0 ? { keys } : undefined;
  }

  private isTransformed(shape: Shape): boolean {
    return this.steps.transform?.shapes.has(shape) ?? false;
  }

  private changes(shape: Shape): boolean {
    return this.isTransformed(shape) || (this.steps.finish?.shapes.has(shape) ?? false);
  }
}

/** The code for one child, and the variable that then holds its output, if that can differ from what was sent. */
interface Written {
  code: string;
  result: string | undefined;
  /** It goes after the code of all the child's siblings. */
  last?: string;
}
