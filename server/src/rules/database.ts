import { Mistake, unknownName } from '../language/problems';
import type { FieldTraits, Lookup } from '../language/rule';
import { camelCase } from '../language/names';
import { defineRule } from './define-rule';

function readSwitch(name: string, value: string): boolean {
  if (value !== 'true' && value !== 'false') throw new Mistake(`"${name}" is true or false.`);
  return value === 'true';
}

function readOption(lookup: Lookup, name: string, value: string): unknown {
  switch (camelCase(name)) {
    case 'scope':
      return lookup.scope.push(value);
    case 'ignoreCase':
      return (lookup.ignoreCase = readSwitch(name, value));
    case 'published':
      return (lookup.published = readSwitch(name, value));
    case 'self':
      if (!/^(?:user|params\..+)$/.test(value)) throw new Mistake('"self" is "user" or "params.NAME".');
      return (lookup.self = value);
    default:
      throw unknownName('option', name, ['scope', 'ignore_case', 'published', 'self']);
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
  const fields = lookup.scope.map((name) => field.other(name));
  // A scope may be any field; its column has the name of that field's last key.
  lookup.scope = lookup.scope.map((name) => name.replace(/^.*[./]/, ''));
  return [lookup, ...fields];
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
