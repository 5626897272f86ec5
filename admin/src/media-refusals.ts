/** The media library of Strapi 5.54 says only "An error occurred" when a selection or a folder cannot be deleted. */
import { useNotification, type StrapiApp } from '@strapi/strapi/admin';
import { useEffect } from 'react';
import { PLUGIN_ID } from './plugin.js';

/** As much of a rejected RTK Query mutation as is read. */
interface Action {
  type: string;
  meta?: { arg?: { endpointName?: string } };
  payload?: { message?: string; details?: { errors?: { validation?: string }[] } };
}

let tell: ((message: string) => void) | undefined;

const watchDeletes: StrapiApp['middlewares'][number] = () => () => (next) => (action: Action) => {
  const { meta, payload } = action;
  const isOurs = payload?.details?.errors?.[0]?.validation !== undefined;
  // The latest notification covers the others, so ours comes after Strapi's.
  if (meta?.arg?.endpointName === 'bulkDeleteItems' && isOurs) setTimeout(() => tell?.(String(payload.message)));
  return next(action);
};

function Refusals(): null {
  const { toggleNotification } = useNotification();
  useEffect(() => {
    tell = (message) => toggleNotification({ type: 'danger', message });
    return () => void (tell = undefined);
  }, [toggleNotification]);
  return null;
}

/** A component with such a name is on every page, as the media library's own upload dialog is. Older releases ignore it. */
export function sayMediaRefusals(app: Pick<StrapiApp, 'addMiddlewares' | 'addComponents'>): void {
  app.addMiddlewares([watchDeletes]);
  app.addComponents([{ name: `future-global::${PLUGIN_ID}-refusals`, Component: Refusals }]);
}
