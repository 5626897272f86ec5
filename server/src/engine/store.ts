/** The only kind of value that is ever sent to a database. */
export type Scalar = string | number | boolean;

/** The record that a request updates. A single type's entry needs no id. */
export interface RecordKey {
  /** As the client or the session gave it, so it may not fit the id column. It then names no record. */
  id?: string | number;
}

/** One question: does any record hold this value? */
export interface Probe {
  value: Scalar;
  /** Other columns that the record must match too. `null` matches an empty column. */
  scope: Readonly<Record<string, Scalar | null>>;
  ignoreCase: boolean;
  /** Count published records only. */
  published: boolean;
  /** A record that does not count. */
  except?: RecordKey;
  /** As `scope`, with values that the rule fixes, as text. Only for a store whose `options` have `where`. */
  where?: Readonly<Record<string, string | null>>;
  /** Compare a localized column in every locale. Only for a store whose `options` have `any_locale`. */
  anyLocale?: boolean;
}

/** One question of `max_count`, `max_sum` or `no_overlap`: what do the records of a scope come to? */
export interface Tally extends Pick<Probe, 'scope' | 'published' | 'except'> {
  /** A record must hold one of the values of each of these columns. They are text, or `null` for an empty column. */
  where: Readonly<Record<string, readonly (string | null)[]>>;
  /** In the text of the scope. */
  ignoreCase: boolean;
  anyLocale: boolean;
  /** The column to add up. Without it, each record counts as 1. */
  sum?: string;
  /** Only the records whose spans meet this one count. `null` is an open end, and a record with two has no span. */
  span?: { columns: readonly [starts: string, ends: string]; starts: Scalar | null; ends: Scalar | null };
}

/** The answer to a `Tally`. Text keeps the digits that a number would round. */
export interface Tallied {
  /** What the records come to, without the one in `except`. */
  others: number | string;
  /** What that one adds as it is stored. With a span, it counts only if it already covers all of that span. */
  own?: number | string;
}

/** What a store may need to know of the request. */
export interface StoreRequest {
  /** The locale of the content, which is not the language of the messages. Absent means the default one. */
  contentLocale?: string;
  /** Milliseconds after which the answer is no longer wanted. */
  timeout?: number;
  /** A write rests on the answer, so it must count all that has been committed, even since a transaction began. */
  claimed?: boolean;
}

/** What a record holds, by column. */
export type StoredValues = Record<string, Scalar | Scalar[] | null>;

/** What a store knows of a column without asking the database. */
export interface StoreColumn {
  /** The value in the one spelling that it is stored in, so that `"4.0"` is 4. `undefined` if it does not fit. */
  read(value: Scalar): Scalar | undefined;
  /** @internal Every spelling to claim the value under, where it may be stored in several. That of `read` is one. */
  spellings?(value: Scalar): string[];
  /** @internal The database might take the value, but the store cannot tell for what, so it is never called free. */
  cannotRead?(value: Scalar): boolean;
  /** Whether it holds text, which has a case. */
  text: boolean;
  /** @internal Only numbers can be added up, and `other` values have no order. */
  holds?: 'numbers' | 'moments' | 'times' | 'text' | 'other';
  /** @internal What a new record gets if the write leaves the column out. */
  fallback?: Scalar;
  /** It holds a list, of which any item matches. */
  list?: boolean;
  /** For a relation whose target goes by several ids: one id for each target, the same whichever was given. */
  identify?(ids: readonly Scalar[]): Promise<Scalar[]>;
}

/** Frees what `Store.claim` took. */
export interface Release {
  (): Promise<void>;
  /** @internal Makes the claim last as long again from now. False if another process may have had it meanwhile. */
  renew?(): Promise<boolean>;
}

export interface StoreTransaction {
  /** The same promise for all of it, which settles after its end. */
  ended: PromiseLike<unknown>;
  /** @internal Has it rolled back, in place of committed, if `check` rejects. */
  beforeCommit?(check: () => Promise<void>): void;
}

