/** The arguments that the rules which ask the database share. */
import { camelCase } from '../language/names';
import { Mistake, unknownName } from '../language/problems';
import type { Lookup } from '../language/lookup';
import type { Explanation } from '../language/contexts';
import type { FieldInfo } from '../language/rule';

type Kind = 'found' | 'absent' | 'others';

const OPTIONS = ['scope', 'where', 'ignore_case', 'published', 'any_locale', 'self'];

function readSwitch(name: string, value: string): boolean {
  if (value !== 'true' && value !== 'false') throw new Mistake(`"${name}" is true or false.`);
  return value === 'true';
}

/** Splits at the first colon, since a time has more. */
export function splitPair(text: string): [string, string] | undefined {
  const colon = text.indexOf(':');
  return colon < 0 ? undefined : [text.slice(0, colon).trim(), text.slice(colon + 1).trim()];
}

function readWhere({ where, total }: Lookup, text: string): Lookup['where'][number] {
  const [column, value] = splitPair(text) ?? [];
  if (!column || !value) throw new Mistake('"where" takes a column and a value, as in where=active:true.');
  if (!total && where.some(([other]) => other === column)) {
    throw new Mistake(`"where" names "${column}" twice, and a record has to match both.`);
  }
  return [column, value === 'null' ? null : value];
}

/** Without a column of its own, a scope's column has the name of its field's last key. */
function readScope(text: string): { column: string; field: string } {
  const [column, field] = splitPair(text) ?? [text.replace(/^.*[./]/, ''), text];
  if (text.includes(':') && (!column || !field)) {
    throw new Mistake('"scope" takes a field, or a column and a field, as in scope=owner:_ctx.user.id.');
  }
  return { column, field };
}

/** The body never names the record, or a client could have any record left out. */
function readSelf(text: string): Pick<Lookup, 'self' | 'selfColumn'> {
  if (/^(?:user|params\..+)$/.test(text)) return { self: text };
  const [selfColumn, self = ''] = splitPair(text) ?? [];
  if (selfColumn && /^(?:params|_ctx\.(?:user|params|query|headers|state))(?:\.[^.]+)+$/.test(self))
    return { self: self.replace(/^_ctx\.(?=params\.)/, ''), selfColumn };
  throw new Mistake(
    '"self" is "user" or "params.NAME". Or it is a column and its source, as in self=slug:params.slug or self=id:_ctx.user.sub.',
  );
}

function readOption(lookup: Lookup, name: string, value: string): unknown {
  switch (camelCase(name)) {
    case 'scope':
      return lookup.scope.push(value);
    case 'where':
      return lookup.where.push(readWhere(lookup, value));
    case 'anyLocale':
      return (lookup.anyLocale = readSwitch(name, value));
    case 'ignoreCase':
      return (lookup.ignoreCase = readSwitch(name, value));
    case 'published':
      return (lookup.published = readSwitch(name, value));
    case 'self':
      return Object.assign(lookup, readSelf(value));
    default:
      throw unknownName('option', name, OPTIONS);
  }
}

export const isUserName = (model: string): boolean => /(?:^|[.:])users?$/i.test(model);

const isKey = (column: string): boolean => /^(?:_?id|documentId)$/.test(column);

function warnOfScope(lookup: Lookup, kind: Kind, written: string, field: FieldInfo): void {
  const { column, field: name } = readScope(written);
  // `_ctx.user.id` gives the column `id`, which is the user's only in the model of users.
  const isBorrowed = isKey(column) && /^[^:]+\.[^:]+$/.test(written) && !written.startsWith('_ctx.params.');
  if ((isBorrowed && !isUserName(lookup.model)) || (isKey(column) && kind === 'others')) {
    const owner = name.startsWith('_ctx.user.') ? 'owner' : (/([^./]+)\.[^.]+$/.exec(name)?.[1] ?? 'owner');
    field.warn(
      'lookup-scope',
      `"scope=${written}" compares the record's own "${column}", so no other record counts. ` +
        `Name the column that holds this value, as in scope=${owner}:${name}.`,
    );
  } else if (column === lookup.column && !lookup.total) {
    field.warn('lookup-scope', `"scope=${written}" names the column that is looked up. A scope is another column.`);
  }
}

function warnOfOptions(lookup: Lookup, kind: Kind, field: FieldInfo): void {
  const { plugin, self, scope, where, column } = lookup;
  const option = OPTIONS.find((name) => plugin && camelCase(name) === camelCase(plugin.replace(/:.*/, '')));
  if (option)
    field.warn(
      'lookup-option',
      `"${plugin}" is read as a plugin. An option has a value, as in ignore_case=true or scope=site.`,
    );
  if (self !== undefined && kind !== 'others' && scope.length === 0) {
    field.warn(
      'lookup-option',
      '"self" does nothing here. Only "available" leaves out the record that is being updated.',
    );
  }
  if (!lookup.total && where.some(([fixed]) => fixed === column)) {
    throw new Mistake(`"where" names "${column}", which is looked up. It takes another column.`);
  }
  for (const written of scope) warnOfScope(lookup, kind, written, field);
}

export const isOption = (arg: string): boolean => arg.includes('=');

/** Gives the lookup, and the name of the field of each scope. */
export function readLookup(
  kind: Kind,
  { plugin, ...named }: Pick<Lookup, 'column' | 'model' | 'plugin' | 'total'>,
  args: readonly string[],
  field: FieldInfo,
): [Lookup, string[]] {
  const switches = { anyLocale: false, ignoreCase: false, published: false };
  const lookup: Lookup = { ...named, scope: [], inputs: [], where: [], ...switches };
  if (plugin && plugin !== 'api') lookup.plugin = plugin;
  for (const option of args.filter(isOption)) {
    const equals = option.indexOf('=');
    readOption(lookup, option.slice(0, equals).trim(), option.slice(equals + 1).trim());
  }
  warnOfOptions(lookup, kind, field);
  const scopes = lookup.scope.map(readScope);
  lookup.scope = lookup.inputs = scopes.map((scope) => scope.column);
  return [lookup, scopes.map((scope) => scope.field)];
}

export const explainScope = ({ scope }: Lookup): Explanation | undefined =>
  scope.length > 0 ? { wording: 'scoped', values: { scope: scope.join(', ') } } : undefined;

/** The record may well be there, so the message names what else is asked of it, without telling which is the case. */
function explainMissing(lookup: Lookup): Explanation | undefined {
  const { where, published } = lookup;
  const conditions = where.map(([column, value]) => `${column} = ${value}`).join(', ');
  if (conditions) return { wording: 'where', values: { conditions } };
  return published ? { wording: 'published' } : explainScope(lookup);
}

export const looksUp = (kind: Kind) =>
  ({
    kind: 'lookup',
    lookup: kind,
    args: ['text+'],
    prepare(args: string[], field: FieldInfo): [Lookup, ...unknown[]] {
      const [column, model, plugin, ...more] = args.filter((arg) => !isOption(arg));
      if (!column || !model || more.length > 0) throw new Mistake('It takes a column, a model and an optional plugin.');
      const [lookup, names] = readLookup(kind, { column, model, plugin }, args, field);
      return [lookup, ...names.map((name) => field.other(name))];
    },
    explain: (_: unknown, [lookup]: [Lookup, ...unknown[]]) =>
      (kind === 'found' ? explainMissing : explainScope)(lookup),
  }) as const;
