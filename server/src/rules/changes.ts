/** The rules about a change and its writer. They judge what the write does to a field, and not the value that it sends. */
import { Mistake, unknownName } from '../language/problems';
import type { ChangeContext, RuleContext, Writer } from '../language/contexts';
import { isNumeric, type FieldInfo } from '../language/rule';
import { isObject, listOf, own } from '../language/values';
import { builtIn, flagRule } from './built-in';
import { isEmpty, isUnchanged, textOf, type Reading } from './unchanged';

const readingOf = (field: FieldInfo): Reading =>
  field.rulesOf()?.some(({ rule }) => isNumeric(rule))
    ? 'number'
    : field.rulesOf()?.some(({ rule }) => rule.format === 'date')
      ? 'date'
      : undefined;

/** The engine gives a `ChangeContext` to a rule that reads a change. */
const judging = <Params>(test: (params: Params, context: ChangeContext) => boolean) =>
  ({
    reads: ['change'],
    test: (_value: unknown, params: Params, context: RuleContext) => test(params, context as ChangeContext),
  }) as const;

interface Fixed {
  reading: Reading;
  oncePublished: boolean;
}

export const immutable = builtIn<['text?'], Fixed>({
  description:
    'The value is as stored, or none was stored. With `published`, as in the published version, if there is one.',
  usage: 'immutable:published',
  args: ['text?'],
  prepare([since], field): Fixed {
    if (since !== undefined && since !== 'published') throw unknownName('argument', since, ['published']);
    return { reading: readingOf(field), oncePublished: since !== undefined };
  },
  readsPublished: ({ oncePublished }: Fixed) => oncePublished,
  wording: (_value, { oncePublished }) => (oncePublished ? 'published' : undefined),
  ...judging(({ reading, oncePublished }: Fixed, { change }) => {
    const { value, previous } = oncePublished ? change.published : change;
    return isEmpty(previous) || change.equals(value, previous, reading);
  }),
});

interface Steps {
  reading: Reading;
  /** A blank value is `''`. */
  steps: { from: string; to: string }[];
}

export const transitions = builtIn<['text+'], Steps>({
  description:
    'The value stays, or takes one of these steps. `>draft` names a first value; with none named, any is first.',
  usage: 'transitions:>draft,draft>review,review>approved',
  args: ['text+'],
  prepare(written: string[], field): Steps {
    const choices = field.rulesOf()?.find(({ rule }) => rule.choices)?.args;
    const steps = written.map((step) => {
      const [from = '', to, more] = step.split('>').map((value) => value.trim());
      if (to === undefined || more !== undefined || from === to)
        throw new Mistake(`"${step}" is no step from one value to another, such as draft>review.`);
      const stray = choices && [from, to].find((value) => value !== '' && !choices.includes(value));
      if (stray) throw unknownName('value', stray, choices);
      return { from, to };
    });
    return { reading: readingOf(field), steps };
  },
  ...judging(({ reading, steps }: Steps, context) => {
    const { value, previous, equals } = context.change;
    if (equals(value, previous, reading)) return true;
    const open = steps.filter(({ from }) => isUnchanged(from, previous, reading)).map(({ to }) => to);
    const isFirst = isEmpty(previous);
    if ((isFirst && open.length === 0) || open.some((to) => isUnchanged(to, value, reading))) return true;

    const values = { from: textOf(previous) ?? '', steps: open.map((to) => to || '""').join(', ') };
    if (isFirst) return context.because({ wording: 'first', values });
    // The steps that are open would tell the stored value.
    return context.writer.kind !== 'public' && context.because({ wording: open.length > 0 ? 'steps' : 'last', values });
  }),
});

const KINDS = ['admin', 'user', 'token'] as const;

/** The code of the role that Strapi gives every permission. */
const SUPER_ADMIN = 'strapi-super-admin';

interface Roles {
  reading: Reading;
  /** Without a role, any writer of the kind will do. */
  allowed: { kind: Writer['kind']; role?: string }[];
  /** What the field's `default` gives. */
  fallback: string | undefined;
}

function readRole(written: string): Roles['allowed'][number] {
  const [, name = '', role] = /^([^:]*)(?::(.*))?$/s.exec(written)?.map((part) => part?.trim()) ?? [];
  const kind = KINDS.find((known) => known === name);
  if (!kind) throw new Mistake(`"${written}" is not admin:ROLE, user:ROLE or token.`);
  if (role === '' || (role !== undefined && kind === 'token')) throw new Mistake(`"${written}" names no role.`);
  return { kind, role };
}

const hasRole = ({ kind, roles }: Writer, { allowed }: Roles): boolean =>
  kind === 'app' ||
  (kind === 'admin' && roles.includes(SUPER_ADMIN)) ||
  allowed.some((one) => one.kind === kind && (one.role === undefined || roles.includes(one.role)));

export const role = builtIn<['text+'], Roles>({
  description:
    'The value stays, or its writer is one of these: an administrator or a user with that role, or an API token.',
  usage: 'role:admin:Editor,user:member,token',
  args: ['text+'],
  prepare: (written: string[], field): Roles => ({
    reading: readingOf(field),
    allowed: written.map(readRole),
    fallback: field.rulesOf()?.find(({ rule }) => rule.change === 'absent')?.args[0],
  }),
  ...judging((roles: Roles, context) => {
    const { change, writer } = context;
    const holds = (other: unknown): boolean => change.equals(change.value, other, roles.reading);
    if (holds(change.previous) || hasRole(writer, roles)) return true;
    if (isEmpty(change.previous) && holds(roles.fallback ?? change.fallback)) return true;
    // A user has no use for the names of the administrators' roles, and a public caller for any.
    const named = roles.allowed.flatMap((one) => (one.kind === writer.kind && one.role) || []);
    return named.length > 0 && context.because({ wording: 'named', values: { roles: named.join(', ') } });
  }),
});

const ID_KEYS = ['id', '_id', 'documentId'];

/** What a user, or a link that is an object, may be known by. */
const idsOf = (record: unknown): unknown[] => ID_KEYS.flatMap((key) => own(record, key) ?? []);

/** Every id in the value has to be the user's, since a handler may go by any of them. */
function isUsers(value: unknown, ids: readonly (string | undefined)[]): boolean {
  const named = listOf(value).flatMap((link) => {
    if (!isObject(link) || textOf(link) !== undefined) return [link];
    return 'connect' in link || 'set' in link || idsOf(link).length === 0 ? [undefined] : idsOf(link);
  });
  return named.length > 0 && named.map(textOf).every((id) => id !== undefined && ids.includes(id));
}

export const currentUser = builtIn({
  description:
    'The link, or the id, is the signed-in user’s, before and after the write. Administrators and tokens pass.',
  args: [],
  owns: true,
  ...judging((_: [], context) => {
    const { change, writer } = context;
    if (writer.kind !== 'user' && writer.kind !== 'public') return true;
    const ids = writer.kind === 'user' ? [writer.id, own(context.user, 'documentId')].map(textOf) : [];
    if (!change.isNew && !isUsers(change.previous, ids)) return context.because({ wording: 'other', isAll: true });
    return isUsers(change.value, ids);
  }),
});

export const always = flagRule('always', 'The field’s presence rules hold in drafts too.');

export const onChange = flagRule(
  'onChange',
  'Publishing and the audit skip the field’s rules, unless the write changes it or a field that they read.',
);
