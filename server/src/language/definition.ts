/** A validator as users write it, and as it is held once its form has been checked. */
import type { Spot } from './problems';
import type { Rule, Text } from './rule';

/** A field's rules: a list, a map of rule to message, or one string. */
export type FieldDefinition = string | readonly string[] | Readonly<Record<string, Text | true>>;

export type UnknownKeys = 'allow' | 'strip' | 'reject';

export type BlankText = 'keep' | 'null';

/** One entry of `validators.json`. */
export interface ValidatorDefinition {
  description?: string;
  message?: Text;
  rules?: Readonly<Record<string, FieldDefinition>>;
  publish?: Readonly<Record<string, FieldDefinition>>;
  warn?: Readonly<Record<string, FieldDefinition>>;
  query?: Readonly<Record<string, FieldDefinition>>;
  params?: Readonly<Record<string, FieldDefinition>>;
  headers?: Readonly<Record<string, FieldDefinition>>;
  extends?: string | readonly string[];
  labels?: Readonly<Record<string, Text>>;
  unknown?: UnknownKeys;
  cast?: boolean;
  blank?: BlankText;
  strict?: boolean;
  status?: number;
  variants?: { by: string; cases: Readonly<Record<string, string>> };
  enforce?: string;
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
  enforce?: string;
  extends: Reference[];
  settings: Settings;
  /** The fields of each section that it declares, by their dotted keys. */
  parts: Partial<Record<Section, Map<string, WrittenField>>>;
  labels: Map<string, { text: Text; spot: Spot }>;
  /**
   * On those that a host adds to a validator: that of a `component`, or a `path` that only leads to such. Neither
   * changes what the validator says of keys without rules.
   */
  role?: 'component' | 'path';
  /** Another that holds for the same value, after this one. */
  also?: Definition;
}
