/** How much of the stored entry a request to a content type's `update` needs. Most need none, and cost no query. */
import { asUpload } from '../../engine/upload';
import { checksOf, type Field, type Plan } from '../../language/plan';
import { takesAbsent } from '../../language/rule';
import { own, type Fields } from '../../language/values';
import { isOperations } from '../merge/relation-input';
import { attributeOf, hasDrafts, holdsComponents, isColumn, isLink, isLocalized, type Schema } from '../schema';
import { heldIn } from '../schema/components';
import { fieldsOf } from '../setup/dependencies';
import type { EntryModel } from '../setup/entry-model';
import type { Extent } from './rows';

export type Need = Extent['judges'] | 'nothing';

/** Whether the verdict on some request can rest on values that another may change meanwhile. */
export function restsOnStored({ schema, dependencies }: EntryModel, plan: Plan): boolean {
  const isBuiltUp = (key: string): boolean => [attributeOf(schema, key)].some((one) => one && !isColumn(one));
  return (
    dependencies.readsAnything ||
    dependencies.readsPrevious ||
    dependencies.groups.length > 0 ||
    [...dependencies.names].some(isBuiltUp) ||
    judgesPublishing(schema, plan)
  );
}

/** The update may publish fields that were spared as a draft. */
const judgesPublishing = (schema: Schema, plan: Plan): boolean =>
  hasDrafts(schema) && checksOf(plan).some(({ tier }) => tier === 'publish');

/** `partial` says that the top-level fields may be left out. */
export function routeNeeds(model: EntryModel, plan: Plan, partial: boolean): (data: Fields) => Need {
  const { schema, behavior, dependencies } = model;
  if (judgesPublishing(schema, plan)) return () => 'all';

  const mayCreate = schema.kind === 'singleType' || (behavior.documents && isLocalized(schema));
  const mattersIfAbsent = ({ checks, transforms, shape }: Field): boolean =>
    [...checks, ...transforms].some(takesAbsent) || (shape !== undefined && isLocalized(schema));
  const neededToCreate = mayCreate ? fieldsOf(plan.body.shape).filter(mattersIfAbsent) : [];

  /** It has operations or an upload for a link that the rules name, or the id of a component that they name. */
  function buildsOnStored([key, sent]: [string, unknown]): boolean {
    const attribute = attributeOf(schema, key);
    if (!attribute || !dependencies.names.has(key)) return false;
    if (isLink(attribute)) return isOperations(sent) || heldIn(sent).some(asUpload);
    return holdsComponents(attribute) && heldIn(sent).some((item) => own(item, 'id') !== undefined);
  }

  return (data) => {
    const isSent = (key: string): boolean => own(data, key) !== undefined;
    const isKept = (key: string): boolean => !isSent(key) && attributeOf(schema, key) !== undefined;
    const needsStored =
      dependencies.readsAnything ||
      dependencies.readsPrevious ||
      neededToCreate.some(({ key }) => isKept(key)) ||
      dependencies.groups.some((keys) => keys.some(isKept) && (!partial || keys.some(isSent))) ||
      Object.entries(data).some(buildsOnStored);
    return needsStored ? 'changed' : 'nothing';
  };
}
