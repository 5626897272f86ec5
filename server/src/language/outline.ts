import {
  isReference,
  type Definition,
  type Entry,
  type Part,
  type Section,
  type Tier,
  type WrittenField,
  type WrittenRule,
} from './definition';
import type { Directory } from './directory';
import { PREVIOUS_KEY } from './field-path';
import type { Problems, Spot } from './problems';
import { flatten } from './reuse';
import type { Text } from './contexts';
import { changesValue } from './rule';

/** One validator's dotted keys as a tree, with a cycle where a field reuses one above it. References are named, not yet followed. */
export interface Outline {
  readonly id: number;
  /** The validator that it is a node of, with all that it inherits. */
  readonly owner: Definition;
  readonly section: Section;
  /** That of its section, or of the field that refers to its validator, whichever counts for less. */
  readonly tier: Tier | undefined;
  /** Its keys from that validator's root. */
  readonly at: readonly string[];
  /** Absent on a leaf. */
  children: Map<string, Outline> | undefined;
  spot: Spot;
  rules: readonly WrittenRule[];
  includes: readonly Definition[];
  label?: Text;
  /** False if it is here only to carry a label to a field that another validator declares. */
  declared: boolean;
  /** A block of `when` has rules for it, so it is no unknown key. */
  inBlock?: boolean;
  /** It is, or leads to, a field that is written beside `enforce`. */
  enforced?: boolean;
}

const NONE: readonly never[] = [];

let outlines = 0;

export function outline(
  definition: Definition,
  section: Section,
  tier: Tier | undefined,
  directory: Directory,
  problems: Problems,
): Outline {
  const { fields, labels, loops } = flatten(definition, section, directory, problems);
  const owner = labels === definition.labels ? definition : { ...definition, labels };
  const create = (at: readonly string[], spot: Spot, declared: boolean): Outline => ({
    id: outlines++,
    owner,
    section,
    tier,
    at,
    children: undefined,
    spot,
    rules: NONE,
    includes: NONE,
    label: undefined,
    declared,
  });
  const root = create([], owner.spot, true);
  const reach = (dotted: string, spot: Spot, declared: boolean): Outline =>
    dotted.split('.').reduce((parent, key) => {
      const child = parent.children?.get(key) ?? create(parent.at.concat(key), spot, declared);
      (parent.children ??= new Map()).set(key, child);
      return child;
    }, root);

  for (const [key, { rules, includes, spot }] of fields)
    Object.assign(reach(key, spot, true), { rules, includes, spot });
  if (section !== 'publish' && section !== 'warn')
    for (const [key, { text, spot }] of labels) reach(labelKey(key, section), spot, false).label = text;
  const mark = (dotted: string, spot: Spot, marks: Partial<Outline>): void =>
    dotted
      .split('.')
      .forEach((_, level, keys) => Object.assign(reach(keys.slice(0, level + 1).join('.'), spot, false), marks));
  definition.parts[section]?.forEach(({ enforced, spot }, key) => enforced && mark(key, spot, { enforced }));
  for (const { then } of section === 'body' ? (definition.when ?? []) : [])
    for (const written of Object.values(then.parts))
      written.forEach(({ spot }, key) => mark(key, spot, { inBlock: true }));
  for (const [key, above] of loops) {
    const node = reach(key, owner.spot, true);
    node.children = new Map([...(reach(above, owner.spot, true).children ?? []), ...(node.children ?? [])]);
  }
  return root;
}

/** A label's key within one part. Outside the body it may carry the part's name, as in `query.page`. */
export function labelKey(key: string, part: Part): string {
  const within = part !== 'body' && key.startsWith(`${part}.`) ? key.slice(part.length + 1) : key;
  return part === 'headers' ? within.toLowerCase() : within;
}

/** Whether `_previous` is a field of the validator's own: one that it names, or in which it changes something. */
export function declaresPrevious({ within, parts }: Definition): boolean {
  if (within) return declaresPrevious(within);
  const changesData = (entry: Entry): boolean => !isReference(entry) && changesValue(entry.rule);
  const isOwn = ([key, { entries }]: [string, WrittenField]): boolean =>
    key === PREVIOUS_KEY || (key.startsWith(`${PREVIOUS_KEY}.`) && entries.some(changesData));
  return Object.values(parts).some((fields) => [...fields].some(isOwn));
}
