/** The body that the playground opens with. It is made up, then tried, and mended where it fails. */
import { hasDrafts } from '../../../content/schema';
import { attributesOf } from '../../../content/schema/typing';
import { examples } from '../../../export/on-demand';
import type { WrittenRule } from '../../../language/definition';
import { expectsList, type Field } from '../../../language/plan';
import { isObject, own, put } from '../../../language/values';
import type { Host } from '../../strapi/host';
import type { Trial, ValidatorView } from '../contract';
import { rowsOf } from '../fields';
import { reasonOfRule } from './skipped';
import { columnBehind, storedValues } from './stored-values';
import type { Target } from './targets';
import { TrialRun } from './trial';
import type { Viewer } from './viewer';

type Start = Pick<ValidatorView, 'example' | 'exampleIsDraft' | 'exampleLacks'>;

/** Gives the dotted paths of the body that fail. */
type Judge = (body: unknown) => Promise<string[]>;

// The workspace caches programs by this function.
const needsMoreThanBody = ({ rule }: WrittenRule): boolean => reasonOfRule(rule, true) !== undefined;

/** A copy with the value at these keys replaced, or with `undefined` removed. */
function changed(body: unknown, keys: readonly string[], value: unknown): unknown {
  const copy: unknown = JSON.parse(JSON.stringify(body));
  const [holder, key = ''] = [keys.slice(0, -1).reduce(own, copy), keys[keys.length - 1]];
  if (Array.isArray(holder)) holder.splice(Number(key), 1, ...(value === undefined ? [] : [value]));
  else if (isObject(holder) && value === undefined) Reflect.deleteProperty(holder, key);
  else if (isObject(holder)) put(holder, key, value);
  return copy;
}

/** The keys of each value in the body that a dotted path with `*` stands for. */
function placesOf(value: unknown, [key, ...rest]: readonly string[]): string[][] {
  if (key === undefined) return value === undefined ? [] : [[]];
  const keys = key === '*' ? Object.keys(Object(value) as object).reverse() : [key];
  return keys.flatMap((one) => placesOf(own(value, one), rest).map((below) => [one, ...below]));
}

/** Strapi takes less for these attributes than the rules may, and refuses the rest with an error of its own. */
const IN_STRAPI_FORM = new Map<string | undefined, (text: string) => unknown>([
  ['blocks', (text) => [{ type: 'paragraph', children: [{ type: 'text', text }] }]],
  ['email', (text) => (text.includes('@') ? text : `${text}@example.com`)],
]);

/** Gives the values to try in place of a field's made-up one, where that would not do. `undefined` leaves it out. */
async function betterFor(
  host: Host,
  viewer: Viewer,
  field: Field,
): Promise<((value: unknown) => unknown[]) | undefined> {
  const reform = IN_STRAPI_FORM.get(attributesOf(field.typing)[0]?.type);
  if (reform) return (value) => (typeof value === 'string' ? [reform(value)] : []);
  const column = columnBehind(host, field);
  if (!column) return undefined;
  const stored = viewer.mayLookUp ? await storedValues(host, viewer, column) : [];
  return () => [...stored.map((one) => (expectsList(field) ? [one] : one)), undefined];
}

async function withBetterValues(
  host: Host,
  target: Target,
  viewer: Viewer,
  example: unknown,
  judge: Judge,
): Promise<unknown> {
  let body = example;
  for (const { field, planned } of rowsOf(target.program.plan.body)) {
    const places = planned.belowLink ? [] : placesOf(body, field.split('.'));
    const better = places.length > 0 && (await betterFor(host, viewer, planned));
    if (!better) continue;
    for (const keys of places) {
      const isHere = (path: string): boolean => `${path}.`.startsWith(`${keys.join('.')}.`);
      for (const value of better(keys.reduce(own, body))) {
        const candidate = changed(body, keys, value);
        if ((await judge(candidate)).some(isHere)) continue;
        body = candidate;
        break;
      }
    }
  }
  return body;
}

/** Leaves out each failing field whose absence is no failure. */
async function withoutFailing(example: unknown, judge: Judge): Promise<{ body: unknown; failing: string[] }> {
  let [body, failing] = [example, await judge(example)];
  for (const key of new Set(failing.map((path) => path.replace(/\..*/, '')))) {
    const candidate = changed(body, [key], undefined);
    const left = await judge(candidate);
    if (left.length < failing.length) [body, failing] = [candidate, left];
  }
  return { body, failing };
}

/** Nothing, for a validator whose rules no made-up body meets, or that gives no verdict. */
export async function startingBody(host: Host, target: Target, viewer: Viewer): Promise<Start> {
  const { source, program, schema } = target;
  const variant = { ...host.variant(), typing: program.plan.body.typing, without: needsMoreThanBody };

  async function mended(example: unknown, status: Trial['status']): Promise<Start> {
    const judge: Judge = async (body) => {
      const { result } = (await new TrialRun(host, target, { validator: '', body, status }, viewer).outcome()) ?? {};
      const errors = result?.valid === false ? result.errors : [];
      return errors.flatMap((error) => (error.source ? [] : error.field));
    };
    const { body, failing } = await withoutFailing(await withBetterValues(host, target, viewer, example, judge), judge);
    return { example: body, exampleLacks: failing.length > 0 ? [...new Set(failing)] : undefined };
  }

  try {
    const example = examples().exampleOf(host.workspace.program(source, variant));
    const published = await mended(example, undefined);
    const draft = published.exampleLacks && schema && hasDrafts(schema) ? await mended(example, 'draft') : undefined;
    return draft && !draft.exampleLacks ? { ...draft, exampleIsDraft: true } : published;
  } catch {
    return {};
  }
}
