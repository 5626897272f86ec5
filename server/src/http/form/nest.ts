/**
 * Gives a form or a query the value that JSON would have had. Parsers differ: one leaves `a[b]` flat, one stops at five
 * levels, one turns a long list into an object, one leaves gaps in it. So this starts from whatever they made.
 */
import type { Field } from '../../language/plan';
import { put, type Fields } from '../../language/values';
import { fieldsAt, hasChildren } from '../expected';
import { Branch, Misfit } from './branch';
import { keysOf } from './names';

/** A low `limits.depth` is about the rules, and is left to them. */
const LEAST_DEPTH = 64;

export interface Nested {
  fields: Fields;
  /** Where each of the `slots` is, now that the gaps in lists are closed. */
  places: string[][];
  /** The declared fields whose inputs make no tree. Those that have no rules stay as they were sent. */
  misfits: { field: string; reason: Misfit['reason'] }[];
}

/** The inputs and the files under one key of the root. */
interface Group {
  inputs: { name: string; below: string[] }[];
  slots: number[];
}

/** Nearly every query and many forms are like this. */
export const isFlat = (form: Fields): boolean =>
  Object.keys(form).every((name) => typeof form[name] === 'string' && !/[.[]|^__proto__$/.test(name));

/** `slots` are the paths of the form's files, which hold their places in lists. */
export function nest(form: Fields, root: Field, depth: number, slots: readonly string[][] = []): Nested {
  const nested: Nested = { fields: { ...form }, places: [...slots], misfits: [] };
  const { fields, places, misfits } = nested;

  for (const [key, group] of groupsOf(form, root, slots)) {
    const rules = fieldsAt([root], key);
    const branch = new Branch(key, Math.max(depth, LEAST_DEPTH));
    try {
      for (const { name, below } of group.inputs) branch.add(below, form[name]);
      const ways = group.slots.map((slot) => [slot, branch.follow(slots[slot]?.slice(1) ?? [])] as const);
      const value = branch.build(rules);
      for (const [slot, way] of ways) places[slot] = [key, ...way.map(({ place }) => place)];
      for (const { name } of group.inputs) delete fields[name];
      if (value !== undefined && key !== '__proto__') put(fields, key, value);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      if (rules.length > 0) misfits.push({ field: key, reason: error.reason });
    }
  }
  return nested;
}

function groupsOf(form: Fields, root: Field, slots: readonly string[][]): Map<string, Group> {
  const groups = new Map<string, Group>();
  const groupOf = (key: string): Group => {
    const group = groups.get(key) ?? { inputs: [], slots: [] };
    groups.set(key, group);
    return group;
  };

  for (const name of Object.keys(form)) {
    const [key = name, ...below] = keysOf(name, (first) => hasChildren(root, first));
    groupOf(key).inputs.push({ name, below });
  }
  slots.forEach(([key], slot) => key !== undefined && groupOf(key).slots.push(slot));
  return groups;
}
