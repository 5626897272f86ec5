/** Random calls to a world, and the one function that makes them on Strapi 4 and 5. */
import { join } from 'path';
import { SAMPLES } from '../../../support/uploads';
import { uidOf } from '../schema';

export const IMAGE = { path: join(SAMPLES, 'image.png'), name: 'image.png', type: 'image/png' };
const PDF = { path: join(SAMPLES, 'document.pdf'), name: 'document.pdf', type: 'application/pdf' };

/** Runs in the app. Gives the `result`, or the `error`. */
export async function perform(strapi, { uid, action, entry, locale, publishes, data, file, isUnchecked }) {
  const upload = strapi.plugin('upload').service('upload');
  const size = file && require('fs').statSync(file.path).size;
  const sent = file && { ...file, size, filepath: file.path, originalFilename: file.name, mimetype: file.type };
  const onFiles = {
    upload: () => upload.upload({ data, files: sent }).then(([stored]) => stored),
    replace: () => upload.replace(entry.id, { data: {}, file: sent }),
    describe: () => upload.updateFileInfo(entry.id, data),
    remove: () => upload.remove(entry),
  };
  const params = { documentId: entry?.documentId, locale, data, ...(publishes && { status: 'published' }) };
  const onStrapi5 = () => strapi.documents(uid)[action](params);
  function onStrapi4() {
    const stamp = action === 'unpublish' ? null : publishes || action === 'publish' ? new Date() : undefined;
    const populate = strapi.contentType(uid).attributes.localizations ? ['localizations'] : undefined;
    const params = { data: { ...data, ...(stamp !== undefined && { publishedAt: stamp }) }, populate };
    if (action === 'create') return strapi.entityService.create(uid, { ...params, data: { ...params.data, locale } });
    return strapi.entityService[['clone', 'delete'].includes(action) ? action : 'update'](uid, entry.id, params);
  }
  const call = onFiles[action] ?? (strapi.documents ? onStrapi5 : onStrapi4);
  try {
    return {
      result: await (isUnchecked ? strapi.plugin('validator').service('validator').withoutValidation(call) : call()),
    };
  } catch ({ name, message, details }) {
    return { error: { name, message, details } };
  }
}

/** One of the forms in which a write names entries of `rows`, for a list or for one. */
function linkInput({ pick, chance }, rows, isList) {
  const item = () => {
    const { id, documentId } = pick(rows);
    return documentId ?? (chance(0.5) ? id : { id });
  };
  const some = () => [
    ...new Map(Array.from({ length: isList ? 2 : 1 }, item).map((one) => [one.id ?? one, one])).values(),
  ];
  if (rows.length === 0) return undefined;
  return pick([
    () => ({ connect: [item()] }),
    () => ({ connect: [item()] }),
    () => ({ disconnect: some() }),
    () => ({ connect: [], disconnect: [] }),
    () => ({ set: some() }),
    () => (isList ? some() : item()),
    () => (isList ? [] : null),
  ])();
}

function dataOf(random, isHolder, stored, locale) {
  const { pick, below } = random;
  const inLocale = (rows) => rows.filter((row) => !row.locale || row.locale === (locale ?? 'en'));
  const link = (rows, isList) => () => linkInput(random, inLocale(rows), isList);
  const { holders, targets } = stored;
  const makers = isHolder
    ? {
        ...{ code: () => below(7), guests: () => below(4), title: () => `title ${below(100)}` },
        ...{ lead: link(targets, false), parts: link(targets, true), author: link(targets, false) },
        ...{ children: link(holders, true), parent: link(holders, false), related: link(holders, true) },
      }
    : {
        ...{ active: () => pick([true, false]), capacity: () => below(7), name: () => `name ${below(100)}` },
        ...{ works: link(holders, true), tagged: link(holders, true) },
        ...{ leads: link(holders, false), whole: link(holders, false) },
      };
  const keys = Array.from({ length: 1 + below(2) }, () => pick(Object.keys(makers)));
  return Object.fromEntries(keys.map((key) => [key, makers[key]()]));
}

function fileCall({ pick }, { holder, letter }, { holders, files }) {
  const action =
    files.length > 0 && holders.length > 0 ? pick(['upload', 'upload', 'replace', 'describe', 'remove']) : 'upload';
  if (action !== 'upload') {
    const file = action === 'replace' ? pick([IMAGE, PDF]) : undefined;
    return { action, entry: pick(files), file, data: { alternativeText: pick(['', 'Other']) } };
  }
  const row = pick(holders);
  const places = [
    ...['cover', 'photos'].map((field) => ({ ref: uidOf(holder.name), refId: row?.id, field })),
    ...(row?.zone ?? []).map(({ id }) => ({ ref: `parts.quote-${letter}`, refId: String(id), field: 'image' })),
  ];
  return {
    action,
    file: pick([IMAGE, PDF]),
    data: { ...pick(places), fileInfo: { alternativeText: pick([null, 'New']) } },
  };
}

export function callOf(version, random, world, stored) {
  const { pick, chance } = random;
  if (chance(0.15)) return fileCall(random, world, stored);
  const isHolder = chance(0.35);
  const [type, rows] = isHolder ? [world.holder, stored.holders] : [world.target, stored.targets];
  const entry = pick(rows);
  const ofDrafts = type.drafts ? ['publish', 'publish', 'unpublish', ...(version === 4 ? [] : ['discardDraft'])] : [];
  const action = entry ? pick([...Array(6).fill('update'), 'create', 'clone', 'delete', ...ofDrafts]) : 'create';
  const hasData = ['create', 'update', 'clone'].includes(action);
  const mayBeAll = type.localized && !hasData && version !== 4 && chance(0.2);
  const locale = mayBeAll ? '*' : (type.localized && entry?.locale) || undefined;
  return {
    ...{ uid: uidOf(type.name), action, locale, isHolder },
    entry: action === 'create' ? undefined : { id: entry.id, documentId: entry.documentId, locale: entry.locale },
    publishes: type.drafts && ['create', 'update'].includes(action) && chance(0.6),
    data: hasData ? dataOf(random, isHolder, stored, locale) : undefined,
  };
}
