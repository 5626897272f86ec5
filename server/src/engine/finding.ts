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
  /** Dotted, as in `items.2.sku`. For a field of a linked entry, it is the first link on the way there. */
  readonly field: string;

  constructor(
    readonly rule: FieldRule,
    /** The dotted path of the value that failed. */
    readonly at: string,
    /** The body, or the entry, in which it was found. */
    readonly body?: unknown,
    readonly value?: unknown,
    /** Absent in the body. */
    readonly source?: Source,
    /** The findings that explain this one, whose messages follow its own. */
    readonly causes?: readonly Finding[],
  ) {
    const below = rule.field?.belowLink;
    this.field = below ? at.split('.').slice(0, -below).join('.') : at;
  }

  get level(): 'error' | 'warning' {
    return this.rule.tier === 'warn' ? 'warning' : 'error';
  }

  get path(): string[] {
    return this.field === '' ? [] : this.field.split('.');
  }

  /** How many characters of its error may come from the request. */
  get size(): number {
    return this.at.length + this.rule.quoted;
  }

  /** The paths of the other fields that the rule read, by the arguments that name them. */
  get reads(): Map<string, string[]> {
    return this.rule.reads(this.at.split('.'));
  }

  /** The same failure, with a more exact message. */
  saying(wording: string): Finding {
    return this.failing(this.rule.with({ wording }));
  }

  /** The same value, as a failure of another rule. */
  failing(rule: FieldRule): Finding {
    return new Finding(rule, this.at, this.body, this.value, this.source);
  }

  /** As an API client gets it. */
  toError(messages: Messages, locale: string): FieldError {
    const { rule, field, source } = this;
    let message = rule.message(messages, locale, this.at, this.value);
    if (this.causes) message += this.because((cause) => cause.toError(messages, locale).message);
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
    const name = [names.ofField(this.path), ...this.at.split('.').slice(this.path.length || 1)].join(' › ');
    const message = rule.with({ check }).message(messages, locale, name, this.value);
    return message + this.because((cause) => cause.messageWith(names, messages, locale));
  }

  private because(word: (cause: Finding) => string): string {
    return this.causes?.length ? ` (${this.causes.map(word).join('; ')})` : '';
  }
}
