import { keysOf } from './form/names';

interface Step {
  next: Map<string, Step>;
  /** Set where a name ends. It gives the client's name for a field that matches. */
  name?(field: string): string;
}

/**
 * The fields that a live request asks about: `email`, `address.zip`, `address[zip]` or `lines.*.sku`. A name stands for
 * that field and not its children, since a client clears only the errors of the names that it sent.
 */
export class AskedFields {
  /** A tree, so that many names cost a field no more than one. */
  private readonly root: Step = { next: new Map() };

  /** Without `names`, every field. A name may start with `holder`, the key that the fields are sent under. */
  constructor(
    private readonly names: readonly string[] | undefined,
    holder: string | undefined,
  ) {
    for (const name of names?.map((written) => written.trim()) ?? []) {
      const keys = keysOf(name, () => true).filter((key) => key !== '');
      const prefix = keys.length > 1 && keys[0] === holder ? `${keys.shift()}.` : '';
      let step = this.root;
      for (const key of keys) {
        const next = step.next.get(key) ?? { next: new Map() };
        step.next.set(key, next);
        step = next;
      }
      step.name = keys.includes('*') ? (field) => prefix + field : () => name;
    }
  }

  /** What the client calls this field; `undefined` if it did not ask about it. */
  nameOf(field: string): string | undefined {
    if (!this.names) return field;
    let steps = [this.root];
    for (const key of field.split('.')) {
      steps = steps.flatMap(({ next }) => [...new Set([key, '*'])].flatMap((choice) => next.get(choice) ?? []));
    }
    return steps.find(({ name }) => name)?.name?.(field);
  }
}
