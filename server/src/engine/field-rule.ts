import { fieldsReadBy } from '../language/bind';
import type { Tier } from '../language/definition';
import { upToItems } from '../language/field-path';
import type { BoundRule, Field } from '../language/plan';
import type { Explanation, Text } from '../language/contexts';
import { judgesChange, needsContext, type Rule } from '../language/rule';
import type { Messages } from '../messages/messages';
import { fillTemplate } from '../messages/template';
import type { Reason } from '../rules/reasons';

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
  /** The rule threw this, and gave no verdict. */
  thrown?: Error;
  /** The field that it is on, if that has a say in when a failure counts or where it is reported. */
  field?: Field;
}

function quotedIn({ text = '', explanation, check }: Details): number {
  if (!explanation) return text.length;
  const message = typeof check?.message === 'object' ? Object.values(check.message) : [check?.message ?? ''];
  return [text, ...message, ...Object.values(explanation.values ?? {})].reduce((sum, one) => sum + one.length, 0);
}

/** One rule on one field, or one of the engine's own checks. It keeps its last message, since most failures repeat. */
export class FieldRule {
  readonly check: BoundRule | undefined;
  readonly tier: Tier | undefined;
  readonly field: Field | undefined;
  /** How much text the rule has put in its message, which may come from the request. */
  readonly quoted: number;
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
    this.field = details.field;
    this.quoted = quotedIn(details);
    this.wordingOf = details.check?.rule.wording;
    this.explain = details.check?.rule.explain;
  }

  with(details: Details): FieldRule {
    return new FieldRule(this.name, { ...this.details, ...details });
  }

  /** With what the rule said as it failed. A message that is written on the field still comes first. */
  because(reason: Reason | undefined): FieldRule {
    const { check } = this;
    // The reason may be that of an earlier rule, unless this one was given a context of its own.
    if (reason === undefined || !check || !needsContext(check)) return this;
    const { message, text, explanation, thrown } = reason;
    if (thrown) return this.with({ thrown });
    if (!check.rule.custom && !judgesChange(check)) return this;
    return this.with(
      check.message === undefined ? { check: { ...check, message }, text, explanation } : { explanation },
    );
  }

  /** With what the rule has to say of this value, which has failed it. */
  explained(value: unknown): FieldRule {
    const explanation = this.explain?.(value, this.check?.params);
    // An explanation may quote the value, and the writer may have no right to read a linked or a stored one.
    if (!explanation || this.field?.belowLink || this.field?.outside === 'previous') return this;
    const { tier, label } = this.details;
    return explanation.isLimit ? new FieldRule('limit', { tier, label, explanation }) : this.with({ explanation });
  }

  /** The path of each other field of the body that the rule reads when it is on `path`, by the argument that names it. */
  reads(path: readonly string[]): Map<string, string[]> {
    const others = this.check
      ? fieldsReadBy(this.check).filter(({ from, previous }) => from !== 'context' && !previous)
      : [];
    return new Map(others.map((other) => [other.text, upToItems(other.keysFrom(path))]));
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
