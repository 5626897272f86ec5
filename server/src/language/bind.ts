import { prepareArguments } from './arguments';
import type { WrittenRule } from './definition';
import { FieldPath, PREVIOUS_KEY } from './field-path';
import { snakeCase } from './names';
import type { Neighbour } from './neighbours';
import { declaresPrevious, type Outline } from './outline';
import type { BoundRule } from './plan';
import { Mistake, type Problems } from './problems';
import type { BorrowedRule, Rebase } from './reuse';
import type { Text } from './contexts';
import { castIfPasses, isNumeric, reads, type Alternative, type FieldInfo, type RuleSet } from './rule';

const NO_LABELS: readonly undefined[] = [];

/** What the rules that one validator puts on a field are told of it. */
export class BindingField implements FieldInfo {
  readonly at: readonly string[];
  readonly numeric: boolean;
  readonly conditional: boolean;
  readonly timeZone: string;
  /** The arguments that have turned out to name a field. */
  named: string[] | undefined = undefined;
  /** That of the rule that is being prepared. */
  rebase: Rebase | undefined = undefined;
  warnings: Parameters<FieldInfo['warn']>[] | undefined = undefined;

  /** `all` holds every rule of the field, whichever validator it comes from. */
  constructor(
    readonly node: Outline,
    private readonly all: readonly WrittenRule[],
    readonly rules: RuleSet,
    private readonly find: (path: FieldPath) => Neighbour,
  ) {
    this.timeZone = rules.timeZone;
    this.at = node.at;
    this.numeric = all.some(({ rule }) => isNumeric(rule));
    this.conditional = all.some(({ rule }) => rule.flag === 'sometimes' || rule.blanks === 'conditional');
  }

  other(name: string, summarize?: FieldPath['summarize'], spans = false): FieldPath {
    (this.named ??= []).push(name);
    const path = this.parse(name, spans);
    const { rules, typing } = this.find(path);
    path.cast = castBy(rules);
    path.summarize = summarize;
    path.typing = typing;
    return path;
  }

  rulesOf(name?: string): readonly WrittenRule[] | undefined {
    return name === undefined ? this.all : this.find(this.parse(name)).rules;
  }

  castOf(name?: string): FieldPath['cast'] {
    return castBy(this.rulesOf(name));
  }

  warn(...warning: Parameters<FieldInfo['warn']>): void {
    (this.warnings ??= []).push(warning);
  }

  bind(written: string): Alternative {
    const [first, ...more] = this.rules.split(written, 'item');
    if (!first || more.length > 0) throw new Mistake(`"${written}" is not one rule.`);
    const rule = this.rules.find(first.name);
    if (!rule) throw this.rules.unknown(first.name);
    const args = first.args.length > 0 ? first.args : (rule.defaults ?? []);
    if (reads(rule, 'change')) throw new Mistake(`"${written}" judges a change, and not a value.`);
    return { rule, args, params: prepareArguments(rule, args, this) };
  }

  private parse(name: string, spans = false): FieldPath {
    const isOwn = name.includes(PREVIOUS_KEY) && declaresPrevious(this.node.owner);
    return FieldPath.parse(this.rebase?.(name) ?? name, this.at, { declaresPrevious: isOwn, spans });
  }
}

function castBy(rules: readonly WrittenRule[] = []): FieldPath['cast'] {
  const casts = rules.flatMap(({ rule }) => (rule.cast ? castIfPasses(rule) : []));
  return casts.length > 1 ? (value) => casts.reduce((seen, cast) => cast(seen), value) : casts[0];
}

/** Prepares a rule's arguments for one field; `undefined` if they are wrong. */
export function bindRule(written: BorrowedRule, info: BindingField, problems: Problems): BoundRule | undefined {
  const { name, args, rule, message, spot } = written;
  info.rebase = written.rebase;
  try {
    const params = prepareArguments(rule, args, info);
    info.warnings?.forEach((warning) => problems.warn(spot, ...warning));
    const argumentLabels = labelsOf(args, info);
    const bound: BoundRule = { name, args, rule, message, spot, params, argumentLabels, ifPresent: false };
    const declared = [rule, ...(rule.alternatives?.(params) ?? []).map((one) => one.rule)].flatMap(
      ({ paths }) => paths ?? [],
    );
    if (declared.length > 0) bound.paths = declared.map((path) => info.other(path, undefined, true));
    return bound;
  } catch (error) {
    // Rules added with Indicative's `extend` throw plain errors.
    const cause =
      error instanceof Mistake ? error : new Mistake(error instanceof Error ? error.message : String(error));
    const example = rule.usage ? ` Example: ${rule.usage}` : '';
    const message = `Bad arguments for "${snakeCase(name)}": ${cause.message}`;
    const suggestion = cause.suggestion ?? (rule.custom ? undefined : info.rules.meant(name, args));
    problems.add(spot, new Mistake(suggestion ? message : message + example, suggestion));
    return undefined;
  } finally {
    info.named = info.warnings = undefined;
  }
}

const labelsOf = (args: readonly string[], { named, node, rebase }: BindingField): BoundRule['argumentLabels'] =>
  named ? args.map((arg) => (named.includes(arg) ? labelOf(rebase?.(arg) ?? arg, node) : undefined)) : NO_LABELS;

function labelOf(name: string, { owner, at }: Outline): Text | undefined {
  const key = /[./]/.test(name) ? name.replace(/^\//, '') : [...at.slice(0, -1), name].join('.');
  return owner.labels.get(key)?.text;
}

/** The other fields whose values are among a rule's arguments. */
export const fieldsAmong = (params: unknown): FieldPath[] =>
  Array.isArray(params) ? params.filter((param): param is FieldPath => param instanceof FieldPath) : [];

/** The other fields that a rule reads. */
export const fieldsReadBy = ({ params, paths }: BoundRule): FieldPath[] =>
  paths ? [...fieldsAmong(params), ...paths] : fieldsAmong(params);

/** For calling a rule without a request, which only one that does not read the `context` allows. */
export const NO_CONTEXT = undefined as never;

/** The verdict of a rule that needs nothing but the value; `undefined` for any other rule. */
export function verdictOf(check: BoundRule, value: unknown): boolean | undefined {
  const { test, async } = check.rule;
  if (!test || reads(check.rule, 'context', 'change') || async || fieldsReadBy(check).length > 0) return undefined;
  return Boolean(test(value, check.params, NO_CONTEXT));
}
