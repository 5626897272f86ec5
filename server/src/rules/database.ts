import { Mistake, unknownName } from '../language/problems';
import type { FieldTraits, Lookup } from '../language/rule';
import { camelCase } from '../language/names';
import { defineRule } from './define-rule';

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

/** Gives the lookup, followed by the field of each scope. */
function readLookup(args: string[], field: FieldTraits): [Lookup, ...unknown[]] {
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
  const scopes = lookup.scope.map(readScope);
  lookup.scope = scopes.map((scope) => scope.column);
  return [lookup, ...scopes.map((scope) => field.other(scope.field))];
}

export const exists = defineRule({
  description: 'A record has the value. For a list or a Strapi relation input, every target exists.',
  usage: 'exists:code,plan',
  args: ['text+'],
  prepare: readLookup,
  lookup: 'found',
});

export const unexists = defineRule({
  description: 'No record has the value.',
  usage: 'unexists:email,user,users-permissions',
  args: ['text+'],
  prepare: readLookup,
  lookup: 'absent',
});

export const available = defineRule({
  description: 'No record has the value, other than the one being updated.',
  usage: 'available:slug,article,scope=category',
  args: ['text+'],
  prepare: readLookup,
  lookup: 'others',
});

export const validPassword = defineRule({
  description:
    'The signed-in user’s password. A blank value fails, unless the field has `sometimes` or a conditional `required_*` rule.',
  args: [],
  prepare: (_, { conditional }) => ({ mayBeBlank: conditional }),
  presence: true,
  password: true,
  schema: () => ({ type: 'string' }),
  approximate: true,
});
