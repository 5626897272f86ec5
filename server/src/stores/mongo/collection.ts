import { toScalar } from '../../engine/settle/values';
import { sharedLookups } from '../../engine/shared-queries';
import type {
  Probe,
  RecordKey,
  Scalar,
  StoreColumn,
  StoredValues,
  StoreRequest,
  Tallied,
  Tally,
} from '../../engine/store';
import { isDate, isObject, own, type Fields } from '../../language/values';
import { findNumbers, type Aggregate } from './batch';
import type { Collections } from './claims';
import {
  caselessCollation,
  hasOneCase,
  holdsOf,
  pathsOf,
  type Collation,
  type MongooseSchema,
  type Path,
} from './paths';
import { filterOf, type Match, type Question } from './pipeline';
import { inTurn, sessionOf, type Sessions } from './session';
import { answerTallies } from './totals';

/** As much of a Mongoose model as we use. Mongoose 5 to 9 give this. */
export interface MongooseModel {
  modelName: string;
  collection: { name: string; findOne(filter: Fields, options: Fields): PromiseLike<Fields | null> };
  db: Collections & Sessions;
  schema: MongooseSchema;
  /** Its middleware, by operation. */
  hooks?: Partial<Record<'_pres' | '_posts', Map<string, unknown[]>>>;
  aggregate(pipeline: Fields[]): { option(options: Fields): PromiseLike<Fields[]> };
  find(): { cast(model: MongooseModel, filter: Fields): Fields };
}

function toStored(value: unknown): Scalar | null {
  if (value === null || value === undefined) return null;
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  return isDate(value) ? value.toISOString() : String(value);
}

/** What a document holds at a path, through any lists on the way. */
function valuesAt(value: unknown, keys: readonly string[]): Scalar[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesAt(item, keys));
  const [key, ...rest] = keys;
  if (key !== undefined) return valuesAt(own(value, key), rest);
  const stored = toStored(value);
  return stored === null ? [] : [stored];
}

/** A secondary may lack the latest write, and the server would work on after the request has had its 503. */
const queryOptions = ({ timeout }: StoreRequest): Fields => ({
  readPreference: 'primary',
  ...(timeout && { maxTimeMS: timeout }),
});

const collections = new WeakMap<MongooseModel, Collection>();

/** A schema may gain paths after its model was made, so what is known of it is kept only while they stay as many. */
export function collectionOf(model: MongooseModel): Collection {
  const known = collections.get(model);
  if (known?.declared === Object.keys(model.schema.paths).length) return known;
  const collection = new Collection(model);
  collections.set(model, collection);
  return collection;
}

/** The lookups of one Mongoose model. */
export class Collection {
  private readonly paths: ReadonlyMap<string, Path>;
  private caster: ReturnType<MongooseModel['find']> | undefined = undefined;
  private readonly shared = sharedLookups(this.ask.bind(this), async () => sessionOf(this.model.db));
  /** The paths that hold a scalar or a list of scalars. */
  readonly columns: readonly string[];
  readonly declared: number;

  constructor(private readonly model: MongooseModel) {
    this.declared = Object.keys(model.schema.paths).length;
    this.paths = new Map(pathsOf(model.schema));
    this.columns = ['id', ...this.paths.keys()];
  }

  /** The path that is null in a draft. */
  get stamp(): string | undefined {
    return ['publishedAt', 'published_at'].find((path) => this.model.schema.paths[path]);
  }

  column(name: string): StoreColumn | undefined {
    const path = this.paths.get(this.path(name));
    const read = (value: Scalar): Scalar | undefined => toStored(this.cast(this.path(name), value)) ?? undefined;
    if (!path) return undefined;
    const holds = holdsOf(path);
    return { read, holds, text: holds === 'text', list: path.lists > 0, fallback: toScalar(path.type.defaultValue) };
  }

  /** Middleware may filter by what it knows of the request, such as its tenant, so then each request asks for itself. */
  has(column: string, probes: readonly Probe[], request: StoreRequest): Promise<boolean[]> {
    const { _pres, _posts } = this.model.hooks ?? {};
    const isPlain = [_pres, _posts].every((hooks) => hooks && !hooks.get('aggregate')?.length);
    return isPlain ? this.shared(column, probes, request) : this.ask(column, probes, request);
  }

  private async ask(column: string, probes: readonly Probe[], request: StoreRequest): Promise<boolean[]> {
    const collations = new Map<string, Collation | undefined>();
    const collationOf = (paths: string[]): Collation | undefined => {
      if (!collations.has(`${paths}`)) collations.set(`${paths}`, caselessCollation(this.model.schema, paths));
      return collations.get(`${paths}`);
    };
    const questions = probes.flatMap((probe, number) => this.question(column, probe, number, collationOf));
    const found = new Set(await findNumbers(this.aggregate(request), questions));
    return probes.map((_, number) => found.has(number));
  }

  tally(tallies: readonly Tally[], request: StoreRequest): Promise<Tallied[]> {
    return answerTallies(this.aggregate(request), { match: this.match.bind(this), stamp: this.stamp }, tallies);
  }

