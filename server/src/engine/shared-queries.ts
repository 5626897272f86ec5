/** Makes one query of what several callers ask side by side: the writes of an import, or the entries of an audit's page. */
import type { Probe, StoreModel, Tallied, Tally } from './store';

/** As many as one request may look up by default, which is what stores are built for. */
const MOST_QUESTIONS = 10_000;
/** Well within the largest statement that MariaDB takes by default. */
const MOST_CHARACTERS = 2_000_000;
/** Questions gather while the query before theirs runs, but a query that hangs must not hold them up. */
const LONGEST_WAIT = 100;

type Ask<Question, Answer> = (questions: readonly Question[]) => Promise<Answer[]>;

/** Gives the transaction that the caller is in, if any. Only callers in the same one see the same rows. */
export type TransactionOf = () => Promise<object | undefined>;

class Query<Question, Answer> {
  readonly answers: Promise<Answer[]>;
  private readonly positions = new Map<string, number>();
  private readonly questions: Question[] = [];
  private characters = 0;
  private sent = false;

  constructor(ask: Ask<Question, Answer>, earlier?: Query<Question, Answer>) {
    this.answers = new Promise<void>((go) => (earlier ? earlier.afterwards(go) : setImmediate(go))).then(() => {
      this.sent = true;
      return ask(this.questions);
    });
  }

  /** A query that is on its way may have missed a write that the caller has waited for. */
  takes(count: number): boolean {
    return !this.sent && this.questions.length + count <= MOST_QUESTIONS && this.characters < MOST_CHARACTERS;
  }

  async answer(asked: readonly Question[]): Promise<Answer[]> {
    const places = asked.map((question) => this.placeOf(question));
    const all = await this.answers;
    return places.map((place) => all[place] as Answer);
  }

  private placeOf(question: Question): number {
    const key = JSON.stringify(question);
    if (!this.positions.has(key)) {
      this.positions.set(key, this.questions.push(question) - 1);
      this.characters += key.length;
    }
    return this.positions.get(key) as number;
  }

  private afterwards(go: () => void): void {
    const timer = setTimeout(go, LONGEST_WAIT);
    const answered = (): void => {
      clearTimeout(timer);
      setImmediate(go);
    };
    this.answers.then(answered, answered);
  }
}

export class SharedQueries<Question, Answer> {
  /** The last query of each kind that has no answer yet, by its transaction. */
  private readonly latest = new WeakMap<object, Map<string, Query<Question, Answer>>>();

  constructor(private readonly transactionOf?: TransactionOf) {}

  /** Callers with the same `kind` share one call to the `ask` of the first, which gets each distinct question once. */
  async answer(kind: string, asked: readonly Question[], ask: Ask<Question, Answer>): Promise<Answer[]> {
    const transaction = (await this.transactionOf?.()) ?? this;
    const queries = this.latest.get(transaction) ?? new Map<string, Query<Question, Answer>>();
    this.latest.set(transaction, queries);

    const earlier = queries.get(kind);
    if (earlier?.takes(asked.length)) return earlier.answer(asked);
    const query = new Query(ask, earlier);
    queries.set(kind, query);
    try {
      return await query.answer(asked);
    } finally {
      if (queries.get(kind) === query) queries.delete(kind);
    }
  }
}

export function sharedLookups(has: StoreModel['has'], transactionOf?: TransactionOf): StoreModel['has'] {
  const queries = new SharedQueries<Probe, boolean>(transactionOf);
  return (column, probes, request) =>
    queries.answer(JSON.stringify([column, request]), probes, (all) => has(column, all, request));
}

type Tallier = NonNullable<StoreModel['tally']>;

export function sharedTallies(tally: Tallier, transactionOf?: TransactionOf): Tallier {
  const queries = new SharedQueries<Tally, Tallied>(transactionOf);
  return (tallies, request) => queries.answer(JSON.stringify(request), tallies, (all) => tally(all, request));
}
