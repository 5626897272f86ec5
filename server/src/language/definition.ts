/** A validator as users write it, and as it is held once its form has been checked. */
import type { Spot } from './problems';
import type { Text } from './contexts';
import type { Rule } from './rule';

/** A field's rules: a list, a map of rule to message, or one string. */
export type FieldDefinition = string | readonly string[] | Readonly<Record<string, Text | true>>;

export type UnknownKeys = 'allow' | 'strip' | 'reject';

export type BlankText = 'keep' | 'null';

/** With `report`, what would be refused is reported, and goes ahead as it would without the validator. */
export type Mode = 'refuse' | 'report';

/** Rules by the dotted key of their field. */
type FieldDefinitions = Readonly<Record<string, FieldDefinition>>;

/** A block has either `if` or `unless`. */
interface BlockDefinition {
  if?: FieldDefinitions;
  unless?: FieldDefinitions;
  rules?: FieldDefinitions;
  publish?: FieldDefinitions;
  warn?: FieldDefinitions;
}

/** What `allow` can hold back. */
export const ACTIONS = ['update', 'unpublish', 'delete'] as const;
export type Action = (typeof ACTIONS)[number];

/** One entry of `validators.json`. */
export interface ValidatorDefinition {
  description?: string;
  message?: Text;
  rules?: FieldDefinitions;
  publish?: FieldDefinitions;
  warn?: FieldDefinitions;
  query?: FieldDefinitions;
  params?: FieldDefinitions;
  headers?: FieldDefinitions;
  extends?: string | readonly string[];
  labels?: Readonly<Record<string, Text>>;
  unknown?: UnknownKeys;
  cast?: boolean;
  blank?: BlankText;
  strict?: boolean;
  status?: number;
  variants?: { by: string; cases: Readonly<Record<string, string>> };
  when?: readonly BlockDefinition[];
  mode?: Mode;
  enforce?: string;
  protect?: boolean;
  allow?: Readonly<Partial<Record<Action, FieldDefinitions | false>>>;
}

/** The parts of a request outside its body. */
export const SOURCES = ['query', 'params', 'headers'] as const;
export type Source = (typeof SOURCES)[number];

export const PARTS = ['body', ...SOURCES] as const;
export type Part = (typeof PARTS)[number];

/** Fields of the body that count for less than those of `rules`: a draft is spared `publish`, and `warn` never refuses. */
export const TIERS = ['publish', 'warn'] as const;
export type Tier = (typeof TIERS)[number];

/** The keys of a validator that hold fields, with `body` for `rules`. */
export const SECTIONS = [...PARTS, ...TIERS] as const;
export type Section = (typeof SECTIONS)[number];

/** A dot path to a validator, or to one field of it. */
export interface Reference {
  target: string;
  spot: Spot;
}

export interface WrittenRule {
  /** In camelCase. */
  name: string;
  args: readonly string[];
  rule: Rule;
  message?: Text;
  spot: Spot;
}

export type Entry = WrittenRule | Reference;

export const isReference = (entry: Entry): entry is Reference => 'target' in entry;

export interface WrittenField {
  entries: Entry[];
  spot: Spot;
  /** It is written beside `enforce`, so its key may lead through a link wherever it is inherited. */
  enforced?: boolean;
}

/** A block of `when`. Its condition and its rules are each held as a validator with nothing but fields. */
export interface WrittenBlock {
  condition: Definition;
  unless: boolean;
  then: Definition;
}

/** What a validator hands down through `extends`, unless the heir sets its own. */
export interface Settings {
  message?: Text;
  unknown?: UnknownKeys;
  cast?: boolean;
  blank?: BlankText;
  strict?: boolean;
  status?: number;
  variants?: { by: string; cases: Map<string, Reference> };
}

/** The settings of the validators that do not have their own. */
export type Defaults = Pick<Settings, 'status' | 'unknown' | 'cast' | 'blank' | 'strict'>;

export interface Definition {
  /** Its dot path. An inline validator has none. */
  id?: string;
  spot: Spot;
  description?: string;
  mode?: Mode;
  enforce?: string;
  protect?: boolean;
  extends: Reference[];
  settings: Settings;
  /** The fields of each section that it declares, by their dotted keys. */
  parts: Partial<Record<Section, Map<string, WrittenField>>>;
  labels: Map<string, { text: Text; spot: Spot }>;
  when?: WrittenBlock[];
  allow?: Partial<Record<Action, Definition | false>>;
  /** On a condition, and on the rules of a block: the validator that they are in, with all that it inherits. */
  within?: Definition;
  /**
   * On those that a host adds to a validator: that of a `component`, or a `path` that only leads to such. Neither
   * changes what the validator says of keys without rules.
   */
  role?: 'component' | 'path';
  /** Another that holds for the same value, after this one. */
  also?: Definition;
}
