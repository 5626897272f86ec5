import { getFetchClient } from '@strapi/strapi/admin';
import { inLanguage } from '../language.js';
import { PLUGIN_ID } from '../plugin.js';

/** Milliseconds after which an answer is no longer waited for. */
const PATIENCE = 10_000;

/** Calls one of the plugin's routes, with POST if there is a `body`. A request that stalls fails. */
export async function ask<Answer>(path: string, body?: object, signal?: AbortSignal): Promise<Answer> {
  const asking = new AbortController();
  const abort = (): void => asking.abort();
  const timer = setTimeout(abort, PATIENCE);
  signal?.addEventListener('abort', abort);
  try {
    const [client, url, config] = [
      getFetchClient(),
      `/${PLUGIN_ID}/${path}`,
      { ...inLanguage(), signal: asking.signal },
    ];
    return (await (body ? client.post<Answer>(url, body, config) : client.get<Answer>(url, config))).data;
  } finally {
    clearTimeout(timer);
  }
}
