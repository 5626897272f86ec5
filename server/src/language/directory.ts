import { isReference, SECTIONS, type Definition, type Entry, type Reference, type WrittenRule } from './definition';
import { nearest } from './names';
import { Mistake, unknownName, type Problems } from './problems';

/** A field with its references to single fields replaced by their rules. */
export interface ExpandedField {
  rules: WrittenRule[];
  /** The validators that its value must satisfy. */
  includes: Definition[];
}

const FIELD_REFERENCE = /^(.+?)\.rules\.(.+)$/s;

/** Finds definitions by dot path, and follows `extends` and references between them. */
export class Directory {
  private readonly inherited = new WeakMap<Definition, Definition>();

  /** A definition may be listed under several paths. */
  constructor(private readonly definitions: ReadonlyMap<string, Definition>) {}

  /** Each definition, once. */
  all(): Definition[] {
    return [...new Set(this.definitions.values())];
  }

  find({ target, spot }: Reference, problems: Problems): Definition | undefined {
    const found = this.definitions.get(target);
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
    const field: ExpandedField = { rules: [], includes: [] };
    for (const entry of entries) {
      if (!isReference(entry)) {
        field.rules.push(entry);
      } else if (this.definitions.has(entry.target) || !FIELD_REFERENCE.test(entry.target)) {
        const included = this.find(entry, problems);
        if (included) field.includes.push(included);
      } else if (trail.includes(entry.target)) {
        problems.add(entry.spot, `The field "${entry.target}" refers to itself.`);
      } else {
        const reused = this.expand(this.entriesOf(entry, problems), problems, [...trail, entry.target]);
        field.rules.push(...reused.rules);
        field.includes.push(...reused.includes);
      }
    }
    return field;
  }

  private entriesOf({ target, spot }: Reference, problems: Problems): Entry[] {
    const [, validator = '', key = ''] = FIELD_REFERENCE.exec(target) ?? [];
    const owner = this.find({ target: validator, spot }, problems);
    if (!owner) return [];
    const fields = this.complete(owner, problems).parts.body;
    const field = fields?.get(key);
    if (!field)
      problems.add(spot, new Mistake(`"${validator}" has no field "${key}".`, nearest(key, fields?.keys() ?? [])));
    return field?.entries ?? [];
  }
}

function inherit(heir: Definition, parents: readonly Definition[]): Definition {
  const whole: Definition = { ...heir, extends: [], settings: {}, parts: {}, labels: new Map() };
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
