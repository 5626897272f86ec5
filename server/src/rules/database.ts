import { defineRule } from './define-rule';
import { readLookup } from './lookup-arguments';

export const exists = defineRule({
  description: 'A record has the value. For a list or a Strapi relation input, every target exists.',
  usage: 'exists:code,plan',
  args: ['text+'],
  prepare: (args, field) => readLookup('found', args, field),
  lookup: 'found',
});

export const unexists = defineRule({
  description: 'No record has the value.',
  usage: 'unexists:email,user,users-permissions',
  args: ['text+'],
  prepare: (args, field) => readLookup('absent', args, field),
  lookup: 'absent',
});

export const available = defineRule({
  description: 'No record has the value, other than the one being updated.',
  usage: 'available:slug,article,scope=category',
  args: ['text+'],
  prepare: (args, field) => readLookup('others', args, field),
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
