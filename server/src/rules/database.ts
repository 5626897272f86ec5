import { builtIn } from './built-in';
import { readLookup } from './lookup-arguments';

export const exists = builtIn({
  description: 'A record has the value. For a list or a Strapi relation input, every target exists.',
  usage: 'exists:code,plan',
  args: ['text+'],
  prepare: (args, field) => readLookup('found', args, field),
  kind: 'lookup',
  lookup: 'found',
});

export const unexists = builtIn({
  description: 'No record has the value.',
  usage: 'unexists:email,user,users-permissions',
  args: ['text+'],
  prepare: (args, field) => readLookup('absent', args, field),
  kind: 'lookup',
  lookup: 'absent',
});

export const available = builtIn({
  description: 'No record has the value, other than the one being updated.',
  usage: 'available:slug,article,scope=category',
  args: ['text+'],
  prepare: (args, field) => readLookup('others', args, field),
  kind: 'lookup',
  lookup: 'others',
});

export const validPassword = builtIn({
  description:
    'The signed-in user’s password. A blank value fails, unless the field has `sometimes` or a conditional `required_*` rule.',
  args: [],
  kind: 'password',
  prepare: (_, { conditional }) => ({ mayBeBlank: conditional }),
  blanks: ({ mayBeBlank }) => (mayBeBlank ? undefined : 'all'),
  schema: () => ({ type: 'string' }),
  approximate: true,
});
