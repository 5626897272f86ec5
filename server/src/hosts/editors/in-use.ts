/** Words the refusal of a change that protected entries would not survive, within what its writer may read. */
import type { Broken } from '../../content/protect';
import { attributeOf, isLocalized, type Schema } from '../../content/schema';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { writerIn, writerLocale, type Request } from '../../content/writer';
import type { Finding } from '../../engine/finding';
import { readInTime } from '../../engine/time-limit';
import { isIndex } from '../../language/field-path';
import { groupBy, own } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { displayNameOf, permissionsOf, readableBy } from './content-manager';
import type { RefusedEntry } from './contract';
import { MOST_LISTED, sentenceOf, Wording } from './wording';

export const MOST_ENTRIES = 20;

/** What a writer may read of one content type. */
interface Access {
  where: object;
  /** `path` is dotted, and has no indexes. */
  mayRead(path: string): boolean;
}

interface Authorizing {
  auth: { verify(auth: unknown, config: { scope: string[] }): Promise<void> };
}

/** An app's own policies may hide an entry from a user whose role can find its type, so users are told of none. */
async function accessOf(strapi: Strapi, request: Request | undefined, schema: Schema): Promise<Access | undefined> {
  if (!request) return { where: {}, mayRead: () => true };
  const { state } = request;
  const { kind } = writerIn(state);
  if (kind === 'admin') {
    const [where, { can }] = [await readableBy(strapi, state, schema.uid), permissionsOf(strapi, state, schema.uid)];
    return where && { where, mayRead: (path) => can.read(undefined, path) };
  }
  const auth = kind === 'token' && own(state, 'auth');
  const verify = async (): Promise<void> =>
    (strapi as Strapi & Authorizing).auth.verify(auth, { scope: [`${schema.uid}.find`] });
  const mayFind =
    auth &&
    (await verify().then(
      () => true,
      () => false,
    ));
  const isPrivate = (path: string): boolean =>
    own(attributeOf(schema, path.split('.')[0] as string), 'private') === true;
  return mayFind ? { where: {}, mayRead: (path) => !isPrivate(path) } : undefined;
}

/** A message can tell of the other fields that its rule has read. The right to a dynamic zone is one to all that is in it. */
function isReadable({ path, reads }: Finding, { mayRead }: Access): boolean {
  return [path, ...reads.values()].every((keys) =>
    keys.filter((key) => !isIndex(key)).some((_, level, all) => mayRead(all.slice(0, level + 1).join('.'))),
  );
}

interface Listed {
  entry: RefusedEntry;
  sentence: string;
}

async function listed(strapi: Strapi, validator: EntryValidator, broken: readonly Broken[]): Promise<Listed[]> {
  const { schema, program } = validator;
  const request = strapi.requestContext.get();
  const access = await accessOf(strapi, request, schema);
  if (!access) return [];
  const wording = await Wording.load(strapi, validator, request);
  const { mainField } = wording.names;
  const select = ['id', ...(mainField && access.mayRead(mainField) ? [mainField] : [])];
  const where = { $and: [access.where, { id: { $in: broken.map(({ write }) => write.stored?.id) } }] };
  const rows = await readInTime(program.setup, strapi.db.query(schema.uid).findMany({ select, where }));

  return broken.flatMap(({ write, errors: findings }) => {
    const row = rows.find(({ id }) => id === write.stored?.id);
    if (!row) return [];
    const [id, locale] = [write.ids[0] as string | number, isLocalized(schema) ? write.locale : undefined];
    const title = wording.names.titleOf(row, id);
    const errors = findings.filter((one) => isReadable(one, access)).map((one) => wording.problem(one));
    const name = `“${title}” (${[displayNameOf(schema), locale].filter(Boolean).join(', ')})`;
    const sentence = errors.length > 0 ? `${name} – ${wording.list(errors, sentenceOf)}` : `${name}.`;
    return { entry: { uid: schema.uid, id, locale, title, errors }, sentence };
  });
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
