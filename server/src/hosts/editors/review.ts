/** Strapi 5: what the Content Manager would make of a form, found without writing anything. */
import { DocumentWrites, type DocumentParams } from '../../content/read/document-writes';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { hasDrafts, USER } from '../../content/schema';
import { validateWrite, type WriteResult } from '../../content/validate-write';
import type { Write } from '../../content/write';
import type { Finding } from '../../engine/finding';
import { readInTime } from '../../engine/time-limit';
import { hasOwn, type Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';
import type { Form } from './contract';
import { permittedForm, type PermittedForm } from './form-rights';
import { linkErrors } from './link-errors';
import { schemaErrors } from './schema-errors';
import { readVersion, withComponents } from './stored-versions';
import { userErrors } from './user-errors';

export type Intent = 'save' | 'publish';

/** A call to the Document Service. */
export interface DocumentCall {
  action: 'create' | 'update' | 'clone' | 'publish';
  params: DocumentParams;
}

/** All of `first`, then one error for each field that has none yet. */
export function joinErrors(first: readonly Finding[], ...others: (readonly Finding[])[]): Finding[] {
  const fields = new Set(first.map(({ field }) => field));
  return [...first, ...others.flat().filter(({ field }) => !fields.has(field) && fields.add(field))];
}

export class Review {
  private stored?: Promise<Fields | undefined>;
  private ofData?: Promise<Finding[]>;
  private readonly results: Partial<Record<Intent, Promise<WriteResult>>> = {};

  private constructor(
    private readonly strapi: Strapi,
    readonly validator: EntryValidator,
    readonly form: PermittedForm,
  ) {}

  /** `undefined` unless this administrator may save or publish that entry. */
  static async open(strapi: Strapi, validator: EntryValidator, state: object, sent: Form): Promise<Review | undefined> {
    const form = await readInTime(validator.program.setup, permittedForm(strapi, validator.schema, state, sent));
    return form && new Review(strapi, validator, form);
  }

  /** The same form, before another validator of its type. */
  by(validator: EntryValidator): Review {
    return new Review(this.strapi, validator, this.form);
  }

  /** The call that has the effect of a button. For a role that may not save, Publish publishes what is stored. */
  call(intent: Intent): DocumentCall {
    const { documentId, locale, clone, permitted: data, maySave } = this.form;
    if (!maySave) return { action: 'publish', params: { documentId, locale } };
    const action = documentId === undefined ? 'create' : clone ? 'clone' : 'update';
    return { action, params: { documentId, locale, data, status: intent === 'save' ? 'draft' : 'published' } };
  }

  /** What the enforced rules say. */
  rules(intent: Intent): Promise<WriteResult> {
    const { permitted, maySave } = this.form;
    return (this.results[intent] ??= validateWrite(this.validator, {
      data: maySave ? permitted : undefined,
      read: () => this.writes(intent),
    }));
  }

  /** What Strapi's own checks on the server say of the data that it would get. */
  async constraints(intent: Intent): Promise<Finding[]> {
    const { strapi, validator, form } = this;
    const { schema, program } = validator;
    const draft = intent === 'save' && hasDrafts(schema);
    const { data: cleaned = {}, rows } = await this.rules(intent);
    const isUnsent = (key: string): boolean => form.permitted[key] === undefined;
    this.stored ??= withComponents(strapi, schema, isUnsent).then((query) => this.version('draft', query));
    const entry = { ...(await this.stored), ...cleaned };
    const replaces = draft || form.clone ? undefined : await this.version('published', { select: ['id'] });
    const errors = await schemaErrors(strapi, { schema, entry, draft, locale: form.locale, replaces, byServer: true });
    // An update is held only to the constraints of the fields that it sends.
    const counts = ({ path: [key = ''] }: Finding): boolean =>
      intent === 'publish' || !form.isStored || hasOwn(cleaned, key);
    return joinErrors(
      await (this.ofData ??= readInTime(program.setup, this.dataErrors(rows[0]?.write))),
      errors.filter(counts),
    );
  }

  private async dataErrors(write: Write | undefined): Promise<Finding[]> {
    const { strapi, validator } = this;
    const { permitted, data, locale, documentId, clone } = this.form;
    // Strapi ignores some operations on the links of a copy.
    const sent = write?.effective?.(permitted) ?? permitted;
    const isUser = validator.schema.uid === USER && !clone;
    return joinErrors(
      isUser ? await userErrors(strapi, data, documentId) : [],
      await linkErrors(validator, sent, locale),
    );
  }

  private async writes(intent: Intent): Promise<Write[]> {
    const { action, params } = this.call(intent);
    const found = await new DocumentWrites(this.validator, params, params.data as Fields | undefined)[action]();
    // The Publish button saves and then publishes, which judges all of the entry and not only what has changed.
    return intent === 'save' || action === 'publish'
      ? found
      : found.map((write) => ({ ...write, draft: false, whole: true, live: undefined, afterSave: true }));
  }

  private async version(status: 'draft' | 'published', query: object): Promise<Fields | undefined> {
    const { documentId, locale } = this.form;
    if (documentId === undefined) return undefined;
    return readVersion(this.validator, { documentId, locale, status }, query);
  }
}
