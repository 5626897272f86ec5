import { hasDrafts, isLocalized } from '../../content/schema';
import type { HttpContext } from '../../http/context';
import { own } from '../../language/values';
import { displayNameOf, isSingleType } from '../editors/content-manager';
import { Reader } from '../editors/reader';
import type { Host } from '../strapi/host';
import type { AuditedType, AuditSlice } from './audit-contract';
import { auditedEntries } from './audit-entries';
import { refuse, refuseFailure } from './refuse';

/** The routes of the Audit tab. They judge and count only the entries that the viewer may read. */
export function auditController({ strapi, enforcement, audits }: Host): object {
  /** Answers with the next slice, after the row with this id, of the entries that match `where`. */
  async function answer(ctx: HttpContext, after: number, where: object = {}): Promise<void> {
    const uid = String(own(ctx.params, 'uid'));
    const validator = enforcement.gates.get(uid)?.validator;
    if (!validator) return refuse(ctx, 404, 'That content type has no enforced rules.');
    try {
      const reader = await Reader.open(strapi, validator, ctx);
      const pages = reader.where ? audits.of(uid, { $and: [reader.where, where] }).slice(after) : [];
      const slice: AuditSlice = { checked: 0, entries: [] };
      // A finding holds its whole entry, so each page is worded before the next is read.
      for await (const { entries, checked, last } of pages) {
        slice.checked += checked;
        slice.next = last;
        slice.entries.push(...(await auditedEntries(reader, entries)));
      }
      ctx.body = slice;
    } catch (error) {
      refuseFailure(ctx, strapi, error, `${uid} failed in the audit`);
    }
  }

  return {
    async types(ctx: HttpContext): Promise<void> {
      const types: AuditedType[] = [];
      for (const [uid, { validator }] of enforcement.gates) {
        const { schema } = validator;
        const { where } = await Reader.open(strapi, validator, ctx);
        if (!where) continue;
        const total = await audits.of(uid, where).count();
        types.push({
          uid,
          name: displayNameOf(schema),
          single: isSingleType(schema),
          hasDrafts: hasDrafts(schema),
          total,
        });
      }
      ctx.body = types.sort((a, b) => a.name.localeCompare(b.name));
    },

    /** `after` is the `next` of the slice before. */
    async slice(ctx: HttpContext): Promise<void> {
      const after = own(ctx.query, 'after') ?? '0';
      // PostgreSQL refuses to compare an id with a number that its column could not hold.
      if (typeof after !== 'string' || !/^\d+$/.test(after) || Number(after) >= 2 ** 31)
        return refuse(ctx, 400, '"after" is the "next" of a slice.');
      await answer(ctx, Number(after));
    },

    /** A slice of one document, in the `locale` or else in all. */
    async entry(ctx: HttpContext): Promise<void> {
      const [documentId, locale] = [String(own(ctx.params, 'documentId')), own(ctx.query, 'locale')];
      if (locale !== undefined && typeof locale !== 'string') return refuse(ctx, 400, '"locale" is text.');
      const schema = enforcement.gates.get(String(own(ctx.params, 'uid')))?.validator.schema;
      await answer(ctx, 0, locale && schema && isLocalized(schema) ? { documentId, locale } : { documentId });
    },
  };
}
