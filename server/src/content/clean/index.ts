/** What happens to the data of a write: transforms before the check, and casts and dropped keys after it. */
import type { CleaningHooks, RequestContext } from '../../engine/context';
import { withValue } from '../../engine/copies';
import type { Excluded } from '../../engine/exclusions';
import type { Program } from '../../engine/program';
import type { Run } from '../../engine/run';
import { own, type Fields } from '../../language/values';
import { toJson } from '../merge/columns';
import { patchOf, type Patch } from '../merge/patch';
import type { PassedRoute } from '../passed-route';
import { walkComponents } from '../schema/components';
import type { EntryModel } from '../setup/entry-model';
import type { Write } from '../write';

/** What `enforce` and a route each decide about the data. The generated transforms do the work for both. */
export interface Cleaning {
  programFor(write: Write): Program;
  beforeCheck(patch: Patch, write: Write, passedRoute?: PassedRoute): CleaningHooks;
  afterCheck(patch: Patch): CleaningHooks;
  withoutExcluded(patch: Patch, excluded: readonly Excluded[]): Fields;
}

type Cleaner = EntryModel & { cleaning: Cleaning };

/** Runs the transforms, the aliases and `strip`. */
export function clean(
  model: Cleaner,
  sent: Fields,
  write: Write,
  context: RequestContext,
  passedRoute?: PassedRoute,
): Fields {
  const data = withJsonParsed(model, sent);
  const cleaningHooks = model.cleaning.beforeCheck(patchOf(model, data, write), write, passedRoute);
  return model.cleaning.programFor(write).transformBody(data, { ...context, cleaningHooks }) as Fields;
}

/** The data to store. `runs` have checked the rows that get it: a field is excluded only if it is in all of them. */
export function finish(model: Cleaner, cleaned: Fields, write: Write, runs: readonly Run[]): Fields {
  const { cleaning } = model;
  const patch = patchOf(model, cleaned, write);
  const excluded = [...(runs[0]?.excluded ?? [])].filter(([id]) => runs.every((run) => run.excluded?.has(id)));
  const kept = cleaning.withoutExcluded(
    patch,
    excluded.map(([, field]) => field),
  );
  return cleaning.programFor(write).finishBody(kept, cleaning.afterCheck(patch)) as Fields;
}

/** The admin panel sends a JSON attribute as text, which is parsed where transforms and `unknown` reach into it. */
export function withJsonParsed({ app, behavior, schema, views }: EntryModel, sent: Fields): Fields {
  if (!behavior.parsesJson) return sent;
  return walkComponents(schema, sent, app.components, ({ attributes }, data) =>
    Object.entries(attributes).reduce((changed, [key, attribute]) => {
      const text = attribute.type === 'json' ? own(data, key) : undefined;
      const value = typeof text === 'string' && views.hasChildren(attribute) ? toJson(text) : undefined;
      return typeof value === 'object' && value !== null ? withValue(changed, key, value) : changed;
    }, data),
  );
}
