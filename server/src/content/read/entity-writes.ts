/** Strapi 4: the rows that a call to the Entity Service writes. */
import type { Fields } from '../../language/values';
import { isOperations } from '../merge/relation-input';
import { hasDrafts } from '../schema';
import type { EntryModel } from '../setup/entry-model';
import { asLocale, type Write } from '../write';
import { copying, merge, type Relink } from './clone';
import { readRows, type Extent } from './rows';

/** A copy gets the source's relations first, and the data then updates those. */
const relink: Relink = ({ type }, stored, sent) => {
  if (type !== 'media' || !stored) return sent;
  // Media are merged like any value. Operations land among the keys of the source's file, where they do nothing.
  return isOperations(sent) ? undefined : merge(stored, sent);
};

export class EntityWrites {
  constructor(
    private readonly model: EntryModel,
    private readonly data: Fields,
  ) {}

  async create(): Promise<[Write]> {
    return [this.writeOf()];
  }

  async update(where: Fields, judges: Extent['judges'] = this.data.publishedAt ? 'all' : 'changed'): Promise<Write[]> {
    return (await readRows(this.model, { where }, { data: this.data, judges })).map((stored) => this.writeOf(stored));
  }

  async clone(id: unknown): Promise<Write[]> {
    const { schema, app } = this.model;
    return (await this.update({ id }, 'all')).map(({ stored = {}, draft, locale }) => ({
      ...copying(schema, stored, app.components, relink),
      draft,
      locale: asLocale(this.data.locale) ?? locale,
    }));
  }

  /** Publishing is a write of `publishedAt`. */
  private writeOf(stored?: Fields): Write {
    const { data } = this;
    const { schema } = this.model;
    const publishedAt = data.publishedAt === undefined ? stored?.publishedAt : data.publishedAt;
    const draft = hasDrafts(schema) && !publishedAt;
    const publishes = hasDrafts(schema) && !draft && !stored?.publishedAt;
    return {
      stored,
      ids: stored ? [stored.id as number] : [],
      creates: stored ? undefined : 'entry',
      draft,
      whole: !stored || publishes,
      locale: asLocale(stored?.locale ?? data.locale),
    };
  }
}
