/** The request that a trial stands for. Nobody is signed in to it. */
import type { HttpContext, ParsedRequest } from '../../../http/context';
import { isObject, type Fields } from '../../../language/values';
import type { Trial } from '../contract';
import { entryNamedBy, ID_PARAMETERS, parametersIn, takesEntry, type Target } from './targets';

export type TrialContext = HttpContext & { params: Fields; query: Fields; request: ParsedRequest };

/** A path, a query and a header carry nothing but text, however the JSON in the playground's box spells it. */
function asText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asText);
  if (!isObject(value)) return String(value ?? '');
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, asText(inner)]));
}

function paramsOf(target: Target, trial: Trial): Fields {
  const { params = {}, documentId } = trial;
  if (target.kind === 'write') return entryNamedBy(trial) === undefined ? {} : { id: entryNamedBy(trial) };
  if (target.kind === 'alone') return { ...params };
  const names = parametersIn(target.known);
  const key = ID_PARAMETERS.find((name) => names.includes(name));
  const picked = key !== undefined && documentId !== undefined && takesEntry(target) ? { [key]: documentId } : {};
  // A group without a name has its number.
  const isInPath = ([name]: [string, unknown]): boolean => names.includes(name) || /^\d+$/.test(name);
  return Object.fromEntries(Object.entries({ ...params, ...picked }).filter(isInPath));
}

export function requestOf(target: Target, trial: Trial): TrialContext {
  const { locale, status } = trial;
  const fields = trial.body ?? {};
  const { key } = (target.kind === 'route' && target.known.guard) || {};
  const query = asText({ ...trial.query, ...(locale && { locale }), ...(status && { status }) }) as Fields;
  const named = Object.entries(trial.headers ?? {}).map(([name, value]) => [name.toLowerCase(), String(value ?? '')]);
  const headers = Object.fromEntries(named) as Fields;
  const ignore = (): void => undefined;
  return {
    method: target.kind === 'route' ? target.known.route.method : 'POST',
    ...{ status: 404, body: undefined, type: '', state: {} },
    params: asText(paramsOf(target, trial)) as Fields,
    query,
    headers,
    request: { body: key === undefined ? fields : { [key]: fields }, query, querystring: '', headers },
    // Its body has been read, as JSON.
    req: {
      readableEnded: true,
      readableFlowing: null,
      readableLength: 0,
      destroyed: false,
      on: ignore,
      removeListener: ignore,
    },
    is: () => false,
    set: ignore,
    vary: ignore,
  };
}
