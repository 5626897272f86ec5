/** Whether a request to a content type's `update` can be judged without reading the entry. */
import { asUpload } from '../../engine/upload';
import { checksOf, type Field, type Plan, type Shape } from '../../language/plan';
import { takesAbsent } from '../../language/rule';
import { own, type Fields } from '../../language/values';
import { heldIn, type Part } from '../merge/patch';
import type { EntryReader } from './reader';
import { isOperations } from '../merge/relation-input';
import { attributeOf, hasDrafts, holdsComponents, isLink, isLocalized } from '../schema';

/** The fields of a shape and of all its cases. */
export const fieldsOf = (shape: Shape | undefined): Field[] => [
  ...(shape?.fields ?? []),
  ...[...(shape?.variants?.cases.values() ?? [])].flatMap(fieldsOf),
];

export class RouteNeeds {
  /** The update may publish fields that were spared as a draft. */
  readonly judgesPublishing: boolean;
  /** The top-level keys that matter by their absence if the update turns out to create its entry. */
  private readonly wantedAtFirst: string[];

  constructor(
    private readonly reader: EntryReader,
    plan: Plan,
    private readonly partial: boolean,
  ) {
    const { schema, habits } = reader;
    const mayCreate = schema.kind === 'singleType' || (habits.documents && isLocalized(schema));
    const isWanted = ({ checks, transforms, shape }: Field): boolean =>
      [...checks, ...transforms].some(takesAbsent) || (shape !== undefined && isLocalized(schema));
    this.wantedAtFirst = mayCreate ? fieldsOf(plan.body.shape).flatMap((one) => (isWanted(one) ? one.key : [])) : [];
    this.judgesPublishing = hasDrafts(schema) && checksOf(plan).some(({ tier }) => tier === 'publish');
  }

  storedValues(data: Fields): boolean {
    const { schema, traits } = this.reader;
    const isSent = (key: string): boolean => own(data, key) !== undefined;
    const isKept = (key: string): boolean => !isSent(key) && attributeOf(schema, key) !== undefined;
    return (
      traits.isOpaque ||
      this.judgesPublishing ||
      this.wantedAtFirst.some(isKept) ||
      traits.groups.some((keys) => keys.some(isKept) && (!this.partial || keys.some(isSent))) ||
      this.buildsOnStored(this.reader.part(data))
    );
  }

  /** It has operations or an upload for a link that the rules name, or the id of a component that they name. */
  private buildsOnStored(part: Part): boolean {
    return Object.entries(part.sent).some(([key, sent]) => {
      const attribute = attributeOf(part.schema, key);
      if (!attribute || !this.reader.traits.names.has(key)) return false;
      if (isLink(attribute)) return isOperations(sent) || heldIn(sent).some(asUpload);
      return holdsComponents(attribute) && heldIn(sent).some((item) => own(item, 'id') !== undefined);
    });
  }
}
