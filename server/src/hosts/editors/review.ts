/** Strapi 5: what the Content Manager would make of a form, found without writing anything. */
import { defaultLocale } from '../../content/app';
import { DocumentWrites } from '../../content/read/document-writes';
import type { Judge } from '../../content/judge';
import { hasDrafts, isLocalized } from '../../content/schema';
import type { FieldError } from '../../engine/result';
import type { Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { contentManager, isSingleType, permissionsOf } from './content-manager';
import type { Form } from './contract';
import { withoutHidden } from './form-data';
import { schemaErrors } from './schema-errors';

export type Intent = 'save' | 'publish';

/** All of `first`, then one error for each field that has none yet. */
export function joinErrors(first: readonly FieldError[], ...others: (readonly FieldError[])[]): FieldError[] {
  const fields = new Set(first.map(({ field }) => field));
  return [...first, ...others.flat().filter(({ field }) => !fields.has(field) && fields.add(field))];
}

export class Review {
  private stored?: Promise<Fields | undefined>;

  private constructor(
    private readonly strapi: Strapi,
    private readonly judge: Judge,
    private readonly form: Form,
    /** The fields of the form that this administrator may write. */
    private readonly permitted: Fields,
  ) {}

  /** `undefined` unless this administrator may update that entry, or create it if it is new. */
  static async open(strapi: Strapi, judge: Judge, state: object, sent: Form): Promise<Review | undefined> {
    const { schema } = judge;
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

    const data = withoutHidden(schema, sent.data, strapi.components);
    const permitted = await (edited ? sanitizeUpdateInput(edited) : sanitizeCreateInput)(data);
    return new Review(strapi, judge, { ...sent, documentId, locale, data }, permitted);
  }

  /** What the enforced rules say. */
  async rules(intent: Intent): Promise<{ errors: FieldError[]; warnings: FieldError[] }> {
    const { strapi, judge, permitted } = this;
    const { documentId, locale, clone } = this.form;
    const params = { documentId, locale, status: intent === 'save' ? 'draft' : 'published' };
    const writes = new DocumentWrites(strapi, judge, params, permitted);
    const [saved] = await writes[documentId === undefined ? 'create' : clone ? 'clone' : 'update']();
    if (!saved) return { errors: [], warnings: [] };

    // The Publish button saves and then publishes, which judges all of the entry and not only what has changed.
    const write = intent === 'save' ? saved : { ...saved, draft: false, whole: true, live: undefined };
    const { errors = [], warnings = [] } = await judge.judge(judge.transform(permitted, write), write);
    return { errors, warnings };
  }

  /** What the constraints in the content type's schema say. */
  async constraints(intent: Intent): Promise<FieldError[]> {
    const { schema } = this.judge;
    const { locale, clone, data } = this.form;
    const draft = intent === 'save' && hasDrafts(schema);
    const entry = { ...(await (this.stored ??= this.readUnsent())), ...data };
    const replaces = draft || clone ? undefined : await this.version('published', { select: ['id'] });
    return schemaErrors(this.strapi, { schema, entry, draft, locale, replaces });
  }

  private async readUnsent(): Promise<Fields | undefined> {
    const { strapi, judge, form } = this;
    const all = await contentManager(
      strapi,
      'populate-builder',
    )(judge.schema.uid)
      .populateDeep(Infinity)
      .countRelations()
      .build();
    const unsent = Object.entries(all ?? {}).filter(
      ([key]) => form.data[key] === undefined && judge.schema.attributes[key]?.type !== 'relation',
    );
    return this.version('draft', { populate: Object.fromEntries(unsent) });
  }

  private async version(status: 'draft' | 'published', query: object): Promise<Fields | undefined> {
    const { schema } = this.judge;
    const { documentId, locale } = this.form;
    if (documentId === undefined) return undefined;
    const where: Fields = locale === undefined ? { documentId } : { documentId, locale };
    if (hasDrafts(schema)) where.publishedAt = { $null: status === 'draft' };
    return (await this.strapi.db.query(schema.uid).findMany({ ...query, where }))[0];
  }
}
