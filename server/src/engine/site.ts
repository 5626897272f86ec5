import type { Tier } from '../language/definition';
import type { BoundRule, Field } from '../language/plan';
import type { Text } from '../language/rule';
import type { Messages } from '../messages/messages';
import { fillTemplate } from '../messages/template';

/** One rule on one field, or one of the engine's own checks. It words its failures, and remembers the last wording. */
export class Site {
  private locale: string | undefined = undefined;
  private wording: string | undefined = undefined;
  private pieces: string[] = [];

  constructor(
    readonly name: string,
    readonly field?: Partial<Pick<Field, 'label' | 'bail'>> & { tier?: Tier },
    readonly check?: BoundRule,
    /** For the engine's own checks, which have no rule to ask. */
    private readonly fixed?: { wording: string; args: string[] },
  ) {}

  saying(wording: string): Site {
    return new Site(this.name, this.field, this.check, { wording, args: [] });
  }

  /** With the message that a custom rule gave for this failure. One that is written on the field still comes first. */
  because(reason: Text | undefined): Site {
    const { check } = this;
    if (reason === undefined || !check?.rule.custom || check.message !== undefined) return this;
    return new Site(this.name, this.field, { ...check, message: reason });
  }

  message(messages: Messages, locale: string, path: string, value: unknown): string {
    const { check } = this;
    const wording = check?.rule.wording?.(value, check.params);
    if (locale !== this.locale || wording !== this.wording) this.prepare(messages, locale, wording);
    const { pieces } = this;
    return pieces.length === 2 ? pieces[0] + path + pieces[1] : pieces.join(path);
  }

  private prepare(messages: Messages, locale: string, wording: string | undefined): void {
    const { name, check, fixed } = this;
    const template =
      messages.pick(check?.message, locale) ??
      messages.template(name, wording ?? fixed?.wording, check?.rule.message, locale);
    const args = check?.args.map(
      (arg, index) =>
        messages.pick(check.argumentLabels[index], locale) ??
        (check.rule.keywords ? messages.keyword(arg, locale, check.args[index - 1]) : arg),
    );
    const label = messages.pick(this.field?.label, locale);
    this.pieces = fillTemplate(template, { label, validation: name, args: args ?? fixed?.args ?? [] });
    this.locale = locale;
    this.wording = wording;
  }
}
