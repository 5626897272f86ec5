import { writerLocale } from '../../content/writer';
import { readInTime } from '../../engine/time-limit';
import type { HttpContext, ParsedRequest } from '../../http/context';
import { isObject } from '../../language/values';
import { refusedEntries } from '../editors/bulk';
import { checkForm } from '../editors/checks';
import { permissionsOf } from '../editors/content-manager';
import type { EditorSetup, Form, Selection } from '../editors/contract';
import { hasStrayItem } from '../editors/form-data';
import { problemsElsewhere } from '../editors/other-entries';
import { Reader } from '../editors/reader';
import type { Host } from '../strapi/host';
import { mistakesFor } from './mistakes';
import { refuse, refuseFailure } from './refuse';

const isForm = (body: unknown): body is Form =>
  isObject(body) &&
  typeof body.uid === 'string' &&
  isObject(body.data) &&
  [body.documentId, body.locale].every((text) => text === undefined || (typeof text === 'string' && text !== '*'));

const NOT_A_FORM = 'Expected { "uid": "…", "data": { … } }, and text as "documentId" and "locale".';

/** The longest page of the list. */
const MOST_SELECTED = 100;

const isSelection = (body: unknown): body is Selection =>
  isObject(body) &&
  typeof body.uid === 'string' &&
  Array.isArray(body.documentIds) &&
  body.documentIds.length <= MOST_SELECTED &&
  [...(body.documentIds as unknown[]), body.locale ?? ''].every((text) => typeof text === 'string');

const NOT_A_SELECTION = `Expected { "uid": "…", "documentIds": [ … ] } with at most ${MOST_SELECTED}, and text as "locale".`;

/** The routes of the Checks panel and the publishing dialogs. They need no permission of the plugin's, but that to write the entry. */
export function editViewController(host: Host): object {
  const { strapi, enforcement } = host;
  return {
    setup(ctx: HttpContext): void {
      const { messages } = host.workspace.setup;
      const phrases = messages.phrases(writerLocale(ctx, messages));
      ctx.body = {
        types: [...enforcement.gates.keys()],
        phrases,
        develop: mistakesFor(host, ctx),
      } satisfies EditorSetup;
    },

    async checks(ctx: HttpContext): Promise<void> {
      const { body: form } = ctx.request as ParsedRequest;
      if (!isForm(form)) return refuse(ctx, 400, NOT_A_FORM);
      const validator = enforcement.refusers.get(form.uid);
      if (!validator) return refuse(ctx, 404, 'That content type has no enforced rules.');
      if (hasStrayItem(validator.schema, form.data, strapi.components))
        return refuse(ctx, 400, 'Each component in "data" must be an object.');
      try {
        const checks = await checkForm(host, validator, ctx, form);
        if (checks === 'forbidden') refuse(ctx, 403, 'You may not write that entry.');
        else if (checks === 'gone') refuse(ctx, 404, 'There is no such entry.');
        else ctx.body = checks;
      } catch (error) {
        refuseFailure(ctx, strapi, error, `${form.uid} failed in the Checks panel`);
      }
    },

    /** Which of the selected drafts would stop a bulk publish. */
    async selection(ctx: HttpContext): Promise<void> {
      const { body: selection } = ctx.request as ParsedRequest;
      if (!isSelection(selection)) return refuse(ctx, 400, NOT_A_SELECTION);
      const { uid, documentIds, locale } = selection;
      const validator = enforcement.refusers.get(uid);
      if (!validator) return refuse(ctx, 404, 'That content type has no enforced rules.');
      if (!permissionsOf(strapi, ctx.state, uid).can.publish()) return refuse(ctx, 403, 'You may not publish those.');
      try {
        const reader = await Reader.open(strapi, validator, ctx);
        const readable = new Set((await reader.entries({ documentId: { $in: documentIds } })).map(({ row }) => row.id));
        const asked = host.version.bulkWrites(validator, { documentIds: [...new Set(documentIds)], locale });
        const writes = (await readInTime(validator.program.setup, asked)).filter(({ stored }) =>
          readable.has(stored?.id),
        );
        ctx.body = await refusedEntries(strapi, reader, writes, {
          elsewhere: ({ ids: [id], locale }) =>
            problemsElsewhere(enforcement.checkpoint.refusing, reader, {
              action: 'publish',
              params: { documentId: String(id), locale },
            }),
        });
      } catch (error) {
        refuseFailure(ctx, strapi, error, `${uid} failed in the publishing dialog`);
      }
    },
  };
}
