/** Has MongoDB add up the documents of each tally. */
import type { Scalar, Tallied, Tally } from '../../engine/store';
import type { Fields } from '../../language/values';
import { MAX_CHARACTERS, MAX_FACETS, runAll, type Aggregate } from './batch';
import { filterOf, type Match } from './pipeline';

/** What a tally needs of its collection. */
interface Tallying {
  /** The value is `undefined` if it does not fit. */
  match(column: string, value: Scalar | null): Match;
  /** The path that is null in a draft. */
  stamp: string | undefined;
}

const NOTHING = { _id: { $in: [] } };
/** A form sends empty text for an end that is left open. */
const OPEN = { $in: [null, ''] };

/** A document holds any of these. */
function holding(matches: readonly Match[]): Fields {
  const $or = matches.flatMap((match) =>
    match.value === undefined ? [] : filterOf([{ number: 0, matches: [match] }]),
  );
  return $or.length > 0 ? { $or } : NOTHING;
}

/** A document's span meets this one, or `covers` it. */
function reaching({ match }: Tallying, span: NonNullable<Tally['span']>, covers: boolean): Fields[] {
  const [starts, ends] = [match(span.columns[0], span.starts), match(span.columns[1], span.ends)];
  const isOpenOr = ({ path }: Match, relation: string, { value = null }: Match): Fields[] => {
    if (value === null) return covers ? [{ [path]: OPEN }] : [];
    return [{ $or: [{ [path]: OPEN }, { [path]: { [relation]: value } }] }];
  };
  return [
    { $nor: [{ [starts.path]: OPEN, [ends.path]: OPEN }] },
    ...(covers ? isOpenOr(starts, '$lte', starts) : isOpenOr(starts, '$lt', ends)),
    ...(covers ? isOpenOr(ends, '$gte', ends) : isOpenOr(ends, '$gt', starts)),
  ];
}

/** For the other documents, and for the own one. */
function pipelinesOf(collection: Tallying, tally: Tally): Fields[][] {
  const { match, stamp } = collection;
  const { scope, where, ignoreCase, published, except, sum, span } = tally;
  const ownId = except?.id === undefined ? undefined : match('_id', except.id).value;
  const inScope = [
    ...Object.entries(scope).map(([name, value]) => holding([{ ...match(name, value), ignoreCase }])),
    ...Object.entries(where).map(([name, values]) => holding(values.map((value) => match(name, value)))),
    ...(published && stamp ? [{ [stamp]: { $ne: null } }] : []),
  ];
  // In binary fractions 0.1 and 0.2 would come to more than 0.3.
  const $sum = sum === undefined ? 1 : { $toDecimal: `$${match(sum, null).path}` };
  const pipeline = (records: Fields, covers: boolean): Fields[] => [
    { $match: { $and: [records, ...inScope, ...(span ? reaching(collection, span, covers) : [])] } },
    { $group: { _id: null, total: { $sum } } },
  ];
  // A single type has no record but its own.
  const others = ownId !== undefined ? { _id: { $ne: ownId } } : except && except.id === undefined ? NOTHING : {};
  return [pipeline(others, false), pipeline(ownId === undefined ? NOTHING : { _id: ownId }, true)];
}

/** Only what one aggregation cannot hold is split. */
export async function answerTallies(
  aggregate: Aggregate,
  collection: Tallying,
  tallies: readonly Tally[],
): Promise<Tallied[]> {
  const fits = 2 * tallies.length <= MAX_FACETS && 2 * JSON.stringify(tallies).length <= MAX_CHARACTERS;
  if (!fits && tallies.length > 1) {
    const half = Math.ceil(tallies.length / 2);
    const first = await answerTallies(aggregate, collection, tallies.slice(0, half));
    return first.concat(await answerTallies(aggregate, collection, tallies.slice(half)));
  }
  const pipelines = tallies.flatMap((tally) => pipelinesOf(collection, tally));
  const found = await runAll(aggregate, pipelines);
  const totalAt = (index: number): string => String(found[index]?.[0]?.total ?? 0);
  return tallies.map((_, index) => ({ others: totalAt(2 * index), own: totalAt(2 * index + 1) }));
}