  async find(values: Probe['scope'], request: StoreRequest): Promise<string[]> {
    const matches = Object.entries(values).map(([column, value]) => this.match(column, value));
    if (matches.some(({ value }) => value === undefined)) return [];
    const findOther = (ownId?: unknown): Promise<Fields | null> =>
      this.findOne(filterOf([{ number: 0, matches, ownId }]), { _id: 1 }, request);
    const first = await findOther();
    return [first, first && (await findOther(first._id))].flatMap((found) =>
      found ? String(toStored(found._id)) : [],
    );
  }

  async read({ id }: RecordKey, columns: readonly string[], request: StoreRequest): Promise<StoredValues | undefined> {
    const _id = id === undefined ? undefined : this.cast('_id', id);
    if (id !== undefined && _id === undefined) return undefined;
    const projection = Object.fromEntries(columns.map((column) => [this.path(column), 1]));
    const stored = await this.findOne(_id === undefined ? {} : { _id }, projection, request);
    if (!stored) return undefined;
    const valueOf = (path: string): StoredValues[string] => {
      const values = valuesAt(stored, path.split('.'));
      return this.paths.get(path)?.lists ? values : (values[0] ?? null);
    };
    return Object.fromEntries(columns.map((column) => [column, valueOf(this.path(column))]));
  }

  /** Reads `E11000 duplicate key error collection: shop.users index: email_1 dup key: { email: … }`. */
  violates(thrown: unknown, column: string): boolean {
    // Mongoose wraps the error when `unique` has a message of its own.
    const error = isObject(thrown) && isObject(thrown.cause) ? thrown.cause : thrown;
    if (!isObject(error) || error.code !== 11000) return false;
    const [, collection, index = ''] = /collection: [^.\s]+\.(\S+) index: (\S+)/.exec(String(error.message)) ?? [];
    if (collection !== undefined && collection !== this.model.collection.name) return false;
    // A bulk write has no pattern, but an index is named after its paths.
    const paths = isObject(error.keyPattern) ? Object.keys(error.keyPattern) : index.split(/_-?1(?:_|$)|_$/);
    return paths.includes(this.path(column));
  }

  private aggregate(request: StoreRequest): Aggregate {
    return (pipeline, collation) =>
      inTurn(this.model.db, (session) =>
        this.model
          .aggregate(pipeline)
          .option({ ...queryOptions(request), ...session, ...(collation && { collation }) }),
      );
  }

  /** Middleware, such as a soft-delete plugin's, could hide the record, which would then be checked in no scope. */
  private findOne(filter: Fields, projection: Fields, request: StoreRequest): Promise<Fields | null> {
    return inTurn(this.model.db, (session) =>
      this.model.collection.findOne(filter, { projection, ...queryOptions(request), ...session }),
    );
  }

  private question(
    column: string,
    { value, scope, where = {}, ignoreCase, published, except }: Probe,
    number: number,
    collationOf: (paths: string[]) => Collation | undefined,
  ): Question[] {
    // A single type has no record but its own.
    if (except && except.id === undefined) return [];
    const asked = this.match(column, value);
    const others = [...Object.entries(scope), ...Object.entries(where)].map(([name, one]) => this.match(name, one));
    const matches = [asked, ...others];
    // Mongoose casts "" to null for a number. As a scope that is the empty one, but no record holds it as a value.
    if (asked.value === null || matches.some((match) => match.value === undefined)) return [];

    const path = this.paths.get(asked.path);
    const folds = ignoreCase && typeof asked.value === 'string' && !(path && hasOneCase(path));
    // A collation applies to all of a query's text, so it may come only from an index that has all of it.
    const texts = matches.filter((match) => typeof match.value === 'string').map((match) => match.path);
    const collation = folds ? collationOf(texts) : undefined;
    asked.ignoreCase = folds && !collation;

    const ownId = except?.id === undefined ? undefined : this.cast('_id', except.id);
    return [{ number, matches, collation, ownId, stamp: published ? this.stamp : undefined }];
  }

  private match(column: string, value: Scalar | null): Match {
    const path = this.path(column);
    return { path, lists: this.paths.get(path)?.lists ?? 0, value: value === null ? null : this.cast(path, value) };
  }

  /**
   * As `find` would cast it, with setters such as `lowercase`; `undefined` if it does not fit. A setter that throws may
   * expect text, or a document. It says nothing of what is stored, so the value is then looked up without it.
   */
  private cast(path: string, value: Scalar): unknown {
    const query = (this.caster ??= this.model.find());
    const withSetters = (one: unknown): unknown => query.cast(this.model, { [path]: one })[path];
    const typed = (): unknown => this.paths.get(path)?.type.cast(value);
    for (const attempt of [() => withSetters(value), () => withSetters(typed()), typed]) {
      try {
        return attempt();
      } catch {
        continue;
      }
    }
    return undefined;
  }

  private path(column: string): string {
    return column === 'id' && !this.model.schema.paths.id ? '_id' : column;
  }
}
