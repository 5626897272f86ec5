/** Strapi's conditional fields, which the admin panel shows only while a condition on their siblings holds. */
import type { Attribute } from '.';

interface JsonLogic {
  apply(logic: object, data: unknown): unknown;
  uses_data(logic: object): unknown[];
}

const logic = (): JsonLogic => require('json-logic-js') as JsonLogic;

/** A condition that cannot be read hides nothing, so that its field stays required. */
export function isHidden({ conditions }: Pick<Attribute, 'conditions'>, siblings: unknown): boolean {
  try {
    return Boolean(conditions?.visible && !logic().apply(conditions.visible, siblings));
  } catch {
    return false;
  }
}

/** The siblings that decide whether it is shown. */
export const shownBy = ({ conditions }: Attribute): string[] =>
  conditions?.visible
    ? logic()
        .uses_data(conditions.visible)
        .map((path) => String(path).replace(/\..*/, ''))
    : [];
