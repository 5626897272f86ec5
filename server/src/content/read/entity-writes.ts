/** Strapi 4: the rows that a call to the Entity Service writes. */
import { without } from '../../engine/copies';
import type { Fields } from '../../language/values';
import { keyOfItem } from '../merge/link-input';
import { isOperations, operationsOf } from '../merge/relation-input';
import { hasDrafts, isLocalized, isShared, isStrapiKey } from '../schema';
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
    const { model, data } = this;
    const write = this.writeOf();
    if (!write.otherLocales || !model.dependencies.readsPrevious) return [write];
    // A new entry that joins others as their locale overwrites the fields that they share.
    const [other = {}] = await readRows(model, { where: write.otherLocales, limit: 1 }, { data, judges: 'all' });
    return [{ ...write, shared: without(other, (key) => !isShared(model.schema, key)) }];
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

  private otherLocales(stored: Fields | undefined): Fields | undefined {
    const { set = [], connect } = operationsOf(this.data.localizations);
    const ids = [...set, ...connect].map((item) => keyOfItem(item, this.model.behavior).id).filter(Number.isInteger);
    const ways = [
      ...(ids.length > 0 ? [{ id: { $in: ids } }] : []),
      ...(stored ? [{ localizations: { id: stored.id } }] : []),
    ];
    return ways.length > 0 ? { $or: ways } : undefined;
  }

  /** Publishing is a write of `publishedAt`. */
  private writeOf(stored?: Fields): Write {
    const { data } = this;
    const { schema } = this.model;
    const publishedAt = data.publishedAt === undefined ? stored?.publishedAt : data.publishedAt;
    const draft = hasDrafts(schema) && !publishedAt;
    const publishes = hasDrafts(schema) && !draft && !stored?.publishedAt;
    const onlyPublishes = Object.keys(data).every((key) => isStrapiKey(schema, key));
    return {
      stored,
      ids: stored ? [stored.id as number] : [],
      creates: stored ? undefined : 'entry',
      draft,
      whole: !stored || publishes,
      published: stored?.publishedAt ? stored : undefined,
      action: draft && stored?.publishedAt ? 'unpublish' : stored && publishes && onlyPublishes ? 'publish' : undefined,
      otherLocales: isLocalized(schema) ? this.otherLocales(stored) : undefined,
      locale: asLocale(stored?.locale ?? data.locale),
    };
  }
}
