/** A reference to one field brings that field's children and labels with it. */
import type { Definition, Section, WrittenField, WrittenRule } from './definition';
import type { Directory, ExpandedField } from './directory';
import type { Problems, Spot } from './problems';

export interface Flattened {
  /** By dotted key: those written, and those that came with a reused field. */
  fields: Map<string, Omit<ExpandedField, 'reused'> & { spot: Spot }>;
  labels: Definition['labels'];
  /** A field that reuses one above it, and the key at which that one's children are. */
  loops: [key: string, above: string][];
}

/** Turns a name that starts at the root of the validator that a rule was written in into one that works here. */
export type Rebase = (name: string) => string;

export interface BorrowedRule extends WrittenRule {
  rebase?: Rebase;
}

const borrow = (spot: Spot): Spot => ({ ...spot, borrowed: true });

export function flatten(owner: Definition, section: Section, directory: Directory, problems: Problems): Flattened {
  const written = owner.parts[section] ?? new Map<string, WrittenField>();
  const flat: Flattened = { fields: new Map(), labels: owner.labels, loops: [] };

  function add(
    key: string,
    { entries, spot }: WrittenField,
    trail: ReadonlyMap<string, string>,
    rebase?: Rebase,
  ): void {
    const { rules, includes, reused } = directory.expand(entries, problems);
    const moved = rebase ? rules.map((rule) => ({ ...rule, spot: borrow(rule.spot), rebase })) : rules;
    const other = flat.fields.get(key);
    flat.fields.set(key, {
      rules: other ? [...other.rules, ...moved] : moved,
      includes: other ? [...other.includes, ...includes] : includes,
      spot: rebase ? borrow(spot) : spot,
    });

    for (const source of reused) {
      const move = (name: string): string | undefined =>
        name === source.key || name.startsWith(`${source.key}.`) ? key + name.slice(source.key.length) : undefined;
      const above = trail.get(source.target);
      for (const [name, label] of source.owner.labels) {
        const here = above === undefined || name === source.key ? move(name) : undefined;
        if (here && !flat.labels.has(here)) flat.labels = new Map(flat.labels).set(here, label);
      }
      if (above !== undefined) {
        flat.loops.push([key, above]);
        continue;
      }
      const deeper = new Map(trail).set(source.target, key);
      for (const [name, child] of source.owner.parts.body ?? []) {
        const here = move(name);
        // As with `extends`, a field that is written here replaces the one that would come.
        if (here && here !== key && !written.has(here))
          add(here, child, deeper, (other) => (other === source.key ? other : (move(other) ?? other)));
      }
    }
  }

  const top = new Map<string, string>();
  for (const [key, field] of written) add(key, field, top);
  return flat;
}
