/** Words the refusal of a change that protected entries would not survive, within what its writer may read. */
import type { Broken } from '../../content/protect';
import { isLocalized } from '../../content/schema';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { writerIn, writerLocale } from '../../content/writer';
import { groupBy } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { displayNameOf, isSingleType } from './content-manager';
import type { RefusedEntry } from './contract';
import { Reader } from './reader';
import { RESTRICTED } from './screen';
import { MOST_LISTED, sentenceOf } from './wording';

export const MOST_ENTRIES = 20;

interface Listed {
  entry: RefusedEntry;
  sentence: string;
}

async function listed(strapi: Strapi, validator: EntryValidator, broken: readonly Broken[]): Promise<Listed[]> {
  const { schema } = validator;
  const reader = await Reader.open(strapi, validator, strapi.requestContext.get());
  const readable = await reader.entries({ id: { $in: broken.map(({ write }) => write.stored?.id) } });
  const all: Listed[] = [];
  for (const { write, errors: findings } of broken) {
    const found = readable.find(({ row }) => row.id === write.stored?.id);
    if (!found) continue;
    const [id, locale] = [write.ids[0] as string | number, isLocalized(schema) ? write.locale : undefined];
    const { title } = found;
    // The entry's name says already that something in it stands in the way.
    const errors = (await found.tell(findings)).filter(({ validation }) => validation !== RESTRICTED);
    const name = `“${title}” (${[displayNameOf(schema), locale].filter(Boolean).join(', ')})`;
    const sentence = errors.length > 0 ? `${name} – ${reader.wording.list(errors, sentenceOf)}` : `${name}.`;
    const entry = { uid: schema.uid, id, locale, title, errors, ...(isSingleType(schema) && { single: true }) };
    all.push({ entry, sentence });
  }
  return all;
}

/** `broken` has one entry more than is listed, if there are that many. */
export async function inUse(strapi: Strapi, broken: readonly Broken[]): Promise<{ message: string; details: object }> {
  const { messages } = (broken[0] as Broken).validator.program.setup;
  const phrases = messages.phrases(writerLocale(strapi.requestContext.get(), messages));
  const all: Listed[] = [];
  for (const [validator, some] of groupBy(broken.slice(0, MOST_ENTRIES), (one) => one.validator))
    all.push(...(await listed(strapi, validator, some)));

  const request = strapi.requestContext.get();
  const isTold = !request || ['admin', 'token'].includes(writerIn(request.state).kind);
  const details = isTold ? { entries: all.map(({ entry }) => entry), more: all.length < broken.length } : {};
  const named = all.slice(0, MOST_LISTED).map(({ sentence }) => sentence);
  const rest = named.length < broken.length ? [phrases.others] : [];
  return {
    message: [phrases.inUse, ...(named.length > 0 ? [phrases.wouldBreak, ...named, ...rest] : [])].join(' '),
    details,
  };
}
