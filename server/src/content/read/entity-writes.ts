/** Strapi 4: the rows that a call to the Entity Service writes. */
import type { Fields } from '../../language/values';
import type { ContentApp } from '../app';
import { asUpdate, merge, type Relink } from './clone';
import type { EntryReader } from './reader';
import { isOperations } from '../merge/relation-input';
import { hasDrafts } from '../schema';
import { asLocale, type Write } from '../write';

/** A copy gets the source's relations first, and the data then updates those. Its media are merged like any value. */
const relink: Relink = ({ type }, stored, sent) =>
  type === 'media' && !isOperations(sent) ? merge(stored, sent) : sent;

export class EntityWrites {
  constructor(
    private readonly app: ContentApp,
    private readonly reader: EntryReader,
    private readonly data: Fields,
  ) {}

  async create(): Promise<[Write]> {
    return [this.writeOf()];
  }

  /** With `changing`, it is judged for what it changes, whatever it is. */
  async update(where: Fields, changing = !this.data.publishedAt): Promise<Write[]> {
    return (await this.reader.read({ where }, this.data, changing)).map((stored) => this.writeOf(stored));
  }

  async clone(id: unknown): Promise<Write[]> {
    return (await this.update({ id }, false)).map((write) => ({
      ...write,
      ids: [],
      creates: 'copy',
      whole: true,
      locale: asLocale(this.data.locale) ?? write.locale,
      effective: (data) => asUpdate(this.reader.schema, write.stored, data, this.app.components, relink),
    }));
  }

  /** Publishing is a write of `publishedAt`. */
  private writeOf(stored?: Fields): Write {
    const { data } = this;
    const { schema } = this.reader;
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
