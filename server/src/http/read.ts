/** Finds a request's fields, in whatever form they came and whichever parser read them. */
import { isFormValue } from '../engine/part';
import { knowsKey, type Field, type Plan } from '../language/plan';
import { isObject, isPlainObject, own, type Fields } from '../language/values';
import type { HttpContext, ParsedRequest } from './context';
import { hasBodyRules, hasChildren, underKey } from './expected';
import { fromLength } from './form/from-length';
import { fromText } from './form/from-text';
import { isFlat, nest } from './form/nest';
import { hidesFields, isWebForm, parseWebForm } from './form/web';
import { readMultipart } from './multipart';
import {
  EARLIER,
  fieldsIn,
  holderOf,
  misfitting,
  unreadable,
  type Layout,
  type Payload,
  type Revisited,
} from './payload';
import { isValidatedQuery } from './query';
import { announcesBody, isUnread } from './unread';

/** Where koa-body kept a body's text before it had `rawBody`. */
const UNPARSED = Symbol.for('unparsedBody');

/** The reader of one route. It throws an `Unread` for a form that its parser may have cut short. */
export function createReader(plan: Plan, layout: Layout, deepest: number): (ctx: HttpContext) => Payload {
  const rules = plan.body;
  const judgesBody = hasBodyRules(rules);
  const holder = holderOf(layout);
  const formRules = underKey(rules, holder);
  const reading = { layout, rules, deepest };

  function readBody(ctx: HttpContext): Payload {
    const { body } = ctx.request as ParsedRequest;
    if (!judgesBody) {
      // Where there is no body to leave alone, the controller gets `{}`, as it does from any validator.
      const untouched = body !== undefined || announcesBody(ctx);
      const fields = fieldsIn(body, holder);
      return { fields: isObject(fields) ? fields : undefined, untouched };
    }
    const payload = readFields(ctx);
    const { envelope } = layout;
    if (envelope === undefined || payload.unreadable) return payload;
    const isThere = isObject(payload.fields) && !hidesFields(payload.fields, rules);
    return isThere ? payload : { ...unreadable('object', [envelope]), unread: payload.unread };
  }

  function readFields(ctx: HttpContext): Payload {
    const request = ctx.request as ParsedRequest & Revisited;
    const { body, [EARLIER]: earlier } = request;
    if (!earlier && isUnread(ctx)) return { fields: fieldsIn(body, holder), unread: true };
    if (!isPlainObject(body)) {
      if (isWebForm(body)) return readMultipart(parseWebForm(body), reading);
      if (hidesFields(body, formRules)) return unreadable('object', ['']);
    }

    // Nearly every request is JSON, and Koa's `is` costs more than a whole validation.
    const isJson = own(ctx.request.headers, 'content-type') === 'application/json';
    if (!isJson && ctx.is('multipart')) return readMultipart(request, reading);
    const isForm = !isJson && Boolean(ctx.is('urlencoded'));
    const nested = isForm && !earlier && isPlainObject(body) ? nestForm(ctx, body) : undefined;
    if (nested?.misfits.length) return misfitting(nested);

    const sent = nested?.fields ?? body;
    if (layout.entry === 'always' && holder === undefined && hidesEntry(sent, rules)) {
      return unreadable('unknown', ['data']);
    }
    return { fields: fieldsIn(sent, holder), mayBeList: isForm ? isFormValue : undefined, form: nested?.fields };
  }

  function nestForm({ request }: HttpContext, parsed: Fields) {
    const text = (request as ParsedRequest).rawBody ?? (parsed as { [UNPARSED]?: unknown })[UNPARSED];
    // The length of a compressed body says nothing of its text.
    const bytes = own(request.headers, 'content-encoding') ? NaN : Number(own(request.headers, 'content-length'));
    const form =
      typeof text === 'string'
        ? fromText(parsed, text, true)
        : fromLength(parsed, bytes, (key) => hasChildren(formRules, key));
    return form === parsed && isFlat(form) ? undefined : nest(form, formRules, deepest);
  }

  const queryRules = plan.query;
  if (!queryRules) return readBody;
  return (ctx) => {
    const payload = readBody(ctx);
    const { request } = ctx;
    if (isValidatedQuery(request.query)) return payload;
    const query = fromText(request.query as Fields, request.querystring);
    if (isFlat(query)) return { ...payload, query };
    const nested = nest(query, queryRules, deepest);
    return nested.misfits.length > 0 ? misfitting(nested, 'query') : { ...payload, query: nested.fields };
  };
}

/** Strapi 3's `parseMultipartData` reads `data` whatever the request's type is, and controllers may call it unasked. */
function hidesEntry(body: unknown, rules: Field): boolean {
  let data = own(body, 'data');
  if (data === undefined || knowsKey(rules, 'data')) return false;
  // `JSON.parse` joins an array into text, which starts with its first item.
  while (Array.isArray(data)) [data] = data as unknown[];
  return typeof data === 'string' && /^\s*[{[]/.test(data);
}