/** The options and the rules that a store has to know of. `self` stands for that option with a column. */
export const STORE_OPTIONS = ['where', 'any_locale', 'self', 'max_count', 'max_sum', 'no_overlap'] as const;

/** A table or a collection. */
export interface StoreModel {
  /** The same for every spelling of this model, since lookups are batched by it. */
  readonly name: string;
  /** The columns that a rule may look up, or name as its `scope=`. */
  readonly columns: readonly string[];
  /** Decides which record a request updates when the rule does not say. The default is `collection`. */
  readonly kind?: 'collection' | 'single' | 'user';
  /** False if its records are never drafts. */
  readonly drafts?: boolean;
  /** @internal The columns in which every probe ignores case. */
  readonly caseless?: readonly string[];
  /** Lets mistakes show at start-up, and the spellings of one value share a claim. */
  column?(name: string): StoreColumn | undefined;
  /**
   * Answers each probe, in order. Called at most once per column and request, with distinct probes.
   * A value that does not fit its column's type is in no record, and must not reach the database.
   */
  has(column: string, probes: readonly Probe[], request: StoreRequest): Promise<boolean[]>;
  /** The stored values of some columns of one record, or `undefined` if there is none. Needed for `scope=`. */
  read?(record: RecordKey, columns: readonly string[], request: StoreRequest): Promise<StoredValues | undefined>;
  /** The ids of the records that hold all of these values, of which two are enough. Needed for `self=` with a column. */
  find?(values: Probe['scope'], request: StoreRequest): Promise<(string | number)[]>;
  /** Answers each tally, in order. Needed for `max_count`, `max_sum` and `no_overlap`. */
  tally?(tallies: readonly Tally[], request: StoreRequest): Promise<Tallied[]>;
  /** Whether `error`, thrown by a write, is the violation of a unique index that covers this column. */
  violates?(error: unknown, column: string): boolean;
}

/** A relation as a client writes it, such as `{ connect: [3] }`. */
export interface RelationInput {
  /** The records that it links. */
  targets: Scalar[];
  /** True if it neither links nor unlinks anything, so that the stored relation stays. */
  untouched: boolean;
  /** True if it only unlinks, so that the stored relation stays unless it is among those unlinked. */
  mayStay?: boolean;
}

/** An entry of a media library. */
export interface MediaEntry {
  mime: string;
  /** Without the dot. */
  extension: string;
  bytes: number;
  /** Of an image, in pixels. */
  width?: number;
  height?: number;
  alternativeText?: string;
}

/** The database, as the rules see it. */
export interface Store {
  /** Finds a model by the name, and the plugin if any, that a rule gives. Must not query the database. */
  model(name: string, plugin?: string): StoreModel | undefined;
  /** Every name that `model` knows, to suggest the nearest one for a misspelt name. */
  modelNames?(): string[];
  /** The options and totals that its models honour. A rule with another is refused at start-up. */
  readonly options?: readonly (typeof STORE_OPTIONS)[number][];
  /**
   * For `claims: "database"`. Takes all of these keys for `ms` milliseconds, or none and gives `undefined` if another
   * process has one. It does not wait. A key is 32 hexadecimal digits.
   */
  claim?(keys: readonly string[], ms: number): Promise<Release | undefined>;
  /** The transaction that the caller is in, if any. */
  transaction?(): Promise<StoreTransaction | undefined>;
  /** @internal Whether the caller may be waiting behind the app's other work, rather than for a silent database. */
  isQueued?(since: number): boolean | Promise<boolean>;
  /** @internal Stores of one connection share their claims. */
  readonly connection?: object;
  /** @internal Makes what `claim` needs, which it would otherwise do on its first call. */
  prepareClaims?(): Promise<void>;
  /**
   * Reads an object as a relation input; `undefined` if it is none, or cannot be judged by `column`.
   * `column` is the one being looked up, and is absent for a scope or a media field.
   */
  relation?(value: object, column?: string): RelationInput | undefined;
  /** The media entries with these ids, in order. Without this method, file rules accept uploads only. */
  media?(ids: readonly Scalar[]): Promise<(MediaEntry | undefined)[]>;
}
