/** The arguments of `max_count`, `max_sum` and `no_overlap`. */
import { namesField } from '../language/arguments';
import type { Lookup, Total } from '../language/lookup';
import { camelCase } from '../language/names';
import { Mistake } from '../language/problems';
import type { FieldInfo } from '../language/rule';
import { compare, isNumeral, isWhole, toExact } from './decimals';
import { isOption, readLookup, splitPair } from './lookup-arguments';

interface Signature {
  rule: Total['rule'];
  /** What stands before the model, in words. */
  takes: string;
  columns: number;
  /** The limit of a rule that takes none. */
  limit?: number;
}

function readLimit(text: string, { columns }: Signature): Total['limit'] {
  if (namesField(text)) return undefined;
  if (!isNumeral(text)) throw new Mistake(`"${text}" is neither a number nor a field.`);
  if (columns === 0 && !(isWhole(text) && compare(text, 0) >= 0))
    throw new Mistake(`"${text}" is not a whole number of 0 or more.`);
  return toExact(text);
}

/** The field beside the rule's own that has the column's name, as it is or in camelCase. */
const fieldOf = (column: string, field: FieldInfo): string =>
  !field.rulesOf(column) && field.rulesOf(camelCase(column)) ? camelCase(column) : column;

function readTotal(signature: Signature, args: string[], field: FieldInfo): [Lookup, ...unknown[]] {
  const positional = args.filter((arg) => !isOption(arg));
  const limit = signature.limit === undefined ? positional.shift() : String(signature.limit);
  const measured = positional.splice(0, signature.columns).map((text) => splitPair(text) ?? ([text] as const));
  const [model, plugin, ...more] = positional;
  if (!limit || !model || more.length > 0 || measured.some((pair) => pair.some((part) => !part)))
    throw new Mistake(`It takes ${signature.takes}, a model and an optional plugin.`);

  const columns = measured.map(([column]) => column);
  if (new Set(columns).size < columns.length) throw new Mistake('A span starts and ends in different columns.');
  const total: Total = { rule: signature.rule, columns, limit: readLimit(limit, signature), undeclared: [] };
  const [lookup, names] = readLookup('others', { column: columns[0] ?? 'id', model, plugin, total }, args, field);
  const ofLimit = total.limit === undefined ? [limit] : [];

  const inputs = new Map(lookup.scope.map((column, index) => [column, names[index] as string]));
  if (inputs.size < names.length) throw new Mistake('"scope" names a column twice.');
  const read = (column: string, name = fieldOf(column, field)): unknown =>
    inputs.has(column) || inputs.set(column, name);
  const key = field.at[field.at.length - 1] as string;
  for (const [column, name] of measured) {
    // As with `available`, the field's own value may be meant for a column of another name.
    const isOwn = !name && columns.length === 1 && field.numeric && !field.rulesOf(fieldOf(column, field));
    if (isOwn && key !== '*' && ![...names, ...ofLimit].includes(key)) total.standIn = key;
    read(column, name ?? total.standIn);
  }
  for (const [column] of lookup.where) {
    if (!inputs.has(column) && !field.rulesOf(fieldOf(column, field))) total.undeclared.push(column);
    read(column);
  }
  lookup.inputs = [...inputs.keys()];
  return [lookup, ...[...inputs.values(), ...ofLimit].map((name) => field.other(name))];
}

/** A total is about the whole record, so it is judged even if the field that it is on is blank. */
export const totals = (signature: Signature) =>
  ({
    kind: 'lookup',
    lookup: 'others',
    blanks: 'all',
    args: ['text+'],
    prepare: readTotal.bind(null, signature),
  }) as const;
