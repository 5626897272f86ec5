/** Follows how the admin panel's writes end, on any page. */
import type { StrapiApp } from '@strapi/strapi/admin';
import type { RefusedEntry } from '../contract.js';
import { PLUGIN_ID } from '../plugin.js';
import { Notices, notify, notifyInUse } from './notices.js';
import { revise } from './revision.js';
import { showRefused } from './selection.js';
import { loadSetup } from './setup.js';
import { ownMessages } from './use-live-errors.js';

export interface ApiError {
  name?: string;
  message?: string;
  /** Only the plugin's errors have a `validation`. */
  details?: { errors?: { validation?: string; message: string }[]; entries?: RefusedEntry[]; more?: boolean };
}

/** As much of an RTK Query action as is read. */
interface Action {
  type: string;
  meta?: { arg?: { endpointName?: string } };
  payload?: ApiError;
}

async function onRefusal({ message = '', details }: ApiError, endpoint: string | undefined): Promise<void> {
  const { errors = [], entries = [], more = false } = details ?? {};
  const validation = errors[0]?.validation;
  if (validation === undefined) return;
  errors.forEach((error) => ownMessages.add(error.message));
  const phrases = validation === 'protect' && entries.length > 0 && (await loadSetup())?.phrases;
  if (phrases) notifyInUse(phrases, entries, more);
  else if (entries.length > 0) showRefused(entries);
  // The media library of Strapi 5.54 says only "An error occurred" when a selection or a folder cannot be deleted.
  else if (endpoint === 'bulkDeleteItems') notify({ type: 'danger', message });
}

const watch: StrapiApp['middlewares'][number] = () => () => (next) => (action: Action) => {
  const { type, meta, payload } = action;
  if (type.endsWith('/executeMutation/fulfilled')) revise();
  if (type.endsWith('/executeMutation/rejected') && payload) void onRefusal(payload, meta?.arg?.endpointName);
  return next(action);
};

export function watchOutcomes(app: Pick<StrapiApp, 'addMiddlewares' | 'addComponents'>): void {
  app.addMiddlewares([watch]);
  window.addEventListener('focus', revise);
  // A component with such a name is on every page, as the media library's own upload dialog is. Older releases ignore it.
  app.addComponents([{ name: `future-global::${PLUGIN_ID}-notices`, Component: Notices }]);
}
