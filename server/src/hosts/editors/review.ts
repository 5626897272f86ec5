/** Strapi 5: what the Content Manager would make of a form, found without writing anything. */
import { defaultLocale } from '../../content/app';
import { DocumentWrites } from '../../content/read/document-writes';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { hasDrafts, isLocalized } from '../../content/schema';
import { validateWrite, type WriteResult } from '../../content/validate-write';
import type { Write } from '../../content/write';
import { without } from '../../engine/copies';
import type { Finding } from '../../engine/finding';
import { readInTime } from '../../engine/time-limit';
import { hasOwn, type Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { contentManager, isSingleType, permissionsOf } from './content-manager';
import type { Form } from './contract';
import { schemaErrors } from './schema-errors';

export type Intent = 'save' | 'publish';

/** All of `first`, then one error for each field that has none yet. */
export function joinErrors(first: readonly Finding[], others: readonly Finding[]): Finding[] {
  const fields = new Set(first.map(({ field }) => field));
  return [...first, ...others.filter(({ field }) => !fields.has(field) && fields.add(field))];
}

export class Review {
  private stored?: Promise<Fields | undefined>;
  private readonly results: Partial<Record<Intent, Promise<WriteResult>>> = {};

  private constructor(
    private readonly strapi: Strapi,
    private readonly validator: EntryValidator,
    private readonly form: Form,
    /** The fields of the form that this administrator may write. */
    private readonly permitted: Fields,
  ) {}

  /** `undefined` unless this administrator may update that entry, or create it if it is new. */
  static open(strapi: Strapi, validator: EntryValidator, state: object, sent: Form): Promise<Review | undefined> {
    return readInTime(validator.program.setup, Review.read(strapi, validator, state, sent));
  }

  private static async read(
    strapi: Strapi,
    validator: EntryValidator,
    state: object,
    sent: Form,
  ): Promise<Review | undefined> {
    const { schema } = validator;
    const { uid } = schema;
    const { can, sanitizedQuery, sanitizeCreateInput, sanitizeUpdateInput } = permissionsOf(strapi, state, uid);
    if (!can.create() && !can.update()) return undefined;

    const [single] = isSingleType(schema) ? await strapi.db.query(uid).findMany({ limit: 1 }) : [sent];
    const documentId = single?.documentId as string | undefined;
    const locale = isLocalized(schema) ? (sent.locale ?? (await defaultLocale(strapi))) : undefined;
    let edited: Fields | null = null;
    if (documentId !== undefined && !sent.clone) {
      // A condition such as "is creator" reads the entry's relations.
      const conditions = can.update() ? await sanitizedQuery.update({}) : {};
      const populate = await contentManager(strapi, 'populate-builder')(uid).populateFromQuery(conditions).build();
      const params = { populate, locale, status: 'draft' };
      edited = await contentManager(strapi, 'document-manager').findOne(documentId, uid, params);
    }
    if (edited ? !can.update(edited) : !can.create()) return undefined;

    const permitted = await (edited ? sanitizeUpdateInput(edited) : sanitizeCreateInput)(sent.data);
    return new Review(strapi, validator, { ...sent, documentId, locale }, permitted);
  }

  /** What the enforced rules say. */
  rules(intent: Intent): Promise<WriteResult> {
    return (this.results[intent] ??= validateWrite(this.validator, {
      data: this.permitted,
      read: () => this.writes(intent),
    }));
  }

  /** What the constraints in the content type's schema say of the data that Strapi would get. */
  async constraints(intent: Intent): Promise<Finding[]> {
    const { schema } = this.validator;
    const { locale, clone, data } = this.form;
    const draft = intent === 'save' && hasDrafts(schema);
    const forbidden = without(data, (key) => hasOwn(this.permitted, key));
    const { data: cleaned } = await this.rules(intent);
    const entry = { ...(await (this.stored ??= this.readUnsent())), ...forbidden, ...cleaned };
    const replaces = draft || clone ? undefined : await this.version('published', { select: ['id'] });
    return schemaErrors(this.strapi, { schema, entry, draft, locale, replaces });
  }

  private async writes(intent: Intent): Promise<Write[]> {
    const { documentId, locale, clone } = this.form;
    const params = { documentId, locale, status: intent === 'save' ? 'draft' : 'published' };
    const writes = new DocumentWrites(this.validator, params, this.permitted);
    const saved = await writes[documentId === undefined ? 'create' : clone ? 'clone' : 'update']();
    // The Publish button saves and then publishes, which judges all of the entry and not only what has changed.
    return intent === 'save'
      ? saved
      : saved.map((write) => ({ ...write, draft: false, whole: true, live: undefined, afterSave: true }));
  }

  private async readUnsent(): Promise<Fields | undefined> {
    const { strapi, validator, form } = this;
    const all = await contentManager(
      strapi,
      'populate-builder',
    )(validator.schema.uid)
      .populateDeep(Infinity)
      .countRelations()
      .build();
    const unsent = Object.entries(all ?? {}).filter(
      ([key]) => form.data[key] === undefined && validator.schema.attributes[key]?.type !== 'relation',
    );
    return this.version('draft', { populate: Object.fromEntries(unsent) });
  }

  private async version(status: 'draft' | 'published', query: object): Promise<Fields | undefined> {
    const { schema, program } = this.validator;
    const { documentId, locale } = this.form;
    if (documentId === undefined) return undefined;
    const where: Fields = locale === undefined ? { documentId } : { documentId, locale };
    if (hasDrafts(schema)) where.publishedAt = { $null: status === 'draft' };
    return (await readInTime(program.setup, this.strapi.db.query(schema.uid).findMany({ ...query, where })))[0];
  }
}
