import type { Source } from '../language/definition';
import type { Messages } from '../messages/messages';
import type { FieldRule } from './field-rule';
import type { FieldError } from './result';

/** What a reader calls things, where that is not their dotted path. */
export interface Names {
  ofField(path: readonly string[]): string;
  /** For an argument that is no field. */
  ofArgument(argument: string): string | undefined;
}

/** One failed rule. It has no words yet: whoever shows it knows the reader's language, and their names for the fields. */
export class Finding {
  constructor(
    readonly rule: FieldRule,
    /** Dotted, as in `items.2.sku`. */
    readonly field: string,
    /** The body, or the entry, in which it was found. */
    readonly body?: unknown,
    readonly value?: unknown,
    /** Absent in the body. */
    readonly source?: Source,
  ) {}

  get level(): 'error' | 'warning' {
    return this.rule.tier === 'warn' ? 'warning' : 'error';
  }

  get path(): string[] {
    return this.field === '' ? [] : this.field.split('.');
  }

  /** The paths of the other fields that the rule read, by the arguments that name them. */
  get reads(): Map<string, string[]> {
    return this.rule.reads(this.path);
  }

  /** The same failure, with a more exact message. */
  saying(wording: string): Finding {
    return new Finding(this.rule.with({ wording }), this.field, this.body, this.value, this.source);
  }

  /** As an API client gets it. */
  toError(messages: Messages, locale: string): FieldError {
    const { rule, field, source } = this;
    const message = rule.message(messages, locale, field, this.value);
    return source ? { message, validation: rule.name, field, source } : { message, validation: rule.name, field };
  }

  /** The message with a name in place of each dotted path. */
  messageWith(names: Names, messages: Messages, locale: string): string {
    const { rule, reads } = this;
    const nameOf = (arg: string): string | undefined => {
      const other = reads.get(arg);
      return other ? names.ofField(other) : names.ofArgument(arg);
    };
    const check = rule.check && {
      ...rule.check,
      argumentLabels: rule.check.args.map((arg, index) => rule.check?.argumentLabels[index] ?? nameOf(arg)),
    };
    return rule.with({ check }).message(messages, locale, names.ofField(this.path), this.value);
  }
}
