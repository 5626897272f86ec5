import { writerLocale } from '../../content/writer';
import type { HttpContext, ParsedRequest } from '../../http/context';
import { isObject } from '../../language/values';
import { checkForm } from '../editors/checks';
import type { EditorSetup, Form } from '../editors/contract';
import { hasStrayItem } from '../editors/form-data';
import type { Host } from '../strapi/host';
import { refuse, refuseFailure } from './refuse';

const isForm = (body: unknown): body is Form =>
  isObject(body) &&
  typeof body.uid === 'string' &&
  isObject(body.data) &&
  [body.documentId, body.locale].every((text) => text === undefined || (typeof text === 'string' && text !== '*'));

const NOT_A_FORM = 'Expected { "uid": "…", "data": { … } }, and text as "documentId" and "locale".';

/** The routes of the Checks panel. They need no permission of the plugin's, but that to write the entry. */
export function editViewController(host: Host): object {
  const { strapi, enforcement } = host;
  return {
    setup(ctx: HttpContext): void {
      const { messages } = host.workspace.setup;
      const phrases = messages.phrases(writerLocale(ctx, messages));
      ctx.body = { types: [...enforcement.gates.keys()], phrases } satisfies EditorSetup;
    },

    async checks(ctx: HttpContext): Promise<void> {
      const { body: form } = ctx.request as ParsedRequest;
      if (!isForm(form)) return refuse(ctx, 400, NOT_A_FORM);
      const validator = enforcement.gates.get(form.uid)?.validator;
      if (!validator) return refuse(ctx, 404, 'That content type has no enforced rules.');
      if (hasStrayItem(validator.schema, form.data, strapi.components))
        return refuse(ctx, 400, 'Each component in "data" must be an object.');
      try {
        const checks = await checkForm(strapi, validator, ctx, form);
        if (checks) ctx.body = checks;
        else refuse(ctx, 403, 'You may not write that entry.');
      } catch (error) {
        refuseFailure(ctx, strapi, error, `${form.uid} failed in the Checks panel`);
      }
    },
  };
}
