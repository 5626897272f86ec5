/** Finds a request's fields, in whatever form they came and whichever parser read them. */
import { isFormValue } from '../engine/part';
import { knowsKey, type Field, type Plan } from '../language/plan';
import { isObject, isPlainObject, own, type Fields } from '../language/values';
import type { HttpContext, ParsedRequest } from './context';
import { hasBodyRules, underData } from './expected';
import { isFlat, nest } from './form/nest';
import { wholeOfLength, wholeOfText } from './form/whole';
import { readMultipart } from './multipart';
import { EARLIER, misfitting, unreadable, type Layout, type Payload, type Revisited } from './payload';
import { isValidatedQuery } from './query';
import { announcesBody, isUnread } from './unread';

/** Where koa-body kept a body's text before it had `rawBody`. */
const UNPARSED = Symbol.for('unparsedBody');

/** The reader of one route. It throws an `Unread` for a form that its parser cut short. */
export function createReader(plan: Plan, layout: Layout, deepest: number): (ctx: HttpContext) => Payload {
  const rules = plan.body;
  const judgesBody = hasBodyRules(rules);
  const formRules = layout.root === 'data' ? underData(rules) : rules;
  const fieldsOf = (body: unknown): unknown => (layout.root === 'data' && isObject(body) ? own(body, 'data') : body);

  function readBody(ctx: HttpContext): Payload {
    const request = ctx.request as ParsedRequest & Revisited;
    const { body, [EARLIER]: earlier } = request;
    if (!judgesBody) {
      // Where there is no body to leave alone, the controller gets `{}`, as it does from any validator.
      const untouched = body !== undefined || announcesBody(ctx);
      return { fields: isObject(fieldsOf(body)) ? fieldsOf(body) : undefined, untouched };
    }
    if (!earlier && isUnread(ctx)) return { fields: fieldsOf(body), unread: true };

    // Nearly every request is JSON, and Koa's `is` costs more than a whole validation.
    const isJson = own(ctx.request.headers, 'content-type') === 'application/json';
    if (!isJson && ctx.is('multipart')) return readMultipart(request, { layout, rules, formRules, fieldsOf, deepest });
    const isForm = !isJson && Boolean(ctx.is('urlencoded'));
    const nested = isForm && !earlier && isPlainObject(body) ? nestForm(ctx, body) : undefined;
    if (nested?.misfits.length) return misfitting(nested);

    const sent = nested?.fields ?? body;
    if (layout.entry === 'always' && layout.root === 'body' && hidesEntry(sent, rules)) {
      return unreadable('unknown', ['data']);
    }
    return { fields: fieldsOf(sent), mayBeList: isForm ? isFormValue : undefined, form: nested?.fields };
  }

  function nestForm({ request }: HttpContext, parsed: Fields) {
    const text = (request as ParsedRequest).rawBody ?? (parsed as { [UNPARSED]?: unknown })[UNPARSED];
    // The length of a compressed body says nothing of its text.
    const bytes = own(request.headers, 'content-encoding') ? NaN : Number(own(request.headers, 'content-length'));
    const form = typeof text === 'string' ? wholeOfText(parsed, text) : wholeOfLength(parsed, bytes);
    return form === parsed && isFlat(form) ? undefined : nest(form, formRules, deepest);
  }

  const queryRules = plan.query;
  if (!queryRules) return readBody;
  return (ctx) => {
    const payload = readBody(ctx);
    const { request } = ctx;
    if (isValidatedQuery(request.query)) return payload;
    const query = wholeOfText(request.query as Fields, request.querystring);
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
