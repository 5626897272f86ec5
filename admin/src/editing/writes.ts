/** Adjusts the requests with which the Content Manager writes, in the edit view, the preview and the relation modal. */
import { adminApi } from '@strapi/strapi/admin';
import { inLanguage } from '../language.js';
import { attempts } from './attempts.js';
import { isLinking, noteCreation, sayNotLinked } from './linking.js';
import type { ApiError } from './outcomes.js';

/** The body of an answer. It has an `error` only if that was not to be thrown. */
interface Answer {
  error?: ApiError;
}

/** As much of an RTK Query mutation as we change. */
interface Mutation {
  query(arg: unknown): { config?: { headers?: object; validateStatus?(status: number): boolean } };
  onQueryStarted?(arg: { documentId?: string }, api: { queryFulfilled: Promise<{ data?: Answer }> }): Promise<unknown>;
  invalidatesTags?: unknown;
  transformErrorResponse?(error: ApiError): ApiError;
}

/**
 * Saving puts the form's values in the cache at once, and takes them out again if the save fails. The form follows the
 * cache, so that erases the edits. Here they enter the cache only once the server has them.
 */
function cacheOnceSaved(save: Mutation): void {
  const cache = save.onQueryStarted;
  // The failure of the save is the Content Manager's to report. A single type's first save has nothing to patch.
  save.onQueryStarted = (arg, api) =>
    api.queryFulfilled
      .then(({ data }) => (data?.error ? sayNotLinked(data.error) : cache?.(arg, api)))
      .catch(() => undefined);
}

/** After any error but a `ValidationError`, such as a 503 or a lost connection, the edit view resets its form. */
function keepFormOnAnyError(save: Mutation): void {
  save.transformErrorResponse = (error) =>
    error.name === 'ValidationError' ? error : { ...error, name: 'ValidationError', details: {} };
}

/**
 * A refusal changes nothing, so nothing need be read again. While it reads, the edit view drops the form of an entry
 * that is not stored yet, and Strapi 5.20's list closes its dialog.
 */
function rereadOnceSaved(write: Mutation): void {
  const tagsOf = write.invalidatesTags;
  if (typeof tagsOf !== 'function') return;
  write.invalidatesTags = (result: Answer | undefined, error: unknown, ...rest: unknown[]) =>
    error || result?.error ? [] : tagsOf(result, error, ...rest);
}

function sendLanguage(write: Mutation): void {
  const { query } = write;
  write.query = (arg) => {
    attempts.end();
    const request = query(arg);
    return {
      ...request,
      config: { ...request.config, headers: { ...request.config?.headers, ...inLanguage().headers } },
    };
  };
}

function noteNewEntry(write: Mutation): void {
  const { onQueryStarted } = write;
  write.onQueryStarted = async (arg, api) => {
    if (!arg.documentId) api.queryFulfilled.then(noteCreation, () => undefined);
    return onQueryStarted?.(arg, api);
  };
}

function letLinkingFail(save: Mutation): void {
  const { query } = save;
  save.query = (arg) => {
    const request = query(arg);
    // A session that has ended is still Strapi's to renew.
    const validateStatus = (status: number): boolean => status !== 401;
    return isLinking() ? { ...request, config: { ...request.config, validateStatus } } : request;
  };
}

const CHANGES: Record<string, ((mutation: Mutation) => void)[]> = {
  updateDocument: [sendLanguage, letLinkingFail, cacheOnceSaved, rereadOnceSaved, keepFormOnAnyError],
  createDocument: [sendLanguage, noteNewEntry],
  cloneDocument: [sendLanguage],
  autoCloneDocument: [sendLanguage],
  publishDocument: [sendLanguage, rereadOnceSaved, noteNewEntry],
  publishManyDocuments: [sendLanguage, rereadOnceSaved],
  deleteDocument: [sendLanguage, rereadOnceSaved],
  deleteManyDocuments: [sendLanguage, rereadOnceSaved],
  unpublishDocument: [sendLanguage, rereadOnceSaved],
  unpublishManyDocuments: [sendLanguage, rereadOnceSaved],
};

export function adjustWrites(): void {
  const endpoints = Object.entries(CHANGES).map(([name, changes]) => [
    name,
    (mutation?: Mutation) => {
      // The names are not a documented API, and a Strapi that changes one must still start.
      if (mutation) changes.forEach((change) => change(mutation));
      else console.warn(`[validator] The Content Manager has no "${name}". A refused write may lose its edits.`);
    },
  ]);
  adminApi.enhanceEndpoints({ endpoints: Object.fromEntries(endpoints) });
}
