import type { AuditEntry } from '../../content/audit';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { isLocalized } from '../../content/schema';
import type { Finding } from '../../engine/finding';
import type { HttpContext } from '../../http/context';
import { isIndex } from '../../language/field-path';
import { snakeCase } from '../../language/names';
import { own, type Fields } from '../../language/values';
import { displayNameOf, isSingleType, readableBy } from '../editors/content-manager';
import { Wording } from '../editors/wording';
import type { Host } from '../strapi/host';
import type { Strapi } from '../strapi/types';
import type { AuditedEntry, AuditedType, AuditSlice, RuleCount } from './contract';
import { refuse, refuseFailure } from './refuse';

const patternOf = (field: string): string =>
  field
    .split('.')
    .map((key) => (isIndex(key) ? '*' : key))
    .join('.');

/** Adds the entries to `counts`. One that fails one rule in several items of a list counts once. */
function countRules(counts: Map<string, RuleCount>, entries: readonly AuditEntry<Finding>[]): void {
  for (const { errors, warnings } of entries) {
    const seen = new Set<string>();
    for (const error of [...errors, ...warnings]) {
      const rule = {
        field: patternOf(error.field),
        validation: snakeCase(error.rule.name),
        warning: error.level === 'warning',
      };
      const key = JSON.stringify(rule);
      if (!seen.has(key)) counts.set(key, { ...rule, entries: (counts.get(key)?.entries ?? 0) + 1 });
      seen.add(key);
    }
  }
}

/** The entries that the Content Manager would list for this administrator, with their titles. */
async function readable(
  strapi: Strapi,
  validator: EntryValidator,
  ctx: HttpContext,
  entries: readonly AuditEntry<Finding>[],
): Promise<AuditedEntry[]> {
  const { schema } = validator;
  const filters = entries.length > 0 && (await readableBy(strapi, ctx.state, schema.uid));
  if (!filters) return [];

  const wording = await Wording.load(strapi, validator, ctx);
  const select = ['documentId', 'locale', ...wording.names.titleColumns(ctx.state)];
  const where = { $and: [filters, { documentId: { $in: entries.map(({ documentId }) => documentId) } }] };
  const keyOf = ({ documentId, locale }: Fields | AuditEntry<Finding>): string =>
    `${documentId} ${isLocalized(schema) && locale}`;
  // The draft comes last, since it is what the link opens.
  const found = await strapi.db.query(schema.uid).findMany({ select: [...select, 'publishedAt'], where });
  const rows = new Map(
    found.sort((a, b) => Number(!a.publishedAt) - Number(!b.publishedAt)).map((row) => [keyOf(row), row]),
  );

  const worded = (errors: Finding[]): AuditedEntry['errors'] => errors.map((error) => wording.problem(error));
  return entries.flatMap((entry) => {
    const { documentId = '', locale, status, errors, warnings } = entry;
    const row = rows.get(keyOf(entry));
    if (!row) return [];
    const title = wording.names.titleOf(row, documentId);
    return [{ documentId, locale, status, title, errors: worded(errors), warnings: worded(warnings) }];
  });
}

export function auditController({ strapi, enforcement, audits }: Host): object {
  return {
    async types(ctx: HttpContext): Promise<void> {
      const types: AuditedType[] = [];
      for (const [uid, { validator }] of enforcement.gates) {
        const { schema } = validator;
        const total = await audits.of(uid).count();
        types.push({ uid, name: displayNameOf(schema), single: isSingleType(schema), total });
      }
      ctx.body = types.sort((a, b) => a.name.localeCompare(b.name));
    },

    /** `after` is the `next` of the slice before, and `links` the most entries to list. */
    async slice(ctx: HttpContext): Promise<void> {
      const uid = String(own(ctx.params, 'uid'));
      const [after, links] = [Number(own(ctx.query, 'after') ?? 0), Number(own(ctx.query, 'links') ?? 1000)];
      if (![after, links].every((number) => Number.isSafeInteger(number) && number >= 0)) {
        return refuse(ctx, 400, '"after" and "links" are whole numbers.');
      }
      const validator = enforcement.gates.get(uid)?.validator;
      if (!validator) return refuse(ctx, 404, 'That content type has no enforced rules.');

      try {
        const slice: Omit<AuditSlice, 'rules'> = { checked: 0, refused: 0, warned: 0, entries: [] };
        const counts = new Map<string, RuleCount>();
        // A finding holds its whole entry, so each page is worded before the next is read.
        for await (const { entries, checked, last } of audits.of(uid).slice(after)) {
          slice.checked += checked;
          slice.refused += entries.filter(({ errors }) => errors.length > 0).length;
          slice.warned += entries.filter(({ warnings }) => warnings.length > 0).length;
          slice.next = last;
          countRules(counts, entries);
          const room = links - slice.entries.length;
          if (room > 0) slice.entries.push(...(await readable(strapi, validator, ctx, entries)).slice(0, room));
        }
        ctx.body = { ...slice, rules: [...counts.values()] } satisfies AuditSlice;
      } catch (error) {
        refuseFailure(ctx, strapi, error, `${uid} failed in the audit`);
      }
    },
  };
}
