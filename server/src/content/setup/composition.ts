/** Joins a content type's enforced validator with those of its components, so that one judge serves them all. */
import type { Definition, Reference, WrittenField } from '../../language/definition';
import type { Directory } from '../../language/directory';
import { NOWHERE, type Problems } from '../../language/problems';
import { componentUids, isList, type Attribute, type Components, type Schema } from '../schema';

/** Every component that a schema can hold, at any depth. */
export function componentsUnder(schema: Schema, components: Components): Set<string> {
  const heldBy = (holder?: Schema): string[] => Object.values(holder?.attributes ?? {}).flatMap(componentUids);
  const uids = new Set(heldBy(schema));
  for (const uid of uids) heldBy(components[uid]).forEach((inner) => uids.add(inner));
  return uids;
}

const path = (more: Partial<Definition> = {}): Definition => ({
  spot: NOWHERE,
  extends: [],
  settings: {},
  parts: {},
  labels: new Map(),
  role: 'path',
  ...more,
});

export class Composition {
  private readonly made = new Set<string>();

  /** `enforced` has the dot path of each enforced validator, by the uid that it names. */
  constructor(
    private readonly enforced: ReadonlyMap<string, string>,
    private readonly components: Components,
    private readonly directory: Directory,
    private readonly problems: Problems,
    /** Starts the names of the validators that it makes. */
    private readonly prefix: string,
  ) {}

  /** The name in the directory of all that holds for a content type; `undefined` if nothing does. */
  of(schema: Schema): string | undefined {
    if (!this.holdsEnforced(schema)) return this.enforced.get(schema.uid);
    return this.define(schema.uid, () => ({ ...this.joined(schema), enforce: schema.uid })).target;
  }

  /** As `of`, with a validator that has no rules where nothing holds. */
  orBlank(schema: Schema): string {
    return this.of(schema) ?? this.define(schema.uid, () => path({ enforce: schema.uid })).target;
  }

  private holdsEnforced(schema: Schema): boolean {
    return [...componentsUnder(schema, this.components)].some((uid) => this.enforced.has(uid));
  }

  private define(name: string, create: () => Definition): Reference {
    const id = `${this.prefix} ${name}`;
    // Noted first, for a component that holds itself.
    if (this.made.size < this.made.add(id).size) this.directory.define({ ...create(), id });
    return { target: id, spot: NOWHERE };
  }

  /** The schema's own validator, and the paths to the components in it. */
  private joined(schema: Schema, role?: Definition['role']): Definition {
    const fields = Object.entries(schema.attributes).flatMap(([key, attribute]): [string, WrittenField][] => {
      const target = this.ofAttribute(attribute, `${schema.uid} ${key}`);
      return target ? [[isList(attribute) ? `${key}.*` : key, { entries: [target], spot: NOWHERE }]] : [];
    });
    const paths = path({ parts: { body: new Map(fields) } });
    const own = this.directory.ownerOf(this.enforced.get(schema.uid) ?? '');
    return own ? { ...this.directory.complete(own, this.problems), role, also: paths } : paths;
  }

  private ofComponent(uid: string): Reference | undefined {
    const schema = this.components[uid];
    if (!schema || !(this.enforced.has(uid) || this.holdsEnforced(schema))) return undefined;
    return this.define(uid, () => this.joined(schema, 'component'));
  }

  private ofAttribute(attribute: Attribute, name: string): Reference | undefined {
    if (attribute.component !== undefined) return this.ofComponent(attribute.component);
    const uids = componentUids(attribute);
    if (!uids.some((uid) => this.ofComponent(uid))) return undefined;
    // Every item needs a case, or it would not be tried on the `variants` of the content type's validator.
    const cases = new Map(uids.map((uid) => [uid, this.ofComponent(uid) ?? this.define('nothing', path)]));
    return this.define(name, () => path({ settings: { variants: { by: '__component', cases } } }));
  }
}
