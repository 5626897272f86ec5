/** Works out the entry that a write leaves, as Strapi will. */
import type { Fields } from '../../language/values';
import { defaultLocale } from '../app';
import type { Targets } from '../read/link-targets';
import { loadLinked } from '../read/linked-rows';
import { isLocalized } from '../schema';
import type { ContentType, EntryModel } from '../setup/entry-model';
import type { Write } from '../write';
import { Changes } from './changes';
import { Entries } from './entry';
import { EntryHistory } from './history';
import { Links } from './links';
import { Patch } from './patch';
import type { Presentation } from './presentation';

export interface MergedEntry {
  write: Write;
  /** What the write sends, after its transforms. */
  data: Fields;
  entry: Fields;
  /** How the entry differs from the stored one. */
  changes: Changes;
  /** How it differs from the published version that the write replaces. */
  sincePublished?: Changes;
  /** The draft that the write stores as well, if publishing that drops some of its links. */
  draft?: Fields;
  history: EntryHistory;
  /** The keys whose values the write changes. Only a validator that `readsPrevious` has them. */
  changed: string[];
  /** The entry that this one takes the place of. */
  before(): Fields;
}

export interface Merging {
  targets: Targets;
  /** Gives what Strapi keeps of the data, where it drops the rest without a word. */
  admit?(data: Fields): Promise<Fields>;
}

/** The locale in which a write links. The default one is in the database, so it is asked for once, and only if needed. */
function localeOf({ app, schema }: ContentType, write: Write): () => Promise<string> {
  let known: Promise<string> | string | undefined = isLocalized(schema) ? write.locale : undefined;
  return async () => (known ??= defaultLocale(app));
}

type Merger = EntryModel & { presentation: Presentation };

/** What a custom transform is told of a write, which is not merged yet. */
export const historyBefore = (model: Merger, write: Write, targets: Targets): EntryHistory =>
  new EntryHistory(
    model,
    write,
    new Entries(model, model.presentation, new Links(model, write, targets, localeOf(model, write))),
  );

export async function merge(
  model: Merger,
  data: Fields,
  write: Write,
  { targets, admit }: Merging,
): Promise<MergedEntry> {
  const { app, schema, dependencies, presentation } = model;
  const admitted = admit ? await admit(data) : data;
  const written = { ...(write.effective?.(admitted) ?? admitted) };
  const locale = localeOf(model, write);
  // Strapi decides the locale, whatever the data says.
  if (isLocalized(schema) && dependencies.names.has('locale')) written.locale = await locale();
  const patch = new Patch(
    schema,
    written,
    write.stored,
    app.components,
    write.creates === 'locale' ? 'fills' : 'updates',
  );

  async function build(links: Links): Promise<[Fields, Entries]> {
    const entries = new Entries(model, presentation, links);
    const entry = await entries.after(patch);
    entries.addUploads(entry, write.uploads ?? {});
    for (const key of presentation.withheld(data, write)) delete entry[key];
    return [entry, entries];
  }

  if (model.reaches.links.size > 0) await loadLinked(model, targets, [write.stored, write.published], written);
  const links = new Links(model, write, targets, locale);
  const [entry, entries] = await build(links);
  const storesDraft = links.drops && !write.afterSave && Object.keys(admitted).length > 0;
  const comparesDraft = dependencies.readsPrevious && links.publishes;
  const [draft, drafted] =
    storesDraft || comparesDraft
      ? await build(new Links(model, { ...write, draft: true }, targets, locale))
      : [entry, entries];
  const told = dependencies.readsAnything && isLocalized(schema) ? { ...write, locale: await locale() } : write;
  const history = new EntryHistory(model, told, drafted, { draft, entry });
  return {
    write,
    data,
    entry,
    changes: new Changes(entry, entries.origins),
    sincePublished: write.live && new Changes(entry, entries.origins, entries.stored(schema, write.live)),
    draft: storesDraft ? draft : undefined,
    history,
    changed: dependencies.readsPrevious ? history.changedKeys({ ...(write.shared && write.stored), ...written }) : [],
    before: () => entries.stored(schema, write.live ?? write.stored),
  };
}
