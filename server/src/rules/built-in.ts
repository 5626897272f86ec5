import type { Arguments, ArgumentSpec } from '../language/argument-specs';
import type { FieldInfo, Flag, Rule } from '../language/rule';

type Specs = readonly ArgumentSpec[];

/** Most rules are checks, which need not say so. */
type Unprepared<Kind> = Kind extends { kind: 'check' }
  ? Omit<Kind, 'args' | 'prepare' | 'kind'> & { kind?: 'check' }
  : Omit<Kind, 'args' | 'prepare'>;

type BuiltIn<S, Params> = Unprepared<Rule<NoInfer<Params>>> & {
  args: S;
  prepare?(args: Arguments<S>, field: FieldInfo): Params;
};

/** Makes one of our own rules, whose functions get the types of its `args`, or of what its `prepare` returns. */
export const builtIn = <const S extends Specs, Params = Arguments<S>>(definition: BuiltIn<S, Params>): Rule =>
  ({ kind: 'check', ...definition }) as Rule;

export const flagRule = (flag: Flag, description: string): Rule => ({ kind: 'flag', flag, description, args: [] });
