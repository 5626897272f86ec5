/** All that is said of a validator. */
import { chip, code, link, words, type Line } from '../components/lines.js';
import type { FieldView, RouteView, ValidatorView } from '../contract.js';
import { caveatOf, doubtOf } from '../routes/route-lines.js';

export const PART_TITLES = { body: 'Body', query: 'Query', params: 'Path parameters', headers: 'Headers' };

export interface Section {
  title: string;
  remarks: Line[];
  rows: { name: Line[]; rules: Line[] }[];
}

export interface Sheet {
  about: Line[];
  uses: Line[][];
  sections: Section[];
}

/** A validator that is only enforced never answers a request itself. */
const isOnRequests = ({ enforcedOn, routes, referrers }: ValidatorView): boolean =>
  enforcedOn.length === 0 || routes.length > 0 || referrers.some(({ through }) => through === 'extends');

function unknownKeys(policy: string | undefined, validator?: ValidatorView): Line[] {
  if (policy === undefined) return [];
  const strips = policy === 'strip';
  const onRequests = `unknown: ${policy}. Unknown keys are ${strips ? 'removed' : 'refused'}.`;
  if (!validator || validator.enforcedOn.length === 0) return [onRequests];
  const dropped = strips ? ' A key that is no attribute is dropped.' : '';
  return [
    `unknown: ${policy}. Under enforce, a change to an attribute without rules is refused.${dropped}`,
    isOnRequests(validator) && `On a route, unknown keys are ${strips ? 'removed' : 'refused'}.`,
  ];
}

const BLANK = 'blank: null. Blank text becomes null.';

const rowOf = (view: FieldView, validator?: ValidatorView): Section['rows'][number] => {
  const { field, label, when, rules, reference, unknown, strict, blank } = view;
  const chips = rules.map(({ text, tier }) => chip(tier ? `${text} (${tier})` : text));
  return {
    name: [[code(field)], label, when && `When ${when}`],
    rules: [
      [...chips, ...(reference ? [link(reference)] : [])],
      ...rules.map(({ text, message }) => message && `${text} says “${message}”`),
      ...unknownKeys(unknown, validator),
      strict && 'strict. In JSON, text does not pass for a number or a boolean.',
      blank && validator?.blank === undefined && BLANK,
    ],
  };
};

/** Only the validator that a route names, or that is enforced on a content type, words and numbers the refusal. */
function refusalLines({ enforce, enforcedOn, routes, referrers, status, message, mode }: ValidatorView): Line[] {
  if (mode) return ['mode: report. What it would refuse is reported, and nothing is refused or changed.'];
  const saying = message ? `: “${message}”` : '.';
  const isPart = routes.length === 0 && (enforce !== undefined || referrers.length > 0);
  return [
    enforce !== undefined && enforcedOn.includes(enforce) && `Refuses a write with 400${saying}`,
    !isPart && `Refuses a request with ${status}${saying}`,
    isPart &&
      !enforcedOn.includes(enforce ?? '') &&
      'The validator that it is a part of gives the status and the message.',
  ];
}

const routeUse = (route: RouteView): Line[] => [
  [code(`${route.method} ${route.path}`), ...route.flags.map(chip)],
  caveatOf(route),
];

const enforcedUse = (route: RouteView): Line[] => [
  [code(`${route.method} ${route.path}`), chip('enforce')],
  doubtOf(route),
];

function usesOf({ enforce, enforcedOn, routes, enforcedRoutes, referrers }: ValidatorView): Line[][] {
  const isComponent = enforce !== undefined && !enforcedOn.includes(enforce);
  const unheld = enforcedOn.length === 0 && 'No content type holds it.';
  return [
    ...(isComponent ? [[[words('The component'), code(enforce)], unheld]] : []),
    ...enforcedOn.map((uid) => [[words(uid === enforce ? 'Every write of' : 'Writes of'), code(uid)]]),
    ...routes.map(routeUse),
    ...enforcedRoutes.map(enforcedUse),
    ...referrers.map(({ validator, through }) => [[link(validator), chip(through)]]),
  ];
}

export function sheetOf(validator: ValidatorView): Sheet {
  const { id, name, file, line, description, protect, blank, parts, allow, components } = validator;
  const ofParts = parts.map(({ part, fields, unknown }): Section => {
    const isBody = part === 'body';
    return {
      title: PART_TITLES[part],
      remarks: [
        ...unknownKeys(unknown, isBody ? validator : undefined),
        isBody && blank && BLANK,
        fields.length === 0 && 'No rules.',
        isBody && components.length > 0 && [words('Its components add'), ...components.map((other) => link(other))],
      ],
      rows: fields.map((field) => rowOf(field, isBody ? validator : undefined)),
    };
  });
  const ofAllow = allow.map(({ action, fields }) => ({
    title: `Allow ${action}`,
    remarks: [fields ? 'Only if the stored entry has these fields, and they pass these rules.' : 'Never.'],
    rows: (fields ?? []).map((field) => rowOf(field)),
  }));
  return {
    about: [
      id !== name && [code(id)],
      file && (line ? `${file}:${line}` : file),
      description !== undefined && [words(description)],
      ...refusalLines(validator),
      protect && 'protect. Its rules also hold when what an entry links to changes.',
    ],
    uses: usesOf(validator),
    sections: [...ofParts, ...ofAllow],
  };
}

export const linesOf = ({ about, uses, sections }: Sheet): Line[] => [
  ...about,
  ...uses.flat(),
  ...sections.flatMap(({ title, remarks, rows }) => [
    title,
    ...remarks,
    ...rows.flatMap(({ name, rules }) => [...name, ...rules]),
  ]),
];
