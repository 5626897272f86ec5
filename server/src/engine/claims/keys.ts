import type { Lookup } from '../../language/rule';
import type { Probe, Scalar, StoreColumn, StoreModel } from '../store';
import { fold, foldGenerally } from './fold';

/**
 * Names the claims of one column. Two probes that one write could both satisfy must share a key, so a key leaves out the
 * locale and the options, and of the scope it keeps only what tells records apart for certain.
 */
export class Keys {
  private readonly prefix: string;
  private readonly column: StoreColumn | undefined;
  private scope: (readonly [string, StoreColumn | undefined])[] | undefined = undefined;

  constructor(
    private readonly model: StoreModel,
    column: string,
  ) {
    this.prefix = `${model.name}\0${column}\0`;
    this.column = model.column?.(column);
  }

  /** Where the rules on a column have different scopes, only the columns that are in all of them count. */
  admit({ scope }: Lookup): void {
    const known = this.scope ?? [...scope].sort().map((name) => [name, this.model.column?.(name)] as const);
    this.scope = known.filter(([name, column]) => scope.includes(name) && !column?.identify);
  }

  /** A probe that no record can match has none. Only a column with `identify` may need the database for this. */
  of(probes: readonly Probe[]): string[] | Promise<string[]> {
    const identified = this.column?.identify?.(probes.map(({ value }) => value));
    return identified ? identified.then((values) => this.keys(probes, values)) : this.keys(probes);
  }

  private keys(probes: readonly Probe[], identified?: readonly Scalar[]): string[] {
    const keys: string[] = [];
    probes.forEach(({ value, scope }, index) => {
      const own = spelling(this.column, identified?.[index] ?? value);
      if (own === undefined) return;
      const parts = [own];
      for (const [name, column] of this.scope ?? []) parts.push(spelling(column, scope[name] ?? null) ?? '');
      keys.push(this.prefix + parts.map(fold).join('\0'));
      if (parts.some(foldsTwoWays)) keys.push(this.prefix + parts.map(foldGenerally).join('\0'));
    });
    return keys;
  }
}

const foldsTwoWays = (text: string): boolean => /[ß\ud800-\udbff]/.test(text);

function spelling(column: StoreColumn | undefined, value: Scalar | null): string | undefined {
  const stored = value === null || !column ? value : column.read(value);
  return stored === undefined ? undefined : String(stored ?? '');
}

/** By model and column. */
export type KnownKeys = Map<string, Map<string, Keys>>;

export function keysOf(known: KnownKeys, model: StoreModel, column: string): Keys {
  let columns = known.get(model.name);
  if (!columns) known.set(model.name, (columns = new Map()));
  let keys = columns.get(column);
  if (!keys) columns.set(column, (keys = new Keys(model, column)));
  return keys;
}
