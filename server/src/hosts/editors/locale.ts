/** What changes when the one who writes is an administrator. */
import { keepCause } from '../../engine/reword';
import type { RequestContext } from '../../engine/run';
import { own } from '../../language/values';
import { matchLocale } from '../../messages/locales';
import type { Messages } from '../../messages/messages';

interface Request {
  state: object;
  headers: object;
}

/** How the plugin's admin code tells the language on screen from the browser's: `Accept-Language: fr-x-admin`. */
const ON_SCREEN = /^([\w-]{2,20})-x-admin$/;

export const isEditor = (request: Request | undefined): request is Request =>
  ['auth', 'strategy', 'name'].reduce<unknown>(own, request?.state) === 'admin';

/**
 * The language of an administrator's interface, if there are messages in it. It need not be among the `locales`, which
 * are what the API offers its clients.
 */
export function editorLocale({ state, headers }: Request, messages: Messages): string {
  const onScreen = ON_SCREEN.exec(String(own(headers, 'accept-language')))?.[1];
  const language = onScreen ?? own(own(state, 'user'), 'preferedLanguage');
  if (typeof language !== 'string' || language === '') return messages.choose({ headers });
  return messages.has(language) || matchLocale(language, messages.locales) ? language : messages.defaultLocale;
}

export const editorContext = (request: Request | undefined, messages: Messages): RequestContext | undefined =>
  isEditor(request) ? { locale: editorLocale(request, messages), onError: keepCause } : undefined;
