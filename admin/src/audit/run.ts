/** Runs the audit a slice at a time, so that no request is long. */
import { getFetchClient } from '@strapi/strapi/admin';
import type { AuditedType, AuditSlice } from '../contract.js';
import { inLanguage } from '../language.js';
import { PLUGIN_ID } from '../plugin.js';
import { isUnfinished, keyOf, SEVERITIES, type Item, type Results, type TypeProgress } from './results.js';
import { current, update } from './store.js';

async function get<Data>(path: string[], params: object, signal?: AbortSignal): Promise<Data> {
  const address = `/${PLUGIN_ID}/${['audit', ...path].map(encodeURIComponent).join('/')}`;
  const { data } = await getFetchClient().get<Data>(address, { ...inLanguage(), params, signal });
  // Strapi's client gives empty data for an answer that is no JSON, such as a proxy's page, which would pass for a clean one.
  if (signal?.aborted || !(path.length === 0 ? Array.isArray(data) : 'checked' in Object(data)))
    throw new Error('The server’s answer could not be read.');
  return data;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Changes the results of the audit that started then, unless another audit or a sign-out has put an end to them. */
function change(startedAt: number, revise: (results: Results) => Partial<Results>): void {
  const { results } = current();
  if (results?.startedAt === startedAt) update({ results: { ...results, ...revise(results) } });
}

async function auditType(startedAt: number, start: TypeProgress, signal: AbortSignal): Promise<void> {
  let type = start;
  function advance(progress: Partial<TypeProgress>, found: Item[] = []): void {
    type = { ...type, ...progress };
    change(startedAt, ({ types, items }) => ({
      types: types?.map((one) => (one.uid === type.uid ? type : one)),
      items: items.concat(found),
    }));
  }
  try {
    advance({ failure: undefined });
    while (isUnfinished(type)) {
      const { checked, entries, next } = await get<AuditSlice>([type.uid], { after: type.after }, signal);
      const found = entries.map((entry) => ({ ...entry, uid: type.uid, rank: entry.severity }));
      advance({ checked: type.checked + checked, after: next }, found);
    }
  } catch (error) {
    if (!signal.aborted) advance({ failure: messageOf(error) });
  }
}

/** Checks what has not been checked yet. A type that fails does not keep the others from their turn. */
export async function resume(): Promise<void> {
  const { results } = current();
  if (!results || current().running) return;
  const { startedAt } = results;
  const running = new AbortController();
  const { signal } = running;
  update({ running });
  try {
    const types =
      results.types ?? (await get<AuditedType[]>([], {}, signal)).map((type) => ({ ...type, checked: 0, after: 0 }));
    change(startedAt, () => ({ types, failure: undefined }));
    for (const type of types.filter(isUnfinished)) if (!signal.aborted) await auditType(startedAt, type, signal);
  } catch (error) {
    if (!signal.aborted) change(startedAt, () => ({ failure: messageOf(error) }));
  }
  if (current().running === running) update({ running: undefined });
}

export function start(): void {
  if (current().running) return;
  update({ results: { startedAt: Date.now(), items: [] }, page: 0, opened: [] });
  void resume();
}

export function stop(): void {
  current().running?.abort();
  update({ running: undefined });
}

/** Checks one entry again. Rejects if the server gives no verdict. */
export async function recheck(item: Item): Promise<void> {
  const { uid, documentId, locale } = item;
  const startedAt = current().results?.startedAt ?? 0;
  const { checked, entries } = await get<AuditSlice>([uid, documentId], locale ? { locale } : {});
  const [entry] = entries;
  const revised = (old: Item): Item => ({
    ...old,
    ...entry,
    rank: SEVERITIES.find((one) => one === old.rank || one === entry?.severity) ?? old.rank,
    recheck: { at: Date.now(), outcome: entry ? 'faulty' : checked > 0 ? 'fixed' : 'gone' },
  });
  change(startedAt, ({ items }) => ({ items: items.map((one) => (keyOf(one) === keyOf(item) ? revised(one) : one)) }));
}
