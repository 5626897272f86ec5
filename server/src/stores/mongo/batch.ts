/** Asks many questions of one collection in one aggregation. MongoDB does the comparing, under its own collation. */
import { groupBy, type Fields } from '../../language/values';
import type { Collation } from './paths';
import { foldsCase, pipelineOf, type Group, type Question } from './pipeline';

export type Aggregate = (pipeline: Fields[], collation?: Collation) => PromiseLike<Fields[]>;

export const MAX_FACETS = 200;
/** A command holds 16 MB. A value stands in it up to three times, and a character takes up to three bytes. */
export const MAX_CHARACTERS = 1_500_000;
/** What BSON spends around a value, in characters. */
const OVERHEAD = 10;

/** `$toLower` is defined for ASCII only, so any other text is matched by its pattern alone. */
const standsAlone = ({ matches }: Question): boolean =>
  matches.some((match) => foldsCase(match) && /[^ -~]/.test(match.value));

function shapeOf(question: Question): unknown {
  const { ownId, stamp, matches } = question;
  const paths = matches.map((match) => [match.path, foldsCase(match), match.value === null]);
  return standsAlone(question) ? question : JSON.stringify([ownId === undefined ? null : `${ownId}`, stamp, paths]);
}

/** A value that all of a group share is sent once. */
function sizeOf(group: Group): number {
  let size = 0;
  for (const [index, { value }] of group[0].matches.entries()) {
    const texts = group.map(({ matches }) => `${matches[index]?.value}`);
    const sent = texts.every((text) => text === `${value}`) ? texts.slice(0, 1) : texts;
    size += sent.reduce((sum, text) => sum + text.length + OVERHEAD, 0);
  }
  return size;
}

/** The documents that each pipeline leaves. Each starts with a `$match`. */
export async function runAll(
  aggregate: Aggregate,
  pipelines: readonly Fields[][],
  collation?: Collation,
): Promise<Fields[][]> {
  if (pipelines.length === 1) return [await aggregate(pipelines.flat(), collation)];
  // A facet cannot use an index, so one stage in front finds the documents of them all.
  const $facet = Object.fromEntries(pipelines.map((pipeline, index) => [`g${index}`, pipeline]));
  const [facets] = await aggregate(
    [{ $match: { $or: pipelines.map(([first]) => first?.$match) } }, { $facet }],
    collation,
  );
  return pipelines.map((_, index) => (facets?.[`g${index}`] ?? []) as Fields[]);
}

async function findAlike(aggregate: Aggregate, questions: readonly Question[]): Promise<number[]> {
  const groups = [...groupBy(questions, shapeOf).values()];
  const fits = groups.length <= MAX_FACETS && groups.reduce((sum, group) => sum + sizeOf(group), 0) <= MAX_CHARACTERS;
  if (!fits && questions.length > 1) {
    const half = Math.ceil(questions.length / 2);
    const found = await findAlike(aggregate, questions.slice(0, half));
    return found.concat(await findAlike(aggregate, questions.slice(half)));
  }
  const answers = await runAll(aggregate, groups.map(pipelineOf), groups[0]?.[0].collation);
  return groups.flatMap((group, index) => {
    const found = (answers[index]?.[0]?.found ?? []) as boolean[];
    return group.filter((_, position) => found[position]).map(({ number }) => number);
  });
}

/** The numbers of the questions that a document answers. Only what one aggregation cannot hold is split. */
export async function findNumbers(aggregate: Aggregate, questions: readonly Question[]): Promise<number[]> {
  const byCollation = [...groupBy(questions, ({ collation }) => collation).values()];
  return (await Promise.all(byCollation.map((alike) => findAlike(aggregate, alike)))).flat();
}
