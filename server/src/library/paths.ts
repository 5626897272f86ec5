import type { ValidatorDefinition } from '../language/definition';
import type { VariantFlags } from '../language/plan';
import type { AnyInput } from './standard-schema';

/** Each validator's output type by its dot path. The file that `npx strapi-plugin-request-validator types` writes fills it in. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It exists to be merged with.
export interface ValidatorTypes {}

/** The output types of each validator's `query`, `params` and `headers`, where it has them. Filled in the same way. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It exists to be merged with.
export interface ValidatorPartTypes {}

/** The type of the body that each validator takes. Filled in the same way. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It exists to be merged with.
export interface ValidatorInputTypes {}

/** Lets the compiler learn the names in the option `validators`, which no generated file lists. */
export interface Naming<Name extends string> {
  validators?: Readonly<Record<Name, ValidatorDefinition>>;
}

/** Options that are only known to be `Options` name nothing, and must not make every text a path. */
export type Listed<Name extends string> = string extends Name ? never : Name;

/** The dot paths of the project; without the generated types, any string. */
export type ValidatorPath = [keyof ValidatorTypes] extends [never] ? string : keyof ValidatorTypes;

/** Without `required`, any field at any depth may be absent or blank. */
type Unrequired<T> = T extends object ? { [Key in keyof T]?: Unrequired<T[Key]> | '' | null } : T;

export type Relaxed<T, Flags> = 'ignoreRequired' extends keyof Flags
  ? Unrequired<T>
  : 'partial' extends keyof Flags
    ? Partial<T>
    : T;

/** What the validator at a dot path puts out under some flags; without the generated types, `unknown`. */
export type OutputOf<Path, Flags extends VariantFlags = Record<never, never>> = Path extends keyof ValidatorTypes
  ? Relaxed<ValidatorTypes[Path], Flags>
  : unknown;

/** What the validator at a dot path takes under some flags; without the generated types, anything. */
export type InputOf<Path, Flags extends VariantFlags = Record<never, never>> = Path extends keyof ValidatorInputTypes
  ? Relaxed<ValidatorInputTypes[Path], Flags>
  : AnyInput;

/** As `OutputOf`, for a part outside the body, which no flag relaxes. */
export type PartOf<Path, Part extends string> = Path extends keyof ValidatorPartTypes
  ? Part extends keyof ValidatorPartTypes[Path]
    ? ValidatorPartTypes[Path][Part] & Record<string, unknown>
    : Record<string, unknown>
  : Record<string, unknown>;
