import type { Probe, RecordKey, Scalar } from '../../engine/store';
import { isDate, isObject, own, type Fields } from '../../language/values';
import { findNumbers, type Aggregating, type Match, type Question } from './batch';

interface SchemaType {
  instance: string;
  /** The type of a list's items, which Mongoose 9 renamed. */
  caster?: { instance?: string };
  embeddedSchemaType?: { instance?: string };
}

/** As much of a Mongoose model as we use. Mongoose 5 to 9 give this. */
export interface MongooseModel extends Aggregating {
  modelName: string;
  collection: { name: string };
  schema: { paths: Record<string, SchemaType | undefined> };
  find(): { cast(model: MongooseModel, filter: Fields): Fields };
  findOne(filter: Fields, projection: Fields): { lean(): PromiseLike<Fields | null> };
}

const NOT_SCALAR = ['Array', 'Buffer', 'DocumentArrayElement', 'Embedded', 'Map', 'Mixed', undefined];

const itemType = (type: SchemaType): string | undefined =>
  type.instance === 'Array' ? (type.embeddedSchemaType ?? type.caster)?.instance : type.instance;

function toStored(value: unknown): Scalar | null {
  if (value === null || value === undefined) return null;
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  return isDate(value) ? value.toISOString() : String(value);
}

/** The lookups of one Mongoose model. */
export class Collection {
  /** `isMisfit` knows the errors by which the model's own setters refuse a value. */
  constructor(
    private readonly model: MongooseModel,
    private readonly isMisfit?: (error: Fields) => boolean,
  ) {}

  /** The paths that hold a scalar or a list of scalars. */
  get columns(): string[] {
    const paths = Object.entries(this.model.schema.paths);
    return [
      'id',
      ...paths.flatMap(([path, type]) =>
        !type || path.includes('$') || NOT_SCALAR.includes(itemType(type)) ? [] : [path],
      ),
    ];
  }

  async has(column: string, probes: readonly Probe[]): Promise<boolean[]> {
    const query = this.model.find();
    const found = new Set(
      await findNumbers(
        this.model,
        probes.flatMap((probe, number) => this.question(query, column, probe, number)),
      ),
    );
    return probes.map((_, number) => found.has(number));
  }

  async read({ id }: RecordKey, columns: readonly string[]): Promise<Record<string, Scalar | null> | undefined> {
    const _id = id === undefined ? undefined : this.cast(this.model.find(), '_id', id);
    if (id !== undefined && _id === undefined) return undefined;
    const projection = Object.fromEntries(columns.map((column) => [this.path(column), 1]));
    const stored = await this.model.findOne(_id === undefined ? {} : { _id }, projection).lean();
    if (!stored) return undefined;
    const valueOf = (column: string): unknown => this.path(column).split('.').reduce(own, stored);
    return Object.fromEntries(columns.map((column) => [column, toStored(valueOf(column))]));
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

  private question(query: Caster, column: string, probe: Probe, number: number): Question[] {
    const { value, scope, ignoreCase, published, except } = probe;
    // A single type has no record but its own.
    if (except && except.id === undefined) return [];
    const scopes = Object.entries(scope).map(([name, wanted]) => this.match(query, name, wanted));
    const matches = [{ ...this.match(query, column, value), ignoreCase }, ...scopes];
    // Mongoose casts "" to null for a number. As a scope that is the empty one, but no record holds it as a value.
    if (matches[0]?.value === null || matches.some((match) => match.value === undefined)) return [];

    const where: Fields = {};
    const ownId = except?.id === undefined ? undefined : this.cast(query, '_id', except.id);
    if (ownId !== undefined) where._id = { $ne: ownId };
    const stamp = published && ['publishedAt', 'published_at'].find((path) => this.model.schema.paths[path]);
    if (stamp) where[stamp] = { $ne: null };
    return [{ number, matches, where }];
  }

  private match(query: Caster, column: string, value: Scalar | null): Match {
    const path = this.path(column);
    const many = this.model.schema.paths[path]?.instance === 'Array';
    return { path, many, value: value === null ? null : this.cast(query, path, value) };
  }

  /** As `find` would cast it, with setters such as `lowercase`; `undefined` if it does not fit. */
  private cast(query: Caster, path: string, value: Scalar): unknown {
    try {
      return query.cast(this.model, { [path]: value })[path];
    } catch (error) {
      if (isObject(error) && (error.name === 'CastError' || this.isMisfit?.(error))) return undefined;
      throw error;
    }
  }

  private path(column: string): string {
    return column === 'id' && !this.model.schema.paths.id ? '_id' : column;
  }
}

type Caster = ReturnType<MongooseModel['find']>;
