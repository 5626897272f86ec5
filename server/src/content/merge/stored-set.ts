import { groupBy, isDate, isObject } from '../../language/values';
import { isEmpty, isUnchanged, textOf } from '../../rules/unchanged';

/** Two values that were read from the same column have the same sketch if `isUnchanged` holds for them. */
function sketchOf(value: unknown): string {
  if (isEmpty(value)) return '';
  if (Array.isArray(value)) return `[${value.map(sketchOf).join()}]`;
  if (isDate(value)) return value.toJSON();
  const text = textOf(value)?.replace('true', '1').replace('false', '0');
  if (text !== undefined) return Number.isNaN(Number(text)) ? text : String(Number(text));
  const filled = Object.entries(isObject(value) ? value : {}).filter(([, inner]) => !isEmpty(inner));
  return `{${filled
    .map(([key, inner]) => `${key}:${sketchOf(inner)}`)
    .sort()
    .join()}}`;
}

/** Values of one stored field, among which another of its stored values is found without comparing it with each. */
export class StoredSet {
  private readonly alike: Map<string, unknown[]>;

  constructor(values: readonly unknown[]) {
    this.alike = groupBy(values, sketchOf);
  }

  has(value: unknown): boolean {
    return this.alike.get(sketchOf(value))?.some((one) => isUnchanged(value, one)) ?? false;
  }
}
