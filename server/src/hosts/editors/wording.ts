import { writerLocale, type Request } from '../../content/writer';
import type { EntryValidator } from '../../content/setup/entry-validator';
import type { Finding } from '../../engine/finding';
import type { Phrases } from '../../messages/catalogues/editors';
import type { Messages } from '../../messages/messages';
import { fillTemplate } from '../../messages/template';
import type { Strapi } from '../strapi/types';
import type { Problem } from './contract';
import { Names } from './names';

/** A notification is gone in seconds. */
export const MOST_LISTED = 3;

/** Puts the errors of one content type into the words of the administrator who asks. */
export class Wording {
  readonly phrases: Phrases;

  private constructor(
    readonly names: Names,
    private readonly messages: Messages,
    readonly locale: string,
  ) {
    this.phrases = messages.phrases(locale);
  }

  static async load(strapi: Strapi, validator: EntryValidator, ctx: Request | undefined): Promise<Wording> {
    const { messages } = validator.program.setup;
    const locale = writerLocale(ctx, messages);
    return new Wording(await Names.load(strapi, validator, locale), messages, locale);
  }

  problem(finding: Finding): Problem {
    const { rule, field, path, body: entry } = finding;
    const ofField = (keys: readonly string[]): string => this.names.locate(keys, entry).place.pop() ?? '';
    const ofArgument = (argument: string): string | undefined => this.names.ofComponent(argument);
    const message = finding.messageWith({ ofField, ofArgument }, this.messages, this.locale);
    const { place, ...input } = this.names.locate(path, entry);
    const namesField = message.includes(place[place.length - 1] ?? '');
    return {
      message,
      validation: rule.name,
      field,
      place: (namesField ? place.slice(0, -1) : place).join(' › '),
      names: place,
      ...input,
    };
  }

  /** The first few of these as sentences, and how many more there are. */
  list<Item>(items: readonly Item[], sentence: (item: Item) => string): string {
    const rest = items.length - MOST_LISTED;
    const more = rest > 0 ? fillTemplate(this.phrases.more, { validation: '', args: [String(rest)] }) : [];
    return [...items.slice(0, MOST_LISTED).map(sentence), ...more].join(' ');
  }
}

export const asSentence = (message: string): string => (/[.!?…。]$/.test(message) ? message : `${message}.`);

export const sentenceOf = ({ message, place }: Problem): string => `${place && `${place}: `}${asSentence(message)}`;
