import { fieldsReadBy } from '../language/bind';
import type { Tier } from '../language/definition';
import type { BoundRule } from '../language/plan';
import type { Explanation, Rule, Text } from '../language/rule';
import type { Messages } from '../messages/messages';
import { fillTemplate } from '../messages/template';

interface Details {
  /** Absent for the engine's own checks: `unknown`, `limit`, `unchecked`, and the type that children imply. */
  check?: BoundRule;
  tier?: Tier;
  label?: Text;
  bail?: boolean;
  /** Picks a more exact message, where there is no rule to ask. */
  wording?: string;
  args?: readonly string[];
  /** What the rule has said of this one failure. */
  explanation?: Explanation;
  /** A message from elsewhere, which is shown as it is. */
  text?: string;
}

/** One rule on one field, or one of the engine's own checks. It keeps its last message, since most failures repeat. */
export class FieldRule {
  readonly check: BoundRule | undefined;
  readonly tier: Tier | undefined;
  /** The rule's `wording`. Rules have many layouts, so reading it from there at each failure is slow. */
  private readonly wordingOf: Rule['wording'];
  private readonly explain: Rule['explain'];
  private locale: string | undefined = undefined;
  private wording: string | undefined = undefined;
  private pieces: string[] = [];

  constructor(
    /** The `validation` of its errors. */
    readonly name: string,
    readonly details: Details = {},
  ) {
    this.check = details.check;
    this.tier = details.tier;
    this.wordingOf = details.check?.rule.wording;
    this.explain = details.check?.rule.explain;
  }

  with(details: Details): FieldRule {
    return new FieldRule(this.name, { ...this.details, ...details });
  }

  /** With the message that a custom rule gave for this failure. One that is written on the field still comes first. */
  because(reason: Text | undefined): FieldRule {
    const { check } = this;
    if (reason === undefined || !check?.rule.custom || check.message !== undefined) return this;
    return this.with({ check: { ...check, message: reason } });
  }

  /** With what the rule has to say of this value, which has failed it. */
  explained(value: unknown): FieldRule {
    const explanation = this.explain?.(value, this.check?.params);
    if (!explanation) return this;
    const { tier, label } = this.details;
    return explanation.isLimit ? new FieldRule('limit', { tier, label, explanation }) : this.with({ explanation });
  }

  /** The path of each other field of the body that the rule reads when it is on `path`, by the argument that names it. */
  reads(path: readonly string[]): Map<string, string[]> {
    const others = this.check ? fieldsReadBy(this.check).filter(({ from }) => from !== 'context') : [];
    return new Map(others.map((other) => [other.text, other.keysFrom(path)]));
  }

  message(messages: Messages, locale: string, field: string, value: unknown): string {
    const wording = this.details.explanation?.wording ?? this.wordingOf?.(value, this.check?.params);
    if (locale !== this.locale || wording !== this.wording) this.prepare(messages, locale, wording);
    const { pieces } = this;
    return pieces.length === 2 ? pieces[0] + field + pieces[1] : pieces.join(field);
  }

  private prepare(messages: Messages, locale: string, wording: string | undefined): void {
    const { name, check, details } = this;
    const template =
      messages.pick(check?.message, locale) ??
      messages.template(name, wording ?? details.wording, check?.rule.message, locale);
    const args = check?.args.map(
      (arg, index) =>
        messages.pick(check.argumentLabels[index], locale) ??
        (check.rule.keywords ? messages.keyword(arg, locale, check.args[index - 1]) : arg),
    );
    const placeholders = {
      label: messages.pick(details.label, locale),
      validation: name,
      args: args ?? details.args ?? [],
      values: details.explanation?.values,
    };
    this.pieces = details.text === undefined ? fillTemplate(template, placeholders) : [details.text];
    this.locale = locale;
    this.wording = wording;
  }
}
