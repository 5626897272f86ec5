/** What a rule is. `rules/` holds the built-in ones; users add their own with `defineRule`. */
import type { ArgumentSpec } from './argument-specs';
import type { JsonSchema } from './json-schema';
import type { WarningCode } from './config-error';
import type { Explanation, RuleContext, Text } from './contexts';
import type { LookupTraits } from './lookup';
import type { Mistake } from './problems';

/** What a rule may know, at start-up, of the field that it is on. */
export interface FieldInfo {
  /** Its keys in the validator that declares it. */
  at: readonly string[];
  /** It has `number`, `integer` or `float`. */
  numeric: boolean;
  /** It has `sometimes` or a conditional `required_*` rule. */
  conditional: boolean;
  /** The IANA zone in which a day starts, and text without an offset is read. */
  timeZone: string;
  /**
   * Names another field. Put in an array that `prepare` returns, it reaches the rule as that field's typed value, or as what
   * `summarize` makes of that. A rule on many items is given one summary, so all work that grows with the field goes there.
   */
  other(name: string, summarize?: (value: unknown) => unknown): unknown;
  /** The rules of another field, or of this one; `undefined` if nothing declares that field. */
  rulesOf(name?: string): readonly { name: string; args: readonly string[]; rule: Rule }[] | undefined;
  /** How the type rules of another field, or of this one, see a value; `undefined` if they see it as it is. */
  castOf(name?: string): ((value: unknown) => unknown) | undefined;
  /** Reports that the rule cannot do its job as it is written. Unlike a thrown `Mistake`, it lets the file load. */
  warn(code: WarningCode, message: string, suggestion?: string): void;
  /** Prepares another rule, such as `digits:4`, for this field. */
  bind(written: string): Alternative;
}

/** One of the rules of `any_of`. */
export interface Alternative {
  rule: Rule;
  args: readonly string[];
  params: unknown;
}

/** What `example()` has for a field so far. */
export interface Draft {
  /** A value that the rule fails. */
  value: unknown;
  /** Counts from 0. A rule that can give several examples gives another each time. */
  attempt: number;
  /** The rule's arguments as they were written. */
  written: readonly string[];
}

/** A rule as a user writes it. It has either `test` or `transform`. */
export interface RuleDefinition<Params = string[], Given = RuleContext> {
  /** The default message, a template. */
  message?: Text;
  /** One sentence on what passes, or on what a transform does. */
  description?: string;
  /** The other fields that `test` looks at. They are loaded for it, and it is judged when one of them changes. */
  reads?: readonly string[];
  /** Whether `test` may return a promise. */
  async?: boolean;
  /** Whether `test` or `transform` is given blank values too. */
  presence?: boolean;
  test?(value: unknown, args: Params, context: Given): boolean | Promise<boolean>;
  /** Returns the new value, and leaves the old one as it is. */
  transform?(value: unknown, args: Params, context: RuleContext): unknown;
  /**
   * JSON Schema that holds for every value that passes; for a transform, for every value that it takes. It is not
   * asked for where an argument names a field.
   */
  schema?(args: Params): JsonSchema | undefined;
  /** A value that passes, for `example()`. It is asked for when the draft fails, and best keeps what it can of it. */
  example?(args: Params, draft: Draft): unknown;
}

/** The rules that steer the engine and judge nothing. */
export type Flag = 'sometimes' | 'nullable' | 'bail' | 'omit' | 'alias' | 'always' | 'onChange';

/** What is known of an upload or a media entry. A format can have several extensions and media types. */
export interface FileFacts {
  types: readonly { mime: string; extension: string }[];
  /** `NaN` if it is not known. */
  bytes: number;
  /** It is a media entry, whose type is the stored one. */
  stored: boolean;
  /** Of an upload, only if a rule `measures` it. */
  size?: ImageSize;
  alternativeText?: string;
}

/** In pixels. */
export interface ImageSize {
  width: number;
  height: number;
}

/** The arguments of `min_of` and `max_of`. */
export interface Quota {
  limit: number;
  kind: string;
  /** The key of an item that tells its kind. */
  key: string;
}

/**
 * The blank values that a rule is given. A rule that does not say is skipped for all of them.
 * - `spaces`: text that is only white space.
 * - `sent`: that text and `null`, but not an absent value.
 * - `all`: an absent value too.
 * - `required`, `conditional`: all, since the rule asks for the field, always or depending on other fields.
 */
export type Blanks = 'spaces' | 'sent' | 'all' | 'required' | 'conditional';

/**
 * What a rule looks at, beside the fields that its arguments name. A rule that does not say reads all of its `value`.
 * - `type`: only whether there is a value, and of which type.
 * - `length`: only that, and how many characters, items or keys it has.
 * - `repeats`: only which of its items are equal.
 * - `text`: its characters, so it is shown `042` even after `integer` has read that as 42.
 * - `spelling`: how the value is written, as `text`, and it is shown as it was sent and not as it will be stored.
 * - `input`: whether a write sends the value, which says nothing of a stored record.
 * - `context`: a `RuleContext`, and through that any field.
 * - `change`: a `ChangeContext`. It is asked about every write, whatever the value and the field's flags.
 */
