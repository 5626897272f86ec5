/** Turns the tallies of one table into questions, each of which is about the rows that it adds up. */
import type { Scalar, Tally } from '../../engine/store';
import type { Question } from './batch';
import type { Conditions } from './conditions';
import type { SqlValue } from './readers/reader';
import { fieldOf, hasKey, isLink, type Column, type TableSchema } from './schema';
import { withAnyOf, type Term } from './terms';

type Ways = Term[][];

/** The numbers of the questions that answer one tally. One that is absent comes to 0. */
interface Parts {
  /** The other records, and the own one too if `ownIsIn`. */
  rest?: number;
  own?: number;
  ownIsIn?: boolean;
}

/**
 * A total is kept for each locale if what it measures is localized, or for a count if what it picks records by is. A
 * relation decides nothing: Strapi localizes them all, yet a room that is booked in one language is booked in every one.
 */
export function isPerLocale(schema: TableSchema, { sum, span, scope, where, anyLocale }: Tally): boolean {
  const names = span?.columns ?? (sum === undefined ? Object.keys({ ...scope, ...where }) : [sum]);
  return !anyLocale && names.map((name) => fieldOf(schema, name)).some((field) => !isLink(field) && field.localized);
}

/** An end that the column cannot hold has none, and so is open. */
const readings = (column: Column, value: Scalar | null): (SqlValue | null)[] =>
  value === null ? [null] : (column.read(value) ?? []).flatMap((one) => (one.verbatim ? [] : [one.value]));

export class TallyQuestions {
  readonly questions: Question[] = [];
  readonly parts: Parts[];
  private readonly numbers = new Map<string, number>();

  /** `locale` is absent where all locales count. */
  constructor(
    private readonly schema: TableSchema,
    private readonly where: Conditions,
    private readonly locale: string | undefined,
    tallies: readonly Tally[],
  ) {
    this.parts = tallies.map((tally) => this.partsOf(tally));
  }

  private partsOf(tally: Tally): Parts {
    const { except, span } = tally;
    // A single type has no record but its own.
    if (except && except.id === undefined) return {};
    const { schema, where } = this;
    const isOwn = except?.id === undefined ? undefined : where.isOwn(except.id);
    const ways = this.inScope(tally);
    const key = JSON.stringify(tally);
    // The first term picks the rows that are read.
    const held = (span ? this.reaching(ways, span, true) : ways).flatMap((way) => (isOwn ? [[isOwn, ...way]] : []));
    const own = isOwn && this.ask(`own ${key}`, held);
    if (span) {
      const meeting = this.reaching(ways, span, false);
      return { own, rest: this.ask(key, isOwn ? withAnyOf(meeting, [where.isOther(except?.id)]) : meeting) };
    }
    // The entries of one scope share its total, so an audit adds it up once. On Strapi 4 a record brings its locale.
    const isShared = !schema.translations || !isPerLocale(schema, tally);
    return { own, ownIsIn: true, rest: this.ask(isShared ? JSON.stringify({ ...tally, except: null }) : key, ways) };
  }

  private ask(key: string, ways: Ways): number {
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    const number = this.numbers.size;
    this.numbers.set(key, number);
    for (const terms of ways) this.questions.push({ number, terms });
    return number;
  }

  private inScope(tally: Tally): Ways {
    const { schema, where, locale } = this;
    let ways: Ways = [[]];
    for (const [name, value] of Object.entries(tally.scope)) {
      const more = this.holding(name, value, tally.ignoreCase);
      ways = ways.flatMap((way) => more.map((terms) => [...way, ...terms]));
    }
    for (const [name, values] of Object.entries(tally.where)) {
      const terms = [...new Set(values)].flatMap((value) => where.inScope(fieldOf(schema, name), value));
      ways = withAnyOf(ways, terms);
    }
    if (tally.published && schema.published) ways = withAnyOf(ways, [where.fixed(where.isPublished(schema.published))]);
    if (schema.locale && locale !== undefined && isPerLocale(schema, tally))
      ways = withAnyOf(ways, where.inLocale(schema.locale, locale, tally.except?.id));
    return ways;
  }

  private holding(name: string, value: Scalar | null, ignoreCase: boolean): Ways {
    const { schema, where } = this;
    const field = fieldOf(schema, name);
    if (!ignoreCase || value === null || isLink(field) || field.type !== 'text')
      return withAnyOf([[]], where.inScope(field, value));
    // Without a key, a row that matches in two ways would count twice.
    if (!hasKey(schema)) return withAnyOf([[]], where.lowerCased(field, value).slice(0, 1));
    return where.equalsInAnyCase(field, value);
  }

  /** The row's span meets this one, or `covers` it. */
  private reaching(ways: Ways, span: NonNullable<Tally['span']>, covers: boolean): Ways {
    const { schema, where } = this;
    const [starts, ends] = span.columns.map((name) => fieldOf(schema, name)) as [Column, Column];
    const [froms, tos] = [readings(starts, span.starts), readings(ends, span.ends)];
    const hasSpan = where.fixed(`not (${where.isOpen(starts)} and ${where.isOpen(ends)})`);
    const meeting = (from: SqlValue | null, to: SqlValue | null): Term[] => [
      ...(to === null ? [] : [where.isOpenOr(starts, '<', to)]),
      ...(from === null ? [] : [where.isOpenOr(ends, '>', from)]),
    ];
    const covering = (from: SqlValue | null, to: SqlValue | null): Term[] => [
      from === null ? where.fixed(where.isOpen(starts)) : where.isOpenOr(starts, '<=', from),
      to === null ? where.fixed(where.isOpen(ends)) : where.isOpenOr(ends, '>=', to),
    ];
    // Whoever writes the record stores both of its ends in the same way.
    const spans = Array.from({ length: Math.max(1, froms.length, tos.length) }, (_, at) =>
      (covers ? covering : meeting)(froms[at] ?? froms[0] ?? null, tos[at] ?? tos[0] ?? null),
    );
    return ways.flatMap((way) => spans.map((terms) => [...way, hasSpan, ...terms]));
  }
}
