/** The state of the Audit tab. It lives outside React, so that it outlasts a visit to an entry. */
import type { StrapiApp } from '@strapi/strapi/admin';
import { PLUGIN_ID } from '../plugin.js';
import { NO_FILTERS, type Filters } from './filters.js';
import type { Results } from './results.js';

export interface AuditState {
  /** The id of the administrator who has been told all this. */
  owner?: string | number;
  results?: Results;
  /** Aborts the audit that is under way. */
  running?: AbortController;
  filters: Filters;
  page: number;
  /** The keys of the entries that were opened from the list, and have not been checked since. */
  opened: string[];
}

const EMPTY: AuditState = { filters: NO_FILTERS, page: 0, opened: [] };
const STORAGE_KEY = `${PLUGIN_ID}:audit`;

let state = EMPTY;
const listeners = new Set<() => void>();

export const current = (): AuditState => state;

export function update(change: Partial<AuditState>): void {
  state = { ...state, ...change };
  listeners.forEach((listener) => listener());
}

export function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** A browser may forbid its storage, or have no room in it. The results then last until the page reloads. */
function inStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(window.sessionStorage);
  } catch {
    return undefined;
  }
}

function forget(): void {
  state.running?.abort();
  state = EMPTY;
  inStorage((storage) => storage.removeItem(STORAGE_KEY));
}

/** The state of this administrator: what they had before the page reloaded, and nothing of anyone else's. */
export function stateOf(owner: AuditState['owner']): AuditState {
  if (owner === undefined) return EMPTY;
  if (state.owner === owner) return state;
  const saved = inStorage((storage) => JSON.parse(storage.getItem(STORAGE_KEY) ?? '{}') as AuditState);
  forget();
  return (state = saved?.owner === owner ? saved : { ...EMPTY, owner });
}

function save(): void {
  if (!state.results) return;
  inStorage((storage) => {
    storage.removeItem(STORAGE_KEY);
    storage.setItem(STORAGE_KEY, JSON.stringify({ ...state, running: undefined }));
  });
}

const isSignedIn = (redux: unknown): boolean => Boolean((redux as { admin_app: { token?: string } }).admin_app.token);

/** A session that ran out while the page was closed ends with no sign-out, so a sign-in forgets too. */
const forgetAtSignOut: StrapiApp['middlewares'][number] = () => (store) => (next) => (action) => {
  const wasSignedIn = isSignedIn(store.getState());
  const result: unknown = next(action);
  if (isSignedIn(store.getState()) !== wasSignedIn) forget();
  return result;
};

/** Keeps the results through a reload of this browser tab, and only until its administrator signs out. */
export function keepAuditResults(app: Pick<StrapiApp, 'addMiddlewares'>): void {
  app.addMiddlewares([forgetAtSignOut]);
  window.addEventListener('pagehide', save);
}
