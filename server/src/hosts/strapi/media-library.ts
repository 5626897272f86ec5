/**
 * Stands in front of the upload plugin's service, through which every route and resolver adds a file, replaces one or
 * changes its details. It talks to the provider before the database, so a lifecycle hook would be too late.
 */
import { AsyncLocalStorage } from 'async_hooks';
import type { Change, Writing } from '../../content/protect/change';
import { rowWriting } from '../../content/protect/row-changes';
import { EntityWrites } from '../../content/read/entity-writes';
import { MEDIA } from '../../content/schema';
import { FILE_DETAILS } from '../../content/schema/media';
import { heldIn } from '../../content/schema/components';
import type { Write } from '../../content/write';
import { isObject, own, type Fields } from '../../language/values';
import { bearOn, type Checkpoint, type Guards } from './checkpoint';
import { isExempt } from './exemption';
import type { Gate, Gates } from './gate';
import { attachmentOf, columnsOf, incoming, withStreamed, type IncomingFile } from './media-files';
import type { Protections } from './protections';
import { reasonOf } from './refused';
import type { Strapi } from './types';

interface UploadService {
  upload(input: { data?: Fields; files: unknown }, options?: unknown): Promise<unknown>;
  replace(id: unknown, input: { data?: Fields; file: unknown }, options?: unknown): Promise<unknown>;
  updateFileInfo(id: unknown, details: Fields, options?: unknown): Promise<unknown>;
  /** These two are Strapi 4's. */
  uploadToEntity?(entry: Fields, files: unknown): Promise<unknown>;
  uploadFileAndPersist?(row: Fields, options?: unknown): Promise<unknown>;
}

/** A new file, or with an `id` a change to a stored one. */
interface Arrival {
  id?: unknown;
  file?: IncomingFile;
  details: Fields;
}

/** What has been judged of the call that Strapi 4's service is in, which goes on to call others that we guard. */
interface Admitted {
  id?: unknown;
  rules: boolean;
}

const admitted = new AsyncLocalStorage<Admitted>();

export const isAdmittedFile = (uid: string, id: unknown): boolean =>
  uid === MEDIA && id !== undefined && admitted.getStore()?.id === id;

const detailsIn = (info: unknown, isKept = (value: unknown) => value !== undefined): Fields =>
  Object.fromEntries(FILE_DETAILS.map((key) => [key, own(info, key)]).filter(([, value]) => isKept(value)));

/** Strapi names a file as it was uploaded, unless it is told otherwise. */
const arrivalOf = (file: IncomingFile, info?: unknown, id?: unknown): Arrival => ({
  id,
  file,
  details: { ...detailsIn(info), name: own(info, 'name') || file.originalname },
});

/** Several files get one answer, in which each message says which file it is about. */
function joined(refusals: readonly [Error, Arrival][], isAlone: boolean): Error {
  const [[first]] = refusals as [[Error, Arrival]];
  const errorsOf = (error: Error): Fields[] => own(own(error, 'details'), 'errors') as Fields[];
  if (isAlone) return first;
  const errors = refusals.flatMap(([error, { details }]) =>
    errorsOf(error).map((one) => ({ ...one, message: `${String(details.name)}: ${String(one.message)}` })),
  );
  return Object.assign(first, { message: errors.map(({ message }) => message).join('; '), details: { errors } });
}

/** Calls `proceed` with the cleaned details of each file, if all of them pass. Their claims last until it returns. */
function passRules<T>(
  gate: Gate | undefined,
  all: readonly Arrival[],
  proceed: (cleaned: Arrival[]) => Promise<T>,
): Promise<T> {
  if (!gate) return proceed([...all]);
  const refusals: [Error, Arrival][] = [];
  const from = async (index: number, cleaned: Arrival[]): Promise<T> => {
    const arrival = all[index];
    if (!arrival) return refusals.length > 0 ? Promise.reject(joined(refusals, all.length === 1)) : proceed(cleaned);
    const { id, file, details } = arrival;
    const data = { ...details, ...(file && { file }) };
    const writes = new EntityWrites(gate.validator, data);
    const read = (): Promise<Write[]> => (id === undefined ? writes.create() : writes.update({ id }));
    let hasPassed = false;
    const next = (kept: Fields | undefined): Promise<T> => {
      hasPassed = true;
      return from(index + 1, [...cleaned, { ...arrival, details: detailsIn(kept) }]);
    };
    return gate.pass({ data, read, ids: id === undefined ? [] : [Number(id)] }, next).catch((error: Error) => {
      if (hasPassed || !reasonOf(error)) throw error;
      refusals.push([error, arrival]);
      return from(index + 1, cleaned);
    });
  };
  return from(0, []);
}

/** Throws unless these uploads would pass the validator of the media library. */
export const admitFiles = (gates: Gates, files: readonly unknown[]): Promise<void> =>
  passRules(
    gates.get(MEDIA),
    files.map((file) => arrivalOf(incoming(file))),
    async () => undefined,
  );

