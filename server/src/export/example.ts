/** Builds a body field by field, has the real traversal judge it, and tries the next value wherever it fails. */
import { CompiledPart } from '../engine/part';
import type { Program } from '../engine/program';
import { Run, untilStopped } from '../engine/run';
import { fieldsReadBy } from '../language/bind';
import { CONTEXT_KEY, FieldPath } from '../language/field-path';
import type { Context } from '../language/contexts';
import { own, put } from '../language/values';
import { binding } from './binding';
import { candidatesFor } from './candidates';
import { spell } from '../rules/rule-string';
import { childrenOfLayout, layoutsFor, Layout, type Slot } from './layouts';

const MOST_STEPS = 5000;

/** Throws an error that names the field which it cannot fill. */
export const exampleOf = (program: Program, context: Context = {}): unknown => new Builder(program, context).build();

class Builder {
  private readonly part: CompiledPart;
  private readonly root: Slot;

  constructor(
    private readonly program: Program,
    private readonly context: Context,
  ) {
    const { body } = binding(program.plan);
    this.part = new CompiledPart(body, 'body', program.setup.limits.depth, false);
    this.root = { field: body, key: '', keys: [], offset: 0, children: new Map() };
  }

  build(): unknown {
    this.advance(this.root);
    let failed = this.firstFailure();
    for (let step = 0; failed && step < MOST_STEPS && this.repair(failed); step++) failed = this.firstFailure();
    if (!failed) return this.root.value;

    const { keys, field } = this.root.cause ?? failed;
    const reason = field.checks.some(({ rule }) => rule.file)
      ? 'it needs a file'
      : `no value was found for ${field.checks.map(spell).join('|') || 'its children'}`;
    throw new Error(`Cannot fill the field "${keys.join('.')}" of an example: ${reason}.`);
  }

  private start(): Run {
    // `_ctx` is not the body's to fill.
    const ruleFilter = (field: string): boolean => !field.split('.').includes(CONTEXT_KEY);
    return new Run(this.program.setup, this.root.value, { ...this.context, ruleFilter });
  }

  private firstFailure(): Slot | undefined {
    const run = this.start();
    run.body = this.part.transform(run.body, run);
    untilStopped(() => this.part.check((run.body = this.part.exclude(run.body, run)), run));
    let slot = this.root;
    run.conclude();
    const [error] = run.errors ?? [];
    const field = error?.field;
    for (const key of field?.split('.') ?? []) {
      const child = slot.children.get(key);
      if (!child && error?.rule.field?.when)
        throw new Error(`Cannot fill the field "${field}" of an example: only "when" has rules for it.`);
      if (!child) break;
      slot = child;
    }
    return field === undefined ? undefined : slot;
  }

  /** Changes the slot; failing that, a field that its rules read; failing that, its parent. */
  private repair(slot: Slot): boolean {
    if (this.advance(slot)) return true;
    const others = slot.field.checks.flatMap(fieldsReadBy).flatMap((path) => this.find(path, slot) ?? []);
    if (others.some((other) => other !== slot && this.advance(other))) {
      slot.candidates = undefined;
      return this.advance(slot);
    }
    if (!slot.parent) return false;
    slot.parent.cause ??= slot.cause ?? slot;
    return this.repair(slot.parent);
  }

  /** Puts the slot's next candidate in the body. False if it has none left. */
  private advance(slot: Slot): boolean {
    const next = (slot.candidates ??= this.candidates(slot)).next();
    if (next.done) return false;
    const layout = next.value instanceof Layout ? next.value : undefined;
    slot.value = layout ? (layout.shape.type === 'array' ? [] : {}) : next.value;
    slot.children = layout ? childrenOfLayout(layout, slot) : new Map<string, Slot>();

    const holder = slot.parent?.value as object | undefined;
    for (const key of holder ? [slot.key, slot.field.confirmation ?? slot.key] : []) {
      if (slot.value !== undefined) put(holder as object, key, slot.value);
      else if (Array.isArray(holder) && key === slot.key) holder.length = Math.min(holder.length, Number(key));
      else Reflect.deleteProperty(holder as object, key);
    }
    for (const child of new Set(slot.children.values())) this.advance(child);
    return true;
  }

  private *candidates(slot: Slot): Generator<unknown> {
    const { field, parent } = slot;
    if (slot.fixed) return yield* slot.fixed;
    if (field.shape) return yield* layoutsFor(slot, field.shape);
    if (!field.checks.some(({ rule }) => rule.file)) {
      const read = (arg: unknown): unknown =>
        arg instanceof FieldPath
          ? [arg.cast, arg.summarize].reduce((value, step) => (step ? step(value) : value), this.read(arg, slot))
          : arg;
      yield* candidatesFor(field, slot.offset, {
        argsOf: (check) => (fieldsReadBy(check).length > 0 ? (check.params as unknown[]).map(read) : check.params),
        context: this.start().ruleContext(slot.keys.join('.'), parent?.value),
      });
    }
    yield* [undefined, null];
  }

  private read(path: FieldPath, from: Slot): unknown {
    if (path.previous) return undefined;
    if (path.from !== 'context') return this.find(path, from)?.value;
    return path.keys.reduce<unknown>(own, this.start().wholeCtx);
  }

  private find(path: FieldPath, from: Slot): Slot | undefined {
    if (path.from === 'context') return undefined;
    const start = path.from === 'body' ? [] : from.keys.slice(0, from.keys.length - path.from);
    const keys = path.keys.map((key) =>
      typeof key === 'string' ? key : String(from.keys[from.keys.length - 1 - key]),
    );
    return [...start, ...keys].reduce<Slot | undefined>((slot, key) => slot?.children.get(key), this.root);
  }
}
