/** Reads what a caller of the library hands over, as a route would read the same request. */
import type { RequestContext } from '../engine/context';
import type { Program } from '../engine/program';
import { hasBodyRules } from '../http/expected';
import { nest } from '../http/form/nest';
import { byName } from '../http/form/pairs';
import { hidesFields, isWebForm, parseWebForm } from '../http/form/web';
import { readMultipart } from '../http/multipart';
import { misfitting, plainLayout, unreadable, type Payload } from '../http/payload';
import { SOURCES } from '../language/definition';
import type { Context } from '../language/contexts';
import { isObject } from '../language/values';

export interface Input {
  payload: Payload;
  context: RequestContext;
}

const isUsual = (value: unknown): boolean =>
  typeof value !== 'object' ||
  value === null ||
  (Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype;

/** Nearly every call is like this, and needs no reading. */
export const isPlainInput = (body: unknown, context: Context | undefined): boolean =>
  isUsual(body) && (!context || (isUsual(context.query) && isUsual(context.params) && isUsual(context.headers)));

/** `URLSearchParams`, `Headers` or a `Map`. */
const hasEntries = (value: unknown): value is Iterable<[string, unknown]> =>
  isObject(value) && Symbol.iterator in value;

export function readInput({ plan, setup }: Program, body: unknown, given: Context = {}): Input {
  // Koa's `ctx` may be given as the context, and a spread would miss its getters.
  const { user, params, query, headers, locale, previous, state } = given;
  const context: RequestContext = { ...given, user, params, query, headers, locale, previous, state };
  for (const source of SOURCES) {
    const part: unknown = given[source];
    if (!hasEntries(part)) continue;
    const fields = byName([...part]);
    const nested = source === 'query' && plan.query ? nest(fields, plan.query, setup.limits.depth) : undefined;
    if (nested?.misfits.length) return { payload: misfitting(nested, source), context };
    context[source] = nested?.fields ?? fields;
  }

  const rules = plan.body;
  if (isWebForm(body)) {
    const payload = readMultipart(parseWebForm(body), {
      layout: plainLayout(rules),
      rules,
      deepest: setup.limits.depth,
    });
    return { payload, context: { ...context, mayBeList: payload.mayBeList } };
  }
  const isHidden = hidesFields(body, rules) && hasBodyRules(rules);
  return { payload: isHidden ? unreadable('object', ['']) : { fields: body }, context };
}