export type Read = 'type' | 'length' | 'repeats' | 'value' | 'text' | 'spelling' | 'input' | 'context' | 'change';

/** What only the start-up warnings need to know of a rule. */
interface Hints<Params> {
  /** The least and the most characters that pass, where its `schema` does not say. */
  lengths?(args: Params): [number, number];
  /** With the same arguments, no value passes both it and one of these rules. */
  opposites?: readonly string[];
  /** The rule that does for dates what it does for numbers. */
  forDates?: string;
  /** Its arguments are another field, and the values of that field which it waits for. */
  condition?: boolean;
}

/** What a rule of any kind may say. */
interface Common<Params> extends Omit<RuleDefinition<Params>, 'test' | 'transform' | 'async' | 'presence' | 'reads'> {
  reads?: readonly Read[];
  blanks?: Blanks | ((args: Params) => Blanks | undefined);
  /** Without it, any text arguments are taken. */
  args?: readonly ArgumentSpec[];
  /** Its one argument may hold commas and pipes. As `json`, it keeps the quotes around it. */
  verbatim?: 'text' | 'json';
  /** The flag that drops it, and a custom rule of its name. */
  ignoredBy?: 'ignoreRequired' | 'ignoreRequiredWhen' | 'ignoreRequiredIf';
  lint?: Hints<Params>;
  /** The arguments that it has when none are written. Messages show them too. */
  defaults?: readonly string[];
  /** The rule with typical arguments, for the reference and the editor. */
  usage?: string;
  /** Checks the arguments and turns them into what the rule is given. Throws a `Mistake`. */
  prepare?(args: never, field: FieldInfo): Params;
  /** It is the user's, or one of Indicative's extensions. */
  custom?: boolean;
  /** The other fields that a custom rule says that it looks at. */
  paths?: readonly string[];
  /** Its arguments are keywords, which a catalogue may translate. */
  keywords?: boolean;
  /** Picks a more exact message, such as `min.number`. */
  wording?(value: unknown, args: Params): string | undefined;
  /** Is asked only about a value that has failed. */
  explain?(value: unknown, args: Params): Explanation | undefined;
  /** The rule that takes its place on a field of rich text. */
  onRichText?: Rule;
  /** Its `schema` lets through some values that it fails. */
  approximate?: boolean;
}

/** It judges a value. */
interface CheckRule<Params> extends Common<Params> {
  kind: 'check';
  test(value: unknown, args: Params, context: RuleContext): boolean | Promise<boolean>;
  async?: boolean;
  /** The type that a value has once it passes. */
  type?: 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object';
  /** What text is once it passes: a `number`, a `date` or a time, or other `text`. */
  format?: 'number' | 'date' | 'text';
  /** It says that the field holds rich text, in the format that its argument names. */
  richText?: boolean;
  /** Its arguments are a `Quota`, which is the least or the most. */
  quota?: 'min' | 'max';
  /** Its arguments list every value that passes. */
  choices?: boolean;
  /** Every JSON value that fits its `schema` passes, so generated code may try the schema before it calls `test`. */
  shortcut?: boolean;
  /** Every text that matches it passes, so generated code may try it before it calls `test`. */
  pattern?(args: Params): RegExp;
  /** The value that later rules see, once this one has passed. */
  cast?(value: unknown): unknown;
  /** Other fields are cast like this one before they are compared with it. */
  castsOthers?: boolean;
  /** The limit that it sets now, where its `schema` cannot say: a value must be past it in the direction of `sign`. */
  bound?(args: Params): { of: string; sign: 1 | -1; inclusive: boolean; at: number } | undefined;
  /** It passes when one of these does. */
  alternatives?(args: Params): readonly Alternative[];
  /** It says whose record this is, so it holds for all of the record and for a delete. */
  owns?: boolean;
  /** With these arguments, it compares with the published version. */
  readsPublished?(args: Params): boolean;
  /** It reads the sibling `<key>_confirmation`. */
  confirms?: boolean;
  /** When it asks for the field, as a schema of the parent. `has` says that another field is there and fits a schema. */
  condition?(args: Params, has: (other: unknown, schema: JsonSchema) => JsonSchema): JsonSchema;
}

/** It changes a value before any check sees it. */
interface TransformRule<Params> extends Common<Params> {
  kind: 'transform';
  transform(value: unknown, args: Params, context: RuleContext): unknown;
  /** All that it does: change a string to another, change one to an array, or fill an absent value. */
  change?: 'text' | 'textToList' | 'absent';
  /** It leaves its own output as it is, so it cannot damage a stored value that is sent back. */
  idempotent?: boolean;
}

