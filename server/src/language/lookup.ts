/** What the rules that ask the database declare. */

/** What a rule about a total has, beyond the arguments that every lookup has. */
export interface Total {
  /** The rule's name, by which a store lists it. */
  rule: 'max_count' | 'max_sum' | 'no_overlap';
  /** None for a count, the one that is added up, or the start and the end of a span. */
  columns: string[];
  /** Absent if a field gives it. */
  limit?: number | string;
  /** The key of the rule's own field, if that stands in for a column of another name. */
  standIn?: string;
  /** The columns of `where` whose fields have no rules, and so may be set by the handler. */
  undeclared: string[];
}

/**
 * The arguments of a rule that asks the database. In the rule's `params` it is followed by a field for each of its
 * `inputs`, and then by that of a total's limit, if it has one.
 */
export interface Lookup {
  /** For a total, the first of its columns, or else `id`. */
  column: string;
  model: string;
  plugin?: string;
  scope: string[];
  /** The columns whose values are read from fields: those of the scope, and then any that a total needs. */
  inputs: string[];
  where: [column: string, value: string | null][];
  anyLocale: boolean;
  ignoreCase: boolean;
  published: boolean;
  /** What names the record being updated: `user`, `params.` and a name, or a path in `_ctx`. */
  self?: string;
  /** The column that holds it, if the rule names one. */
  selfColumn?: string;
  total?: Total;
}

export interface LookupTraits {
  /** Whether each value must be `found` or `absent`, or the record is weighed against all `others`. */
  lookup: 'found' | 'absent' | 'others';
}
