import type { Lookup } from '../../language/rule';
import type { Probe, Scalar, StoreModel } from '../store';
import { fold, foldGenerally } from './fold';

/**
 * Names the claims of one column. Two probes that one write could both satisfy must share a key, so a key leaves out the
 * locale and the options, and of the scope it keeps only what tells records apart for certain.
 */
export class Keys {
  private scope: readonly string[] | undefined = undefined;

  constructor(
    private readonly model: StoreModel,
    private readonly column: string,
  ) {}

  /** Where the rules on a column have different scopes, only the columns that are in all of them count. */
  admit({ scope }: Lookup): void {
    const isCertain = (name: string): boolean => scope.includes(name) && !this.model.column?.(name)?.identify;
    this.scope = (this.scope ?? [...scope].sort()).filter(isCertain);
  }

  /** A probe that no record can match has none. Only a column with `identify` may need the database for this. */
  of(probes: readonly Probe[]): string[] | Promise<string[]> {
    const values = probes.map(({ value }) => value);
    const keys = (known: readonly Scalar[]): string[] =>
      probes.flatMap(({ scope }, index) => this.keys(known[index] as Scalar, scope));
    return this.model.column?.(this.column)?.identify?.(values).then(keys) ?? keys(values);
  }

  private keys(value: Scalar, scope: Probe['scope']): string[] {
    const own = this.read(this.column, value);
    if (own === undefined) return [];
    const parts = [own, ...(this.scope ?? []).map((name) => this.read(name, scope[name] ?? null) ?? '')];
    const key = (spell: typeof fold): string => [this.model.name, this.column, ...parts.map(spell)].join('\0');
    return parts.some((part) => /[ß\ud800-\udbff]/.test(part)) ? [key(fold), key(foldGenerally)] : [key(fold)];
  }

  private read(name: string, value: Scalar | null): string | undefined {
    const column = this.model.column?.(name);
    const stored = value === null || !column ? value : column.read(value);
    return stored === undefined ? undefined : String(stored ?? '');
  }
}

export function keysOf(known: Map<string, Keys>, model: StoreModel, column: string): Keys {
  const name = `${model.name}\0${column}`;
  const keys = known.get(name) ?? new Keys(model, column);
  known.set(name, keys);
  return keys;
}