/** It steers the engine. */
interface FlagRule<Params> extends Common<Params> {
  kind: 'flag';
  flag: Flag;
}

/** It takes its field out of the value. */
interface ExclusionRule<Params> extends Common<Params> {
  kind: 'exclusion';
  excludes(args: Params): boolean;
}

/** The store answers it. */
interface LookupRule<Params> extends Common<Params>, LookupTraits {
  kind: 'lookup';
}

/** Checking the signed-in user's password answers it. */
interface PasswordRule<Params> extends Common<Params> {
  kind: 'password';
}

/** Reading the file answers it. */
interface FileRule<Params> extends Common<Params> {
  kind: 'file';
  /** `unknown` fails too: the facts do not say. */
  file(facts: FileFacts, args: Params): boolean | 'unknown';
  /** It judges an image's `size`, which takes a longer read. */
  measures?: boolean;
  /** It judges what the media library stores about a file, so no upload passes. */
  needsRow?: boolean;
}

type Kinds<Params> =
  | CheckRule<Params>
  | TransformRule<Params>
  | FlagRule<Params>
  | ExclusionRule<Params>
  | LookupRule<Params>
  | PasswordRule<Params>
  | FileRule<Params>;

type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/** Each kind lacks the members of the others, so that any member can be read from any rule. */
type Exclusive<Kind> = Kind extends unknown
  ? Kind & { [Key in Exclude<KeysOf<Kinds<unknown>>, keyof Kind>]?: undefined }
  : never;

/** A rule of one kind, with all that the built-in ones may say. */
export type Rule<Params = unknown> = Exclusive<Kinds<Params>>;

type AsWritten<Kind> = Kind extends unknown
  ? Omit<Kind, 'kind' | 'reads' | 'blanks'> & { presence?: boolean; reads?: readonly string[] }
  : never;

/** What `defineRule` gives. Its kind, what it reads and its blanks are worked out when a validator loads it. */
export type CustomRule = AsWritten<Exclusive<CheckRule<unknown> | TransformRule<unknown>>>;

/** The rules that a definition may name. */
export interface RuleSet {
  /** Takes a name in snake_case or camelCase. */
  find(name: string): Rule | undefined;
  /** The built-in `required`, whatever rule has taken its name. */
  required: Rule;
  /** Splits `required|min:8`, which is a field's one `string` or an `item` of its rules. Throws a `Mistake`. */
  split(text: string, form: 'item' | 'string'): { name: string; args: string[] }[];
  /** The mistake of a name that `find` does not know. */
  unknown(name: string): Mistake;
  /** The rule that was meant, if another library's rule of that name takes these arguments. */
  meant(name: string, args: readonly string[]): string | undefined;
  /** What the date rules among them are prepared with. */
  timeZone: string;
}

/** Database and file rules cost the most, so they run only on a field that passed its other rules. */
export const runsLast = ({ kind }: Rule): boolean => kind === 'lookup' || kind === 'password' || kind === 'file';

/** Whether the rule declares that it reads one of these. */
export const reads = (rule: Rule, ...what: Read[]): boolean =>
  (rule.reads ?? ['value']).some((read) => what.includes(read));

/** The rule is about the characters of a value, which a cast to a number would change. */
export const readsText = (rule: Rule): boolean => reads(rule, 'text', 'spelling') && !rule.castsOthers;

/** The rule asks for its field to be there, always or depending on other fields. */
export const requiresField = ({ blanks }: Rule): boolean => blanks === 'required' || blanks === 'conditional';

/** A rule with its prepared arguments. */
export type Prepared = Pick<Alternative, 'rule' | 'params'>;

export const blanksOf = ({ rule: { blanks }, params }: Prepared): Blanks | undefined =>
  typeof blanks === 'function' ? blanks(params) : blanks;

export const takesAbsent = (prepared: Prepared): boolean =>
  blanksOf(prepared) === 'all' || requiresField(prepared.rule);

export const takesNull = (prepared: Prepared): boolean => blanksOf(prepared) === 'sent' || takesAbsent(prepared);

/** `any_of` reads the context only to hand it on, so it needs one only if one of its rules does. */
export const needsContext = ({ rule, params }: Prepared): boolean =>
  rule.alternatives ? rule.alternatives(params).some(needsContext) : reads(rule, 'context', 'change');

export const judgesChange = ({ rule }: { rule: Rule }): boolean => reads(rule, 'change');

export const changesValue = ({ kind, flag }: Rule): boolean =>
  kind === 'transform' || kind === 'exclusion' || flag === 'alias' || flag === 'omit';

export const isNumeric = ({ type }: Rule): boolean => type === 'number' || type === 'integer';

/** Casts a value as `rule` would, and leaves alone one that it fails. Rules that cast take no arguments. */
export const castIfPasses =
  ({ test, cast }: Rule) =>
  (value: unknown): unknown =>
    cast && (test as (value: unknown) => boolean)(value) ? cast(value) : value;
