/** The stages that answer a group of questions. */
import type { Fields } from '../../language/values';
import { escapePattern } from '../../rules/patterns';
import type { Collation } from './paths';

/** What one path must hold. The value has been cast, and `null` matches a missing path or an empty list too. */
export interface Match {
  path: string;
  value: unknown;
  ignoreCase?: boolean;
  /** How many lists lead to the path. Any of their items may match. */
  lists: number;
}

export interface Question {
  number: number;
  matches: Match[];
  collation?: Collation;
  /** The `_id` of a document that does not count. */
  ownId?: unknown;
  /** A path that must be set. */
  stamp?: string;
}

/** Questions that differ in their values alone. */
export type Group = [Question, ...Question[]];

/** MongoDB refuses a pattern of 32 KB. */
const MAX_PATTERN = 4000;

export const foldsCase = (match: Match): match is Match & { value: string } =>
  match.ignoreCase === true && typeof match.value === 'string';

function candidates(match: Match): unknown[] {
  if (!foldsCase(match)) return [match.value];
  const { value } = match;
  // JavaScript writes these two separators in a way that MongoDB cannot read.
  if (value.length > MAX_PATTERN || /[\u2028\u2029]/.test(value))
    return [value, value.toLowerCase(), value.toUpperCase()];
  const literal = escapePattern(value).replace(/\0/g, '\\x00');
  // `$` would match before a final line break.
  return [new RegExp(`^${literal}(?![\\s\\S])`, 'i')];
}

/** Casting makes a new object of each id and date. */
const identity = ({ value }: Match): unknown => (typeof value === 'object' ? JSON.stringify(value) : value);

/** The distinct matches of a group at one position. */
const matchesAt = (group: Group, index: number): Match[] => [
  ...new Map(group.map(({ matches }) => [identity(matches[index] as Match), matches[index] as Match])).values(),
];

/** Exact for one question. For several it also lets through one's value with another's scope. */
export function filterOf(group: Group): Fields {
  const [{ matches, ownId, stamp }] = group;
  const $and: Fields[] = matches.map(({ path, value, lists }, index) =>
    value === null && lists > 0
      ? { $or: [{ [path]: null }, { [path]: { $size: 0 } }] }
      : { [path]: { $in: matchesAt(group, index).flatMap(candidates) } },
  );
  if (ownId !== undefined) $and.push({ _id: { $ne: ownId } });
  if (stamp) $and.push({ [stamp]: { $ne: null } });
  return { $and };
}

/** Turns the collection into `{ found: [boolean, …] }`, or into nothing if no document matches. */
export function pipelineOf(group: Group): Fields[] {
  const $match = filterOf(group);
  // The filter has settled whatever the questions have in common.
  const varying = [...group[0].matches.entries()].filter(([index]) => matchesAt(group, index).length > 1);
  if (varying.length === 0) {
    return [{ $match }, { $limit: 1 }, { $project: { _id: 0, found: { $literal: group.map(() => true) } } }];
  }

  const tuple = (part: (match: Match, index: number) => unknown): Fields =>
    Object.fromEntries(varying.map(([index, match]) => [`p${index}`, part(match, index)]));
  const stored = tuple((match, index) => (foldsCase(match) ? { $toLower: `$p${index}` } : `$p${index}`));
  const asked = group.map(({ matches }) =>
    tuple((_, index) => {
      const match = matches[index] as Match;
      return foldsCase(match) ? match.value.toLowerCase() : match.value;
    }),
  );
  return [
    { $match },
    { $project: tuple(({ path }) => `$${path}`) },
    ...varying.flatMap(([index, { lists }]) => Array.from({ length: lists }, () => ({ $unwind: `$p${index}` }))),
    { $group: { _id: null, stored: { $addToSet: stored } } },
    { $project: { found: { $map: { input: { $literal: asked }, as: 'one', in: { $in: ['$$one', '$stored'] } } } } },
  ];
}
