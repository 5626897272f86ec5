/** Who makes a write, as far as the rules and their messages care. */
import type { RequestContext } from '../engine/context';
import type { Program } from '../engine/program';
import { PUBLIC, signedIn } from '../engine/writer';
import type { Writer } from '../language/contexts';
import { isObject, own } from '../language/values';
import { matchLocale } from '../messages/locales';
import type { Messages } from '../messages/messages';
import type { ContentType } from './setup/entry-model';
import type { Write } from './write';

export interface Request {
  state: object;
  headers: object;
}

/** How the plugin's admin code tells the language on screen from the browser's: `Accept-Language: fr-x-admin`. */
const ON_SCREEN = /^([\w-]{2,20})-x-admin$/;

const APP: Writer = Object.freeze({ kind: 'app', roles: Object.freeze([]) });

const strategyOf = (request: Pick<Request, 'state'> | undefined): unknown =>
  ['auth', 'strategy', 'name'].reduce<unknown>(own, request?.state);

export const isEditor = (request: Request | undefined): boolean => strategyOf(request) === 'admin';

/** Only Strapi's own ways to sign in count. Any other may put an account in `state.user` whose id is from another table. */
export function writerIn(state: object): Writer {
  const [strategy, user] = [String(strategyOf({ state })), own(state, 'user')];
  if (strategy === 'admin') return signedIn('admin', user);
  if (strategy === 'users-permissions') return isObject(user) ? signedIn('user', user) : PUBLIC;
  // The MCP server checks its token by itself.
  const isToken = /^(?:(?:content-)?api|admin)-token$/.test(strategy) || own(state, 'auditSource') === 'mcp';
  return isToken ? signedIn('token', { id: ['auth', 'credentials', 'id'].reduce<unknown>(own, state) }) : PUBLIC;
}

/**
 * The language of the messages. An administrator gets that of their interface, if there are messages in it. It need not
 * be among the `locales`, which are what the API offers its clients.
 */
export function writerLocale(request: Request | undefined, messages: Messages): string {
  if (!request || !isEditor(request)) return messages.choose({ headers: request?.headers });
  const { state, headers } = request;
  const onScreen = ON_SCREEN.exec(String(own(headers, 'accept-language')))?.[1];
  const language = onScreen ?? own(own(state, 'user'), 'preferedLanguage');
  if (typeof language !== 'string' || language === '') return messages.choose({ headers });
  return messages.has(language) || matchLocale(language, messages.locales) ? language : messages.defaultLocale;
}

/** What the rules are told of a write that is made in the current request, or outside any. */
export function writerContext(
  { app, schema, program }: ContentType & { program: Program },
  write: Write,
): RequestContext {
  const { store, messages } = program.setup;
  const request = app.requestContext.get();
  return {
    // An administrator is in `state.user` too, with an id from another table.
    user: strategyOf(request) === 'users-permissions' ? own(request?.state, 'user') : undefined,
    state: request?.state,
    writer: request ? undefined : APP,
    headers: request?.headers,
    locale: writerLocale(request, messages),
    contentLocale: write.locale,
    write: { model: store?.model(schema.uid)?.name ?? schema.uid, id: write.ids[0] },
  };
}
