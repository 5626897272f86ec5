/**
 * The rules that validators are made of, each as the product is given it (`key`, `text`) and in plain code. Nothing here
 * comes from the product.
 *
 * A rule about a value has `holds(value, row, world)`, and one about a change `allows({ value, previous, published }, writer)`.
 */
import { ruleOf } from './rule';
import { STAGES } from './schema';
import { TOTALS } from './totals';

export const isBlank = (value) => value === null || value === undefined || value === '' || value.length === 0;
const isSame = (one, other) => (isBlank(one) ? isBlank(other) : one === other);
const daysAfter = (day, days) => new Date(Date.parse(day) + days * 86_400_000).toISOString().slice(0, 10);

const onValue = (key, text, holds, more) =>
  ruleOf(key, text, { holds: (value, ...rest) => isBlank(value) || holds(value, ...rest), ...more });

const required = (key, more) =>
  ruleOf(key, 'required', { holds: (value) => !isBlank(value), isRequired: true, ...more });

const immutable = (key) =>
  ruleOf(key, 'immutable', { allows: ({ value, previous }) => isBlank(previous) || value === previous });

function transitions(key, { chance }) {
  const possible = ['', ...STAGES].flatMap((from) =>
    ['', ...STAGES].flatMap((to) => (from === to ? [] : `${from}>${to}`)),
  );
  const namesFirst = chance(0.6);
  const others = possible.filter((step) => step !== 'draft>review' && step[0] !== '>' && chance(0.4));
  const steps = [...(namesFirst ? ['>draft'] : []), 'draft>review', ...others];
  const allows = ({ value, previous }) =>
    isSame(value, previous) || (isBlank(previous) && !namesFirst) || steps.includes(`${previous ?? ''}>${value ?? ''}`);
  return ruleOf(key, `transitions:${steps}`, { allows });
}

function role(key, { chance, pick }, schemaDefault) {
  const possible = ['admin:Reviewer', 'admin:member', 'user:member', 'user:authenticated', 'token'];
  const named = [...new Set([pick(possible), ...possible.filter(() => chance(0.25))])];
  const allows = ({ value, previous }, { kind, role }) =>
    isSame(value, previous) ||
    (isBlank(previous) && value === schemaDefault) ||
    kind === 'app' ||
    role === 'Super Admin' ||
    named.includes(role ? `${kind}:${role}` : kind);
  return ruleOf(key, `role:${named}`, { allows });
}

/** Each makes a rule from the dice. The test fails unless each is seen both to pass and to fail. */
export const RULES = {
  immutable: () => immutable('sku'),
  'immutable in a list': () => immutable('lines.*.code'),
  'immutable in a component': () => immutable('extra.code'),
  'immutable:published': () =>
    ruleOf('path', 'immutable:published', {
      allows: ({ value, published }) => isBlank(published) || value === published,
    }),
  transitions: (dice) => transitions('stage', dice),
  'transitions in a list': (dice) => transitions('lines.*.state', dice),
  role: (dice) => role(dice.pick(['price', 'stage']), dice),
  'role with a default': (dice) => role('priority', dice, 1),
  'role in a list': (dice) => role('lines.*.discount', dice, 0),
  _previous: ({ pick }) => {
    const [name, least] = pick([
      ['gt', 1],
      ['gte', 0],
    ]);
    const holds = (revision, _, { previous }) => isBlank(previous?.revision) || revision >= previous.revision + least;
    return onValue('revision', `${name}:_previous.revision`, holds, { reads: ['_previous'] });
  },
  'a linked argument': () =>
    onValue('guests', 'lte:room.capacity', (guests, { room }) => !room || guests <= room.capacity, { reads: ['room'] }),
  'a linked key': () => onValue('room.kind', 'not_in:closed', (kind) => kind !== 'closed'),
  'a key two links deep': () => onValue('room.house.rating', 'min:3', (rating) => rating >= 3),
  'a key in a list of links': () => onValue('tags.*.active', 'in:true', (active) => active),
  in_field: () =>
    onValue('course', 'in_field:room.courses', (course, { room }) => Boolean(room?.courses?.includes(course)), {
      reads: ['room'],
    }),
  invalid_with: () => onValue('video', 'invalid_with:audio', (_, { audio }) => isBlank(audio), { reads: ['audio'] }),
  contains: () => onValue('languages', 'contains:en,fr', (list) => list.includes('en') || list.includes('fr')),
  'a date limit with an amount': ({ pick }) => {
    const [amount, days] = pick([
      ['14,days', 14],
      ['1,weeks', 7],
    ]);
    const holds = (ends, { starts }) => !starts || ends < daysAfter(starts, days);
    return onValue('ends', `before:starts,${amount}`, holds, { reads: ['starts'] });
  },
  required: () => required('licence'),
  always: () => required('title', { flag: 'always' }),
  on_change: () => onValue('summary', 'max:5', ({ length }) => length <= 5, { flag: 'on_change' }),
  ...TOTALS,
};

/** It is not among the others, since it hides them from every user but one. expected.ts has its plain code. */
export const CURRENT_USER = ruleOf('owner', 'current_user', { label: 'current_user' });

/** The parts of a condition. `holds(value)` is asked only of a value that is not blank. */
export const CONDITIONS = [
  { key: 'stage', text: 'in:approved,paid', holds: (stage) => stage === 'approved' || stage === 'paid' },
  { key: 'stage', text: 'not_in:paid', holds: (stage) => stage !== 'paid' },
  { key: 'priority', text: 'max:1', holds: (priority) => priority <= 1 },
  { key: 'room.kind', text: 'in:hall', holds: (kind) => kind === 'hall' },
  { key: 'room.capacity', text: 'min:6', holds: (capacity) => capacity >= 6 },
  { key: '_previous', text: 'required', holds: () => true },
  { key: '_previous.stage', text: 'in:draft', holds: (stage) => stage === 'draft' },
];
