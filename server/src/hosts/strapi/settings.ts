import { readOptions, variantOf, type Options, type Setup } from '../../engine/options';
import { readErrorFormat, type ErrorFormat } from '../../http/respond';
import type { VariantFlags } from '../../language/plan';
import { own } from '../../language/values';
import { strapiStore, type StoreHost } from '../../stores/strapi';
import type { Strapi, Version } from './types';

export interface Settings {
  setup: Setup;
  errorFormat: ErrorFormat;
  /** The variant of a route that asks for none. */
  flags: VariantFlags;
}

interface UserService {
  validatePassword(plain: string, hash: string): Promise<boolean>;
}

/** Through users-permissions, since an app may have replaced its hashing. */
function passwordCheck(strapi: Strapi): Options['verifyPassword'] {
  const plugin = strapi.plugins['users-permissions'];
  if (!plugin) return undefined;
  return (plain, user) => {
    const hash = own(user, 'password');
    return typeof hash === 'string' && (plugin.service('user') as UserService).validatePassword(plain, hash);
  };
}

/** Reads the plugin's `config` in `config/plugins.js`. Throws a `ConfigError`. */
export function readSettings(strapi: Strapi, version: Version): Settings {
  const given = strapi.config.get(version.settingsKey, {}) as Options & { errorFormat?: unknown };
  const options = {
    ...given,
    store: given.store ?? strapiStore(strapi as Strapi & StoreHost, version.major),
    verifyPassword: given.verifyPassword ?? passwordCheck(strapi),
  };
  return {
    setup: readOptions(options, ['errorFormat']),
    errorFormat: readErrorFormat(given.errorFormat, 'strapi'),
    flags: variantOf(given),
  };
}
