import { builtIn } from './built-in';
import { looksUp } from './lookup-arguments';
import { totals } from './total-arguments';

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

export const maxCount = builtIn({
  description: 'At most this many records, this one included.',
  usage: 'max_count:3,bid,scope=auction',
  ...totals({ rule: 'max_count', takes: 'a limit', columns: 0 }),
});

export const maxSum = builtIn({
  description: 'The column adds up to at most this, this record included.',
  usage: 'max_sum:40,guests,booking,scope=day',
  ...totals({ rule: 'max_sum', takes: 'a limit, a column', columns: 1 }),
});

export const noOverlap = builtIn({
  description: 'No other record’s span meets this one. One may start as another ends, and a blank end is open.',
  usage: 'no_overlap:starts,ends,booking,scope=room',
  ...totals({ rule: 'no_overlap', takes: 'the columns of a start and an end', columns: 2, limit: 1 }),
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
