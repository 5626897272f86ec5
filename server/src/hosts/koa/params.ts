/** The router sets `ctx.params` anew for each layer, so also after a validator in `router.use()` has passed them. */
import type { Field } from '../../language/plan';
import { own, put, type Fields } from '../../language/values';
import { fieldsAt } from '../../http/expected';
import type { RouterContext } from './router';

/** The parameters that one validator was given, and what it made of them. */
interface Judged {
  rules: Field;
  sent: object;
  output: object;
}

const judgements = new WeakMap<object, Judged[]>();

const unjudged = (name: string): Error =>
  new Error(
    `The router set the parameter "${name}" after validate() had run, so it was not checked. ` +
      'Put validate() on the route that has the parameter.',
  );

/** Keeps the output in `ctx.params` from here on, and stops a request whose route brings a value that was not judged. */
export function holdParams(ctx: RouterContext, judged: Judged): void {
  if (judgements.get(ctx)?.push(judged)) return;
  const all = [judged];
  judgements.set(ctx, all);

  let { params, captures } = ctx;
  let held = { ...params };
  Object.defineProperty(ctx, 'params', {
    configurable: true,
    enumerable: true,
    get: () => params,
    set(next: Fields) {
      // Any other assignment is the app's own business.
      if (ctx.captures !== captures) {
        captures = ctx.captures;
        // Older routers write into the object that is there.
        const before = next === params ? held : params;
        const changed = Object.keys(next).filter((name) => next[name] !== own(before, name));
        for (const name of changed) all.forEach((one) => apply(one, next, name));
      }
      params = next;
      held = { ...next };
    },
  });
}

function apply({ rules, sent, output }: Judged, params: Fields, name: string): void {
  if (fieldsAt([rules], name).length === 0 || own(params, name) === undefined) return;
  if (params[name] !== own(sent, name)) throw unjudged(name);
  if (own(output, name) === undefined) delete params[name];
  else put(params, name, own(output, name));
}
