/** How a rule declares its arguments, and the types in which they then arrive. */

/** How each kind of argument reaches the rule. One that names a field arrives as that field's value. */
interface ArgumentTypes {
  text: string;
  number: number;
  /** A whole number, 0 or more. */
  count: number;
  field: unknown;
  numberOrField: unknown;
}

export type ArgumentKind = keyof ArgumentTypes;

/** `number` is required, `number?` optional, `number+` one or more, and `number*` any number. */
export type ArgumentSpec = `${ArgumentKind}${'' | '?' | '+' | '*'}`;

export type Arguments<Specs> = Specs extends readonly [infer First, ...infer Rest]
  ? First extends ArgumentKind
    ? [ArgumentTypes[First], ...Arguments<Rest>]
    : First extends `${infer Kind extends ArgumentKind}?`
      ? [ArgumentTypes[Kind]?, ...Arguments<Rest>]
      : First extends `${infer Kind extends ArgumentKind}${'+' | '*'}`
        ? ArgumentTypes[Kind][]
        : never
  : [];
