/** The names of a form's inputs, read as paths. An empty key stands for `[]`. */

const BRACKETS = /^(?:\[[^[\]]*\])+$/;
const STEP = /\[([^[\]]*)\]|\.([^.[\]]+)/y;

/** `[b][c]`: what a parser leaves of a name that goes deeper than it reads. Any other name is one key. */
export const leftoverKeys = (name: string): string[] => (BRACKETS.test(name) ? name.slice(1, -1).split('][') : [name]);

/**
 * `a[b][0]`, `a[]` or `a.b`. A dot is common in plain names too (`hub.mode`), so a name goes on with one only if
 * `hasChildren` says so of its first key. A name that is no path is one key.
 */
export function keysOf(name: string, hasChildren: (first: string) => boolean): string[] {
  const end = name.search(/[.[]/);
  if (end <= 0) return [name];
  const first = name.slice(0, end);
  if (name[end] === '.' && !hasChildren(first)) return [name];

  const keys = [first];
  for (STEP.lastIndex = end; STEP.lastIndex < name.length;) {
    const step = STEP.exec(name);
    if (!step) return [name];
    keys.push(step[1] ?? step[2] ?? '');
  }
  return keys;
}

/** Harmless here, but a controller's deep merge would follow it to a prototype. */
export const leadsToPrototype = (key: string, parent: string): boolean =>
  key === '__proto__' || (key === 'prototype' && parent === 'constructor');
