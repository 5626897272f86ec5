/** What the constraints in Strapi's own schema, such as `required` and `unique`, say of stored entries. */
import { without } from '../../engine/copies';
import type { Finding } from '../../engine/finding';
import type { Fields } from '../../language/values';
import { attributeOf, holdsComponents, isLocalized, type Schema } from '../schema';
import { walkComponents } from '../schema/components';
import { shownBy } from '../schema/visibility';
import type { ContentType } from '../setup/entry-model';
import { asLocale } from '../write';
import type { Pages } from './pages';
import { checkedIn, isUnique, mayBreakLimits } from './schema-limits';

/** Asks Strapi's validator about an entry that is to be published. A `unique` value does not collide with `replaces`. */
export type SchemaCheck = (candidate: {
  schema: Schema;
  entry: Fields;
  draft: false;
  locale?: string;
  replaces?: Fields;
}) => Promise<Finding[]>;

interface Question {
  row: Fields;
  /** The row without the values that are beyond doubt. */
  entry: Fields;
  /** The dotted paths of the others. */
  fields: Set<string>;
}

export class Constraints {
  constructor(
    private readonly type: ContentType,
    private readonly stored: Pages,
    private readonly check: SchemaCheck,
  ) {}

  /** The errors of each row that has any. */
  async errorsOf(rows: readonly Fields[]): Promise<Map<Fields, Finding[]>> {
    const { schema } = this.type;
    const shared = await this.sharedValues(rows);
    const questions = rows.map((row) => this.questionOf(row, shared)).filter(({ fields }) => fields.size > 0);
    const liveOf = await this.stored.liveVersions(questions.map(({ row }) => row));

    const errors = new Map<Fields, Finding[]>();
    for (const { row, entry, fields } of questions) {
      const locale = isLocalized(schema) ? asLocale(row.locale) : undefined;
      const found = await this.stored.inTime(
        this.check({ schema, entry, draft: false, locale, replaces: liveOf(row) ?? row }),
      );
      errors.set(
        row,
        found.filter(({ field }) => fields.has(field)),
      );
    }
    return errors;
  }

  /** For each unique column, the ids of the rows whose value may be taken. Strapi 4 asks that only of a value that changes. */
  private async sharedValues(rows: readonly Fields[]): Promise<Map<string, Set<unknown>>> {
    const { schema, behavior } = this.type;
    const shared = new Map<string, Set<unknown>>();
    for (const [key, attribute] of behavior.documents ? checkedIn(schema) : []) {
      const filled = isUnique(attribute) ? rows.filter((row) => (row[key] ?? '') !== '') : [];
      if (filled.length > 0) shared.set(key, await this.stored.sharing(key, filled));
    }
    return shared;
  }

  private questionOf(row: Fields, shared: Map<string, Set<unknown>>): Question {
    const { app, behavior, schema } = this.type;
    const fields = new Set<string>();
    const entry = walkComponents(schema, row, app.components, (owner, data, at) => {
      const kept = new Set<string>();
      for (const [key, attribute] of checkedIn(owner)) {
        const mayBeTaken =
          at.length === 0
            ? shared.get(key)?.has(row.id)
            : behavior.documents && isUnique(attribute) && (data[key] ?? '') !== '';
        const isDoubtful = mayBeTaken || mayBreakLimits(attribute, data[key]);
        if (isDoubtful) fields.add([...at, key].join('.'));
        if (isDoubtful || holdsComponents(attribute)) for (const one of [key, ...shownBy(attribute)]) kept.add(one);
      }
      return without(data, (key) => key !== 'id' && attributeOf(owner, key) !== undefined && !kept.has(key));
    });
    return { row, entry, fields };
  }
}
