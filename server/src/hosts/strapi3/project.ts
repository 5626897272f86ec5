import { OPTIONS_SPOT, readOptions, variantOf, type Options } from '../../engine/options';
import type { Store } from '../../engine/store';
import { readErrorFormat, type ErrorFormat } from '../../http/respond';
import { ConfigError } from '../../language/config-error';
import type { Plan } from '../../language/plan';
import { inside, Problems } from '../../language/problems';
import type { Typing } from '../../language/typing';
import { isObject } from '../../language/values';
import { strapi3Folders, type Folder } from '../../loader/folders';
import { openWorkspace } from '../../loader/validator-files';
import { strapi3Store } from '../../stores/strapi3';
import { passwordCheck } from '../strapi/password';
import type { Validators } from '../strapi/service';
import { PLUGIN, type Strapi3 } from './app';
import { writerIn } from './writer';

/** What the REST API of Strapi 3 reads from a query string, besides filters. */
const QUERY_KEYS = ['_limit', '_start', '_sort', '_where', '_or', '_q', '_publicationState', '_locale'];

interface Settings extends Options {
  errorFormat?: ErrorFormat;
}

/** An app's settings and validators. Throw its `problems` before using them. */
export interface Project extends Validators {
  errorFormat: ErrorFormat;
  folders: Folder[];
}

/** Throws a `ConfigError` if the settings are wrong. */
export function openProject(strapi: Strapi3): Project {
  const given = readSettings(strapi);
  const users = strapi.plugins['users-permissions'];
  const options = {
    ...given,
    store: given.store ?? strapi3Store(strapi),
    verifyPassword: given.verifyPassword ?? (users && passwordCheck(() => users.services?.user)),
  };
  const setup = readOptions(options, ['errorFormat'], strapi.log);
  setup.host = { strapi, writerIn };
  const errorFormat = readErrorFormat(options.errorFormat, 'classic');

  const problems = new Problems();
  const folders = strapi3Folders(strapi.dir);
  const workspace = openWorkspace(folders, setup, problems);
  for (const plan of workspace.plans.values()) refuseEnforce(plan, problems);
  if (strapi.config.installedPlugins.includes('validator')) {
    problems.keep({ file: 'package.json', message: 'Uninstall strapi-plugin-validator, which this plugin replaces.' });
  }
  const variant: Project['variant'] = (flags) => ({ ...variantOf(options, flags), hostQueryKeys: QUERY_KEYS });
  return { errorFormat, folders, workspace, problems, variant };
}

/** What the model that is named after an API says of the validators in it: the names of its attributes. */
export function attributesIn(api: string, store: Store | undefined): Typing[] {
  const keys = store?.model(api)?.columns;
  if (!keys) return [];
  const typing: Typing = {
    id: -1,
    isDigits: false,
    keys,
    handles: [],
    child: () => undefined,
    inCase: () => typing,
    implies: () => [],
  };
  return [typing];
}

/** Ignoring it would leave writes unchecked that the file says are checked. */
export function refuseEnforce({ enforce, spot }: Plan, problems: Problems): void {
  if (enforce !== undefined) problems.add(inside(spot, 'enforce'), '"enforce" needs Strapi 4 or 5.');
}

function readSettings(strapi: Strapi3): Settings {
  const refuse = (message: string): ConfigError => new ConfigError([{ file: OPTIONS_SPOT.origin.file, message }]);
  // The key of Strapi 4 and 5 would do nothing here.
  if (!strapi.plugins.validator && strapi.config.get(['plugins', 'validator']) !== undefined) {
    throw refuse(`On Strapi 3 the settings go under "${PLUGIN}" in config/plugins.js, not under "validator".`);
  }
  const settings = strapi.config.get(['plugins', PLUGIN]) ?? {};
  if (!isObject(settings)) throw refuse(`"${PLUGIN}" in config/plugins.js is an object of settings.`);
  return settings;
}
