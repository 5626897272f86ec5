/** Asks many questions of one collection in one aggregation. MongoDB does the comparing, under its own collation. */
import type { Fields } from '../../language/values';

/** What one path must hold. The value has been cast, and `null` matches a missing path too. */
export interface Match {
  path: string;
  value: unknown;
  ignoreCase?: boolean;
  /** The path holds a list, of which any item may match. */
  many: boolean;
}

export interface Question {
  number: number;
  matches: Match[];
  /** A further filter. */
  where: Fields;
}

export interface Aggregating {
  aggregate(pipeline: Fields[]): PromiseLike<Fields[]>;
}

/** Questions that differ in their values alone. */
type Group = [Question, ...Question[]];

const MAX_FACETS = 200;
/** MongoDB refuses a pattern of 32 KB. */
const MAX_PATTERN = 4000;

const foldsCase = (match: Match): match is Match & { value: string } =>
  match.ignoreCase === true && typeof match.value === 'string';

/** `$toLower` is defined for ASCII only, so any other text is matched by its pattern alone. */
const standsAlone = ({ matches }: Question): boolean =>
  matches.some((match) => foldsCase(match) && /[^ -~]/.test(match.value));

function candidates(match: Match): unknown[] {
  if (!foldsCase(match)) return [match.value];
  const { value } = match;
  // JavaScript writes these two separators in a way that MongoDB cannot read.
  if (value.length > MAX_PATTERN || /[\u2028\u2029]/.test(value))
    return [value, value.toLowerCase(), value.toUpperCase()];
  const literal = value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\0/g, '\\x00');
  // `$` would match before a final line break.
  return [new RegExp(`^${literal}(?![\\s\\S])`, 'i')];
}

/** Exact for one question. For several it also lets through one's value with another's scope. */
function filterOf(group: Group): Fields {
  const paths = group[0].matches.map(({ path }, index) => ({
    [path]: { $in: [...new Set(group.flatMap(({ matches }) => candidates(matches[index] as Match)))] },
  }));
  return { $and: [...paths, group[0].where] };
}

const tuple = (matches: readonly Match[], part: (match: Match) => unknown): Fields =>
  Object.fromEntries(matches.map((match, index) => [`p${index}`, part(match)]));

/** The stages that turn a group's documents into `{ found: [boolean, …] }`, or into nothing if there are none. */
function answer(group: Group): Fields[] {
  if (group.length === 1) return [{ $limit: 1 }, { $project: { _id: 0, found: { $literal: [true] } } }];
  const { matches } = group[0];
  const stored = tuple(matches, (one) =>
    foldsCase(one) ? { $toLower: `$${one.path}` } : { $ifNull: [`$${one.path}`, null] },
  );
  const asked = group.map((question) =>
    tuple(question.matches, (one) => (foldsCase(one) ? one.value.toLowerCase() : one.value)),
  );
  return [
    ...matches
      .filter(({ many }) => many)
      .map(({ path }) => ({ $unwind: { path: `$${path}`, preserveNullAndEmptyArrays: true } })),
    { $group: { _id: null, stored: { $addToSet: stored } } },
    { $project: { found: { $map: { input: { $literal: asked }, as: 'one', in: { $in: ['$$one', '$stored'] } } } } },
  ];
}

function groupsOf(questions: readonly Question[]): Group[] {
  const groups = new Map<unknown, Group>();
  for (const question of questions) {
    const shape = [question.where, question.matches.map((match) => [match.path, foldsCase(match)])];
    const key = standsAlone(question) ? question : JSON.stringify(shape);
    const group = groups.get(key);
    if (group) group.push(question);
    else groups.set(key, [question]);
  }
  return [...groups.values()];
}

/** Each group's documents, as `answer` leaves them. */
async function ask(model: Aggregating, groups: readonly Group[]): Promise<Fields[][]> {
  const pipelines = groups.map((group) => [{ $match: filterOf(group) }, ...answer(group)]);
  if (pipelines.length === 1) return [await model.aggregate(pipelines.flat())];
  // A facet cannot use an index, so one stage in front finds the documents of them all.
  const $facet = Object.fromEntries(pipelines.map((pipeline, index) => [`g${index}`, pipeline]));
  const [facets] = await model.aggregate([{ $match: { $or: groups.map(filterOf) } }, { $facet }]);
  return groups.map((_, index) => (facets?.[`g${index}`] ?? []) as Fields[]);
}

/** The numbers of the questions that a document answers. Only what one aggregation cannot hold is split. */
export async function findNumbers(model: Aggregating, questions: readonly Question[]): Promise<number[]> {
  const numbers: number[] = [];
  for (const waiting = groupsOf(questions); waiting.length > 0;) {
    const groups = waiting.splice(0, MAX_FACETS);
    const answers = await ask(model, groups);
    groups.forEach((group, index) => {
      const found = (answers[index]?.[0]?.found ?? []) as boolean[];
      for (const [position, { number }] of group.entries()) if (found[position]) numbers.push(number);
    });
  }
  return numbers;
}
