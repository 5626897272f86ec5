import { editorLocale } from './locale';
import type { Judge } from '../../content/judge';
import type { FieldError } from '../../engine/result';
import { bodyOf, reword } from '../../engine/reword';
import type { HttpContext } from '../../http/context';
import type { Phrases } from '../../messages/catalogues/editors';
import type { Messages } from '../../messages/messages';
import { fillTemplate } from '../../messages/template';
import type { Strapi } from '../strapi/types';
import type { Problem } from './contract';
import { Names } from './names';

/** A notification is gone in seconds. */
const MOST_LISTED = 3;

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

  static async load(strapi: Strapi, judge: Judge, ctx: HttpContext): Promise<Wording> {
    const { messages } = judge.program.setup;
    const locale = editorLocale(ctx, messages);
    return new Wording(await Names.load(strapi, judge, locale), messages, locale);
  }

  problem(error: FieldError): Problem {
    const entry = bodyOf(error);
    const nameOf = (keys: readonly string[]): string => this.names.locate(keys, entry).place.pop() ?? '';
    const labelOf = (argument: string): string | undefined => this.names.ofComponent(argument);
    const { validation, field } = error;
    const message = reword(error, this.messages, this.locale, { nameOf, labelOf });
    const { place, ...input } = this.names.locate(field === '' ? [] : field.split('.'), entry);
    const namesField = message.includes(place[place.length - 1] ?? '');
    return { message, validation, field, place: (namesField ? place.slice(0, -1) : place).join(' › '), ...input };
  }

  /** The first few of these as sentences, and how many more there are. */
  list<Item>(items: readonly Item[], sentence: (item: Item) => string): string {
    const rest = items.length - MOST_LISTED;
    const more = rest > 0 ? fillTemplate(this.phrases.more, { validation: '', args: [String(rest)] }) : [];
    return [...items.slice(0, MOST_LISTED).map(sentence), ...more].join(' ');
  }
}

export const sentenceOf = ({ message, place }: Problem): string =>
  `${place && `${place}: `}${message}${/[.!?…。]$/.test(message) ? '' : '.'}`;
