/** What the rules that ask the database declare. */

/** The arguments of `exists`, `unexists` and `available`. */
export interface Lookup {
  column: string;
  model: string;
  plugin?: string;
  /** Its columns. Their fields follow the lookup in the rule's `params`. */
  scope: string[];
  where: [column: string, value: string | null][];
  anyLocale: boolean;
  ignoreCase: boolean;
  published: boolean;
  /** `user`, or `params.` and a name. */
  self?: string;
}

export interface LookupTraits {
  /** Whether each value must be `found`, `absent`, or absent from all `others`. */
  lookup: 'found' | 'absent' | 'others';
}
