/** An attribute gives its field a type. */
import type { WrittenRule } from '../../language/definition';
import { isIndex } from '../../language/field-path';
import { reads, type Rule } from '../../language/rule';
import type { Typing, Typings } from '../../language/typing';
import { own } from '../../language/values';
import { BUILT_IN } from '../../rules';
import {
  attributeOf,
  COMPONENT_HANDLES,
  componentUids,
  holdsComponents,
  isLink,
  isList,
  MEDIA,
  targetOf,
  type Attribute,
  type Schema,
  type Schemas,
} from '.';
import { MEDIA_LIBRARY } from './media';

type Implied = ReturnType<Typing['implies']>;

const TYPE_RULES = new Map([
  ...['string', 'text', 'richtext', 'email', 'uid', 'password', 'enumeration'].map((type) => [type, 'string'] as const),
  ...['date', 'datetime', 'timestamp'].map((type) => [type, 'date'] as const),
  ['time', 'time'],
  ['integer', 'integer'],
  ['biginteger', 'integer'],
  ['float', 'float'],
  ['decimal', 'float'],
  ['boolean', 'boolean'],
]);

/** A rule that says how a date or a time is written. */
const isDateFormat = ({ rule }: WrittenRule): boolean => rule.format === 'date' && reads(rule, 'spelling');

function builtIn(name: string, args: readonly string[] = []): Implied[number] {
  return { name, args, rule: BUILT_IN.get(name) as Rule };
}

/** It describes the value to other rules, types and examples. Strapi takes more forms than one, so it refuses none. */
function described(name: string, args?: readonly string[]): Implied[number] {
  const { rule, ...rest } = builtIn(name, args);
  return { ...rest, rule: { ...rule, blanks: undefined, test: () => true } as Rule };
}

/**
 * The arguments of `rich_text`, by custom field or by type. Plugins put HTML and JSON into `richtext` too, and a field
 * that is changed to Tiptap keeps its old text, so there the value tells.
 */
const RICH_TEXT = new Map<string, string[]>([
  ['richtext', []],
  ['blocks', []],
  ['plugin::ckeditor5.CKEditor', ['html']],
  ['plugin::ckeditor.CKEditor', ['html']],
  ['plugin::tiptap-editor.RichText', []],
]);

export const richTextOf = ({ type, customField = '' }: Attribute): string[] | undefined =>
  RICH_TEXT.get(customField) ?? RICH_TEXT.get(type);

/** The way to a field of a linked entry. */
export interface Via {
  /** The link of the written entry, or of one of its components, at which it starts. */
  first: readonly Attribute[];
  /** From the target of that link, without any `*`. */
  keys: readonly string[];
  links: number;
}

/** Each further link is a query for every write. */
export const MOST_LINKS = 3;

let typings = 0;

/** An entry, the value of an attribute, or an item of one. In a dynamic zone it may be that of several. */
export class AttributeTyping implements Typing {
  readonly id = typings++;
  private readonly known = new Map<string, AttributeTyping | undefined>();

  constructor(
    private readonly all: Schemas,
    /** None for an entry. */
    readonly attributes: readonly Attribute[],
    /** The schemas that the value may have. None unless it is an entry or a component. */
    private readonly schemas: readonly Schema[],
    readonly isItem = false,
    readonly via?: Via,
  ) {}

  get keys(): string[] {
    return this.schemas.flatMap((schema) => Object.keys(schema.attributes));
  }

  get handles(): string[] {
    return this.schemas.some(({ uid }) => uid in this.all.components) ? [...COMPONENT_HANDLES, '__component'] : [];
  }

  get isDigits(): boolean {
    return this.attributes.some(({ type }) => type === 'biginteger');
  }

  get isLink(): boolean {
    return this.attributes.length > 0 && this.attributes.every(isLink);
  }

  get isLinked(): boolean {
    return this.via !== undefined;
  }

  get target(): AttributeTyping | undefined {
    const [uid, other] = this.isLink && !this.isList ? new Set(this.attributes.map(targetOf)) : [];
    const { first = this.attributes, keys = [], links = 0 } = this.via ?? {};
    if (uid === undefined || other !== undefined || links === MOST_LINKS) return undefined;
    // An upload has no row whose fields could be read.
    if (this.attributes[0] === MEDIA_LIBRARY.attributes.file) return undefined;
    const schema = own(this.all.contentTypes, uid) as Schema | undefined;
    return (
      schema &&
      this.once('>', () => new AttributeTyping(this.all, [], [schema], false, { first, keys, links: links + 1 }))
    );
  }

