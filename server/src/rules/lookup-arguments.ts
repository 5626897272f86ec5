/** The arguments of `exists`, `unexists` and `available`. */
import { camelCase } from '../language/names';
import { Mistake, unknownName } from '../language/problems';
import type { Lookup } from '../language/lookup';
import type { FieldInfo } from '../language/rule';

type Kind = 'found' | 'absent' | 'others';

const OPTIONS = ['scope', 'where', 'ignore_case', 'published', 'any_locale', 'self'];

function readSwitch(name: string, value: string): boolean {
  if (value !== 'true' && value !== 'false') throw new Mistake(`"${name}" is true or false.`);
  return value === 'true';
}

/** Splits at the first colon, since a time has more. */
function splitPair(text: string): [string, string] | undefined {
  const colon = text.indexOf(':');
  return colon < 0 ? undefined : [text.slice(0, colon).trim(), text.slice(colon + 1).trim()];
}

function readWhere({ where }: Lookup, text: string): Lookup['where'][number] {
  const [column, value] = splitPair(text) ?? [];
  if (!column || !value) throw new Mistake('"where" takes a column and a value, as in where=active:true.');
  if (where.some(([other]) => other === column)) {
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
      if (!/^(?:user|params\..+)$/.test(value)) throw new Mistake('"self" is "user" or "params.NAME".');
      return (lookup.self = value);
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
  } else if (column === lookup.column) {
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
  if (where.some(([fixed]) => fixed === column)) {
    throw new Mistake(`"where" names "${column}", which is looked up. It takes another column.`);
  }
  for (const written of scope) warnOfScope(lookup, kind, written, field);
}

/** Gives the lookup, followed by the field of each scope. */
function readLookup(kind: Kind, args: string[], field: FieldInfo): [Lookup, ...unknown[]] {
  const positional = args.filter((arg) => !arg.includes('='));
  const [column, model, plugin] = positional;
  if (!column || !model || positional.length > 3)
    throw new Mistake('It takes a column, a model and an optional plugin.');

  const lookup: Lookup = { column, model, scope: [], where: [], anyLocale: false, ignoreCase: false, published: false };
  if (plugin && plugin !== 'api') lookup.plugin = plugin;
  for (const option of args.filter((arg) => arg.includes('='))) {
    const equals = option.indexOf('=');
    readOption(lookup, option.slice(0, equals).trim(), option.slice(equals + 1).trim());
  }
  warnOfOptions(lookup, kind, field);
  const scopes = lookup.scope.map(readScope);
  lookup.scope = scopes.map((scope) => scope.column);
  return [lookup, ...scopes.map((scope) => field.other(scope.field))];
}

export const looksUp = (lookup: Kind) =>
  ({ kind: 'lookup', lookup, args: ['text+'], prepare: readLookup.bind(null, lookup) }) as const;
