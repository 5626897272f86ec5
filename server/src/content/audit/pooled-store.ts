/** The store behind an audit: what the entries of a page ask side by side becomes one question to the real one. */
import type { MediaEntry, Probe, Scalar, Store, StoreModel } from '../../engine/store';
import { isObject, own, type Fields } from '../../language/values';

/** As many as one request may look up by default, which is what stores are built for. */
const MOST_AT_ONCE = 10_000;

type Ask<Question, Answer> = (questions: readonly Question[]) => Promise<Answer[]>;

/** Joins the calls of one turn of the event loop, and asks each distinct question once. */
function joined<Question, Answer>(ask: Ask<Question, Answer>): Ask<Question, Answer> {
  let open: { positions: Map<string, number>; questions: Question[]; answers: Promise<Answer[]> } | undefined;

  function start(): NonNullable<typeof open> {
    const questions: Question[] = [];
    const answers = new Promise(setImmediate).then(() => {
      if (open?.questions === questions) open = undefined;
      return ask(questions);
    });
    return { positions: new Map(), questions, answers };
  }

  return async (asked) => {
    if (!open || open.questions.length + asked.length > MOST_AT_ONCE) open = start();
    const { positions, questions, answers } = open;
    const places = asked.map((question) => {
      const key = JSON.stringify(question);
      if (!positions.has(key)) positions.set(key, questions.push(question) - 1);
      return positions.get(key) as number;
    });
    const all = await answers;
    return places.map((place) => all[place] as Answer);
  };
}

/** The row of the page that a lookup's record is, if it is one. */
export type RowFinder = (model: string, id: unknown, locale: string | undefined) => Fields | undefined;

/** A column's value or a link's id; `undefined` for what only the store can spell. */
function scalarOf(value: unknown): Scalar | null | undefined {
  const plain = isObject(value) ? own(value, 'id') : value;
  return plain === null || ['string', 'number', 'boolean'].includes(typeof plain) ? (plain as Scalar) : undefined;
}

function pooledModel(model: StoreModel, rowOf: RowFinder): StoreModel {
  const pools = new Map<string, Ask<Probe, boolean>>();
  const has: StoreModel['has'] = (column, probes, request) => {
    const key = JSON.stringify([column, request.contentLocale]);
    const pool = pools.get(key) ?? joined((all: readonly Probe[]) => model.has(column, all, request));
    pools.set(key, pool);
    return pool(probes);
  };

  // An entry whose scope is empty has its own row read, which is at hand.
  const read: StoreModel['read'] = async (record, columns, request) => {
    const row = rowOf(model.name, record.id, request.contentLocale);
    const values = columns.map((column) => [column, scalarOf(own(row, column))] as const);
    if (values.some(([, value]) => value === undefined)) return model.read?.(record, columns, request);
    return Object.fromEntries(values) as Record<string, Scalar | null>;
  };
  return overriding(model, { has, read, columns: model.columns });
}

/** A store of the user's may be an instance of a class, whose methods need their `this`. */
const overriding = <T extends object>(target: T, members: Partial<T>): T =>
  new Proxy(members, {
    get(_, key) {
      const value: unknown = Reflect.get(key in members ? members : target, key);
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
  }) as T;

export function pooledStore(store: Store, rowOf: RowFinder): Store {
  const models = new Map<string, StoreModel>();
  const media = store.media?.bind(store);
  return overriding(store, {
    model(name, plugin) {
      const model = store.model(name, plugin);
      if (model && !models.has(model.name)) models.set(model.name, pooledModel(model, rowOf));
      return model && models.get(model.name);
    },
    media: media && joined<Scalar, MediaEntry | undefined>(media),
  });
}
