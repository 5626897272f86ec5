import { builtIn } from './built-in';
import { looksUp } from './lookup-arguments';

export const exists = builtIn({
  description: 'A record has the value. For a list or a Strapi relation input, every target exists.',
  usage: 'exists:code,plan',
  ...looksUp('found'),
});

export const unexists = builtIn({
  description: 'No record has the value.',
  usage: 'unexists:email,user,users-permissions',
  ...looksUp('absent'),
});

export const available = builtIn({
  description: 'No record has the value, other than the one being updated.',
  usage: 'available:slug,article,scope=category',
  ...looksUp('others'),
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
