import type { FieldPath } from '../../language/field-path';
import { through } from '../../language/linked';
import { own } from '../../language/values';
import { literal, type Source } from './source';

/** At run time: where the value that a shared function is given sits in the request. The root has no place. */
interface Place {
  holder: unknown;
  key: string | number;
  up: Place | undefined;
  /** Its path and a dot, which the paths below it share. */
  prefix: string | undefined;
}

const prefixOf = (place: Place | undefined): string =>
  place ? (place.prefix ??= `${prefixOf(place.up)}${place.key}.`) : '';

const pathOf = (place: Place | undefined): string => (place ? prefixOf(place.up) + place.key : '');

function keysOf(place: Place | undefined): (string | number)[] {
  const keys = [];
  for (let at = place; at; at = at.up) keys.push(at.key);
  return keys.reverse();
}

/** A key that is known now, or the variable that will hold it. */
export type Key = { text: string } | { variable: string };

const codeOf = (key: Key): string => ('text' in key ? literal(key.text) : key.variable);

/**
 * While generating: the way from the current function's argument to the current value. It gives the code for paths
 * and for other fields, so that at run time nothing keeps track of them.
 */
export class Cursor {
  private constructor(
    private readonly source: Source,
    /** The variable that holds the current value. */
    readonly value: string,
    /** The function is called from several places, and is told its `place` and `depth`. */
    readonly shared: boolean,
    private readonly step?: { parent: Cursor; key: Key },
  ) {}

  static start(source: Source, shared: boolean): Cursor {
    return new Cursor(source, 'value', shared);
  }

  into(key: Key): Cursor {
    return new Cursor(this.source, this.source.name('v'), this.shared, { parent: this, key });
  }

  /** How many objects and arrays hold the current value, within this function. */
  get level(): number {
    return this.step ? this.step.parent.level + 1 : 0;
  }

  get isItem(): boolean {
    return this.step !== undefined && 'variable' in this.step.key;
  }

  /** Whether the code here may run more than once for the value that is `steps` levels up, or in one request. */
  isRepeated(steps = Infinity): boolean {
    if (steps === 0) return false;
    return this.step ? this.isItem || this.step.parent.isRepeated(steps - 1) : this.shared;
  }

  /** Whether the code here may meet the same value of another field more than once. */
  repeats({ from, previous }: FieldPath): boolean {
    return this.isRepeated(typeof from === 'number' && !previous ? from : Infinity);
  }

  /** All the variables that code at this position may use. */
  get variables(): string[] {
    if (!this.step) return this.shared ? [this.value, 'place', 'depth'] : [this.value];
    const { parent, key } = this.step;
    return [...parent.variables, ...('variable' in key ? [key.variable] : []), this.value];
  }

  get depth(): string {
    return this.shared ? `depth + ${this.level}` : String(this.level);
  }

  get place(): string {
    if (!this.step) return this.shared ? 'place' : 'undefined';
    const { parent, key } = this.step;
    return `{ holder: ${parent.value}, key: ${codeOf(key)}, up: ${parent.place}, prefix: undefined }`;
  }

  /** The dotted path. With no loop above it, it is one literal. */
  get path(): string {
    if (!this.step) return this.shared ? `${this.source.constant(pathOf)}(place)` : '""';
    const terms = this.shared ? [`${this.source.constant(prefixOf)}(place)`] : [];
    let text = '';
    this.keys().forEach((key, index) => {
      if (index > 0) text += '.';
      if ('text' in key) {
        text += key.text;
      } else {
        terms.push(literal(text), key.variable);
        text = '';
      }
    });
    return (text === '' ? terms : [...terms, literal(text)]).join(' + ');
  }

  /** The keys from the root to the value. */
  get keysHere(): string {
    return this.list(this.keys());
  }

  /** The keys from the root to a sibling of the value. */
  keysBeside(text: string): string {
    return this.list([...this.keys().slice(0, -1), { text }]);
  }

  /** The value that many levels up. */
  ancestor(steps: number): string {
    if (steps === 0) return this.value;
    return this.step ? this.step.parent.ancestor(steps - 1) : `place${'.up'.repeat(steps - 1)}.holder`;
  }

  /** Whether another field is in a top-level field of the body that was not sent. */
  isLeftOut(path: FieldPath): string {
    if (path.previous) return 'false';
    return `(${this.origin(path)} === run.body && ${this.read(path, 1)} === undefined)`;
  }

  /** Another field, or the one that its first `length` keys lead to. */
  read(path: FieldPath, length = path.keys.length): string {
    if (path.previous) return `run.previousAt(${this.source.constant(path)}.keysFrom(${this.keysHere}))`;
    if (length === 0) return this.origin(path);
    return `${this.source.constant(own)}(${this.holderAndKey(path, length)})`;
  }

  /** The two arguments of a call that reads another field. */
  holderAndKey(path: FieldPath, length = path.keys.length): string {
    const get = this.source.constant(path.typing ? through : own);
    const keys = path.keys
      .slice(0, length)
      .map((key) => (typeof key === 'string' ? literal(key) : this.keyOfAncestor(key)));
    const last = keys.pop();
    return `${keys.reduce((holder, key) => `${get}(${holder}, ${key})`, this.origin(path))}, ${last}`;
  }

  /** The same two, for the current value. */
  get ownHolderAndKey(): string {
    return `${this.ancestor(1)}, ${this.keyOfAncestor(0)}`;
  }

  private list(keys: readonly Key[]): string {
    const outer = this.shared ? [`...${this.source.constant(keysOf)}(place)`] : [];
    return `[${[...outer, ...keys.map(codeOf)].join(', ')}]`;
  }

  private origin({ from, keys }: FieldPath): string {
    if (from === 'context') return keys[0] === 'state' ? 'run.wholeCtx' : 'run.ctx';
    return from === 'body' ? 'run.body' : this.ancestor(from);
  }

  private keyOfAncestor(steps: number): string {
    if (!this.step) return `place${'.up'.repeat(steps)}.key`;
    return steps === 0 ? codeOf(this.step.key) : this.step.parent.keyOfAncestor(steps - 1);
  }

  private keys(): Key[] {
    return this.step ? [...this.step.parent.keys(), this.step.key] : [];
  }
}
