import { isReference, SECTIONS, type Definition, type Entry, type Reference, type WrittenRule } from './definition';
import { nearest } from './names';
import { Mistake, unknownName, type Problems } from './problems';

export interface ReusedField {
  target: string;
  /** With all that it inherits. */
  owner: Definition;
  key: string;
}

/** A field with its references to single fields replaced by their rules. */
export interface ExpandedField {
  rules: WrittenRule[];
  /** The validators that its value must satisfy. */
  includes: Definition[];
  /** The fields whose rules it took. */
  reused: ReusedField[];
}

const FIELD_REFERENCE = /^(.+?)\.rules\.(.+)$/s;

/** Finds definitions by dot path, and follows `extends` and references between them. */
export class Directory {
  private readonly inherited = new WeakMap<Definition, Definition>();
  private readonly internal = new Map<string | undefined, Definition>();

  /** A definition may be listed under several paths. */
  constructor(private readonly definitions: ReadonlyMap<string, Definition>) {}

  /** Each definition, once. */
  all(): Definition[] {
    return [...new Set(this.definitions.values())];
  }

  /** Adds one that a host has made. It is found by its id, and is neither listed nor suggested. */
  define(definition: Definition): void {
    this.internal.set(definition.id, definition);
  }

  find({ target, spot }: Reference, problems: Problems): Definition | undefined {
    const found = this.definitions.get(target) ?? this.internal.get(target);
    if (!found) problems.add(spot, unknownName('validator', target, this.definitions.keys()));
    return found;
  }

  /** The definition that a reference names, as a whole or by one of its fields. */
  ownerOf(target: string): Definition | undefined {
    return this.definitions.get(target) ?? this.definitions.get(FIELD_REFERENCE.exec(target)?.[1] ?? '');
  }

  /** The definition with all that it inherits. */
  complete(definition: Definition, problems: Problems, heirs: readonly Definition[] = []): Definition {
    if (definition.extends.length === 0) return definition;
    const known = this.inherited.get(definition);
    if (known) return known;

    const line = [...heirs, definition];
    const parents = definition.extends.flatMap((reference) => {
      const parent = this.find(reference, problems);
      if (!parent) return [];
      if (!line.includes(parent)) return [this.complete(parent, problems, line)];
      const cycle = [...line.slice(line.indexOf(parent)), parent].map(({ id }) => id);
      problems.add(reference.spot, `"extends" makes a cycle: ${cycle.join(' -> ')}.`);
      return [];
    });
    const whole = inherit(definition, parents);
    this.inherited.set(definition, whole);
    return whole;
  }

  expand(entries: readonly Entry[], problems: Problems, trail: readonly string[] = []): ExpandedField {
    const field: ExpandedField = { rules: [], includes: [], reused: [] };
    for (const entry of entries) {
      if (!isReference(entry)) {
        field.rules.push(entry);
      } else if (this.definitions.has(entry.target) || !FIELD_REFERENCE.test(entry.target)) {
        const included = this.find(entry, problems);
        if (included) field.includes.push(included);
      } else if (trail.includes(entry.target)) {
        problems.add(entry.spot, `The field "${entry.target}" refers to itself.`);
      } else {
        const source = this.fieldAt(entry, problems);
        const written = source?.owner.parts.body?.get(source.key)?.entries ?? [];
        const { rules, includes, reused } = this.expand(written, problems, [...trail, entry.target]);
        field.rules.push(...rules);
        field.includes.push(...includes);
        if (source) field.reused.push(source, ...reused);
      }
    }
    return field;
  }

  private fieldAt({ target, spot }: Reference, problems: Problems): ReusedField | undefined {
    const [, validator = '', key = ''] = FIELD_REFERENCE.exec(target) ?? [];
    const found = this.find({ target: validator, spot }, problems);
    if (!found) return undefined;
    const owner = this.complete(found, problems);
    const keys = [...(owner.parts.body?.keys() ?? [])];
    if (keys.some((other) => other === key || other.startsWith(`${key}.`))) return { target, owner, key };
    problems.add(spot, new Mistake(`"${validator}" has no field "${key}".`, nearest(key, keys)));
    return undefined;
  }
}

function inherit(heir: Definition, parents: readonly Definition[]): Definition {
  const whole: Definition = { ...heir, extends: [], settings: {}, parts: {}, labels: new Map() };
  // Two parents may have one block from a parent that they share.
  whole.when = [...new Set([...parents, heir].flatMap(({ when = [] }) => when))];
  for (const { settings, parts, labels } of [...parents, heir]) {
    Object.assign(whole.settings, settings);
    whole.labels = new Map([...whole.labels, ...labels]);
    for (const part of SECTIONS) {
      const fields = parts[part];
      if (fields) whole.parts[part] = new Map([...(whole.parts[part] ?? []), ...fields]);
    }
  }
  return whole;
}
