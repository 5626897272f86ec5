/** Strapi 5 refuses a link to an entry that is gone, such as one that was deleted after it was picked. It names no field. */
import { defaultLocale } from '../../content/app';
import { names, readLinks } from '../../content/merge/link-input';
import { operationsOf } from '../../content/merge/relation-input';
import { LinkTargets } from '../../content/read/link-targets';
import { isLocalized, targetOf, type Attribute } from '../../content/schema';
import { walkComponents } from '../../content/schema/components';
import type { EntryValidator } from '../../content/setup/entry-validator';
import type { Finding } from '../../engine/finding';
import { own, type Fields } from '../../language/values';
import { errorOf } from './schema-errors';

export async function linkErrors(
  validator: EntryValidator,
  data: Fields,
  locale: string | undefined,
): Promise<Finding[]> {
  const { app, behavior, schema } = validator;
  const inputs: [keys: string[], Attribute, input: unknown][] = [];
  walkComponents(schema, data, app.components, ({ attributes }, fields, above) => {
    for (const [key, attribute] of Object.entries(attributes))
      if (own(fields, key) && targetOf(attribute)) inputs.push([[...above, key], attribute, own(fields, key)]);
  });

  const targets = new LinkTargets(app, behavior, () => undefined);
  const holder = { schema, behavior, locale: async () => (isLocalized(schema) && locale) || defaultLocale(app) };
  const errors: Finding[] = [];
  for (const [keys, attribute, input] of inputs) {
    const target = app.contentTypes[targetOf(attribute) as string];
    if (!target) continue;
    const { set = [], connect, disconnect } = operationsOf(input);
    const read = (items: unknown[]): ReturnType<typeof readLinks> => readLinks(items, attribute, () => target, holder);
    // A `documentId` is looked up even to be unlinked.
    const unlinked = (await read(disconnect)).filter(({ documentId }) => documentId !== undefined);
    const links = [...(await read([...set, ...connect])), ...unlinked];
    const keyOf = ({ documentId }: (typeof links)[number]): 'id' | 'documentId' => (documentId ? 'documentId' : 'id');
    for (const key of ['id', 'documentId'] as const) {
      const values = links.flatMap((link) => (keyOf(link) === key ? [link[key]] : []));
      await targets.load(target, key, values);
    }
    const isGone = links.some(
      (link) => !targets.find(target, keyOf(link), link[keyOf(link)]).some((row) => names(link, row)),
    );
    if (isGone) errors.push(errorOf(data, keys, 'exists'));
  }
  return errors;
}