  child(key: string): AttributeTyping | undefined {
    if (this.isList && (key === '*' || isIndex(key)))
      return this.once('*', () => this.of(this.attributes, true, this.via));
    const attributes = this.schemas.flatMap((schema) => attributeOf(schema, key) ?? []);
    const via = this.via && { ...this.via, keys: [...this.via.keys, key] };
    return attributes.length > 0 ? this.once(`.${key}`, () => this.of(attributes, false, via)) : undefined;
  }

  inCase(by: string, name: string): Typing | undefined {
    if (by !== '__component' || !this.attributes.some(({ type }) => type === 'dynamiczone')) return this;
    const schema = this.schemas.find(({ uid }) => uid === name);
    return (
      schema && this.once(`=${name}`, () => new AttributeTyping(this.all, this.attributes, [schema], true, this.via))
    );
  }

  implies(written: readonly WrittenRule[]): Implied {
    return [...this.typeRules(written), ...this.richTextRules(written)];
  }

  private richTextRules(written: readonly WrittenRule[]): Implied {
    const formats = this.attributes.map(richTextOf);
    if (formats.length === 0 || formats.includes(undefined) || written.some(({ rule }) => rule.richText)) return [];
    const { rule, ...rest } = described('richText', new Set(formats.map(String)).size === 1 ? formats[0] : []);
    return [{ ...rest, rule: { ...rule, schema: undefined, reads: ['type'] } as Rule }];
  }

  private typeRules(written: readonly WrittenRule[]): Implied {
    const [attribute] = this.attributes;
    if (!attribute || this.attributes.some(({ type }) => type !== attribute.type)) return [];
    // A field with `omit` is not stored.
    if (written.some(({ rule }) => rule.type !== undefined || rule.flag === 'omit')) return [];
    if (this.isList) return [described('array')];
    if (holdsComponents(attribute)) return [described('object')];
    const name = TYPE_RULES.get(attribute.type);
    if (isLink(attribute) || !name || written.some((other) => other.name === name || isDateFormat(other))) return [];
    const choices = this.attributes.flatMap((one) => one.enum ?? []);
    const listsChoices = choices.length > 0 && !written.some((other) => other.rule.choices);
    return listsChoices ? [builtIn(name), builtIn('in', [...new Set(choices)])] : [builtIn(name)];
  }

  private get isList(): boolean {
    return !this.isItem && this.attributes.length > 0 && this.attributes.every(isList);
  }

  private of(attributes: readonly Attribute[], isItem: boolean, via: Via | undefined): AttributeTyping {
    const held = attributes.filter((attribute) => isItem || !isList(attribute)).flatMap(componentUids);
    const schemas = held.flatMap((uid) => this.all.components[uid] ?? []);
    return new AttributeTyping(this.all, attributes, schemas, isItem, via);
  }

  /** The linker shares what it has made for a typing, so one value has one. */
  private once(name: string, create: () => AttributeTyping): AttributeTyping {
    const typing = this.known.get(name) ?? create();
    this.known.set(name, typing);
    return typing;
  }
}

/** The content type or component that `enforce` can name. */
export const enforcedSchema = (all: Schemas, uid: string): Schema | undefined =>
  uid === MEDIA ? MEDIA_LIBRARY : ((own(all.contentTypes, uid) ?? own(all.components, uid)) as Schema | undefined);

/** Gives the typing of each of an app's content types and components, by its uid. */
export function typingsOf(all: Schemas): Typings {
  const known = new Map<Schema, Typing>();
  return (uid) => {
    // Most validators have none, and Strapi copies its registry each time that it is asked for `contentTypes`.
    if (uid === undefined) return undefined;
    const schema = enforcedSchema(all, uid);
    if (schema && !known.has(schema)) known.set(schema, new AttributeTyping(all, [], [schema]));
    return schema && known.get(schema);
  };
}

/** The attributes that a field stands for, or whose item it is. */
export const attributesOf = (typing: Typing | undefined): readonly Attribute[] =>
  typing instanceof AttributeTyping ? typing.attributes : [];
