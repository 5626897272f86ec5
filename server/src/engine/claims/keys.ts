import type { Lookup } from '../../language/lookup';
import type { Probe, Scalar, StoreColumn, StoreModel } from '../store';
import { fold, foldGenerally } from './fold';

/** A value in a scope, or for a total the scope alone. */
export interface Claimed extends Pick<Probe, 'scope' | 'except'> {
  value: Scalar | null;
}

const WHOLE_SCOPE = '\0total';

/** All totals over the same scope share their claims, under a name that no column has. */
export const claimedColumn = ({ total, column, scope }: Lookup): string =>
  total ? [WHOLE_SCOPE, ...[...scope].sort()].join(' ') : column;

export const isWholeScope = (key: string): boolean => key.startsWith(WHOLE_SCOPE, key.indexOf('\0') + 1);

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
    this.column = column.startsWith(WHOLE_SCOPE) ? undefined : model.column?.(column);
  }

  /** Where the rules on a column have different scopes, only the columns that are in all of them count. */
  admit({ scope }: Lookup): void {
    const known = this.scope ?? [...scope].sort().map((name) => [name, this.model.column?.(name)] as const);
    this.scope = known.filter(([name]) => scope.includes(name));
  }

  /** A probe that no record can match has none. Only a column with `identify` may need the database for this. */
  of(probes: readonly Claimed[]): string[] | Promise<string[]> {
    const identifies = this.column?.identify || this.scope?.some(([, column]) => column?.identify);
    return identifies ? this.identified(probes).then((named) => this.keys(named)) : this.keys(probes);
  }

  /** The probes with one name for each linked record, however the request has named it. */
  private async identified(probes: readonly Claimed[]): Promise<Claimed[]> {
    const scope = this.scope ?? [];
    const [own, ...others] = await Promise.all([
      namesIn(
        this.column,
        probes.map(({ value }) => value),
      ),
      ...scope.map(([name, column]) =>
        namesIn(
          column,
          probes.map((probe) => probe.scope[name] ?? null),
        ),
      ),
    ]);
    return probes.map((probe) => ({
      value: own(probe.value),
      scope: Object.fromEntries(scope.map(([name], at) => [name, others[at]?.(probe.scope[name] ?? null) ?? null])),
    }));
  }

  private keys(probes: readonly Claimed[]): string[] {
    const keys: string[] = [];
    for (const { value, scope } of probes) {
      let all = spellings(this.column, value).map((own) => [own]);
      for (const [name, column] of this.scope ?? []) {
        const scopes = spellings(column, scope[name] ?? null);
        all = all.flatMap((parts) => (scopes.length > 0 ? scopes : ['']).map((one) => [...parts, one]));
      }
      for (const parts of all) {
        keys.push(this.prefix + parts.map(fold).join('\0'));
        if (parts.some(foldsTwoWays)) keys.push(this.prefix + parts.map(foldGenerally).join('\0'));
      }
    }
    return keys;
  }
}

async function namesIn(
  column: StoreColumn | undefined,
  values: readonly (Scalar | null)[],
): Promise<(value: Scalar | null) => Scalar | null> {
  const given = [...new Set(values)].filter((value) => value !== null);
  const found = (await column?.identify?.(given)) ?? given;
  const names = new Map<Scalar | null, Scalar | undefined>(given.map((value, index) => [value, found[index]]));
  return (value) => names.get(value) ?? value;
}

const foldsTwoWays = (text: string): boolean => /[ß\ud800-\udbff]/.test(text);

function spellings(column: StoreColumn | undefined, value: Scalar | null): string[] {
  if (value === null || !column) return [String(value ?? '')];
  if (column.spellings) return column.spellings(value);
  const stored = column.read(value);
  return stored === undefined ? [] : [String(stored)];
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