/** Calls `proceed` unless a protected entry would be invalid with these files. */
async function passLinks<T>(
  protections: Protections,
  all: readonly Arrival[],
  attachesTo: Writing['attachesTo'],
  proceed: () => Promise<T>,
): Promise<T> {
  const type = protections.typeOf(MEDIA);
  const bearing = all.filter(({ id }) => id !== undefined || attachesTo);
  if (!type || bearing.length === 0) return proceed();
  const readings: [Change[], Change[]] = [[], []];
  for (const { id, file, details } of bearing) {
    const action = id === undefined ? 'create' : 'update';
    for (const [index, columns] of (file ? await columnsOf(file, action === 'update') : [{}]).entries())
      readings[index]?.push({
        ...rowWriting(type, { action, ids: [id], data: { ...details, ...columns } }),
        attachesTo,
      });
  }
  const [asStored, byContent] = readings;
  return protections.pass(asStored, () => protections.admit(byContent).then(proceed));
}

/** Without `details`, the call goes on as it was made. */
type Store = (details?: Fields[]) => Promise<unknown>;

function judge({ gates, protections }: Guards, all: Arrival[], metas: unknown, proceed: Store): Promise<unknown> {
  const store = (kept: readonly Arrival[]): Promise<unknown> =>
    admitted.run({ id: all[0]?.id, rules: true }, () =>
      proceed(kept.map(({ details }) => details)),
    ) as Promise<unknown>;
  if (isExempt()) return store(all);
  return passRules(gates.get(MEDIA), all, (kept) =>
    passLinks(protections, kept, attachmentOf(metas), () => store(kept)),
  );
}

export function guardMediaLibrary(strapi: Strapi, checkpoint: Checkpoint): void {
  const service = strapi.plugins.upload?.service('upload') as UploadService | undefined;
  if (!service || !checkpoint.watches(MEDIA)) return;
  const original = { ...service };

  const check = (
    action: 'create' | 'update',
    proceed: Store,
    guard: (guards: Guards, store: Store) => Promise<unknown>,
  ): Promise<unknown> =>
    checkpoint.pass({ uid: MEDIA, action, includesFiles: true }, proceed, (guards, store) =>
      bearOn(guards, MEDIA) ? guard(guards, store) : store(),
    );

  const pass = (all: Arrival[], metas: unknown, proceed: Store): Promise<unknown> =>
    check(all[0]?.id === undefined ? 'create' : 'update', proceed, (guards, store) => judge(guards, all, metas, store));

  const withDetails = (info: unknown, details: Fields | undefined): Fields => ({
    ...(isObject(info) && info),
    ...details,
  });

  service.upload = ({ data, files }, options) => {
    const infos = Array.isArray(data?.fileInfo) ? (data.fileInfo as unknown[]) : [data?.fileInfo];
    const all = heldIn(files).map((file, index) => arrivalOf(incoming(file), infos[index]));
    return pass(all, data, (details) => {
      if (!details) return original.upload.call(service, { data, files }, options);
      const list = details.map((one, index) => withDetails(infos[index], one));
      // An extension of the service gets the details in the form in which they were sent.
      const fileInfo = Array.isArray(data?.fileInfo) || list.length > 1 ? list : list[0];
      return original.upload.call(service, { data: { ...data, fileInfo }, files }, options);
    });
  };

  service.replace = (id, { data, file }, options) =>
    pass([arrivalOf(incoming(file), data?.fileInfo, id)], undefined, (details) => {
      const cleaned = details ? { ...data, fileInfo: withDetails(data?.fileInfo, details[0]) } : data;
      return original.replace.call(service, id, { data: cleaned, file }, options);
    });

  // Here Strapi takes `null` for no change, so text that a transform has made blank is sent as `""`.
  service.updateFileInfo = (id, info, options) =>
    pass([{ id, details: detailsIn(info, (value) => value !== undefined && value !== null) }], undefined, (details) => {
      if (!details) return original.updateFileInfo.call(service, id, info, options);
      const texts = Object.entries(details[0] ?? {}).map(([key, value]) => [key, value ?? '']);
      return original.updateFileInfo.call(service, id, withDetails(info, Object.fromEntries(texts)), options);
    });

  const { uploadToEntity, uploadFileAndPersist } = original;
  if (!uploadToEntity || !uploadFileAndPersist) return;

  // Its files have no details yet. They get those, and their transforms, one by one in `uploadFileAndPersist`.
  service.uploadToEntity = (entry, files) =>
    pass(
      heldIn(files).map((file) => arrivalOf(incoming(file))),
      { ref: entry.model, refId: entry.id, field: entry.field },
      () => admitted.run({ rules: false }, () => uploadToEntity.call(service, entry, files)) as Promise<unknown>,
    );

  service.uploadFileAndPersist = (row, options) => {
    const outer = admitted.getStore();
    const persist = ([details]: Fields[] = []): Promise<unknown> =>
      uploadFileAndPersist.call(service, Object.assign(row, details), options);
    if (outer?.rules || isExempt()) return persist([]);
    const [link] = outer ? [] : heldIn(row.related);
    const metas = { ref: own(link, '__type'), refId: own(link, 'id'), field: own(own(link, '__pivot'), 'field') };
    return check('create', persist, (guards, store) =>
      guards.gates.has(MEDIA) || link
        ? withStreamed(row, (file) => judge(guards, [arrivalOf(file, row)], metas, store))
        : store(),
    );
  };
}
