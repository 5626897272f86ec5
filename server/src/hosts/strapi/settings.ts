import { readOptions, variantOf, type Options, type Setup } from '../../engine/options';
import { readErrorFormat, type ErrorFormat } from '../../http/respond';
import type { VariantFlags } from '../../language/plan';
import { withSavepoints } from '../../stores/sql/savepoints';
import { transactionOf } from '../../stores/strapi-claims';
import { strapiStore, type StoreHost } from '../../stores/strapi';
import { passwordCheck } from './password';
import type { Strapi } from './types';
import type { Version } from './version';

export interface Settings {
  setup: Setup;
  errorFormat: ErrorFormat;
  /** The variant of a route that asks for none. */
  flags: VariantFlags;
}

/** Reads the plugin's `config` in `config/plugins.js`. Throws a `ConfigError`. */
export function readSettings(
  strapi: Strapi,
  version: Version,
  given = strapi.config.get(version.settingsKey, {}) as Options & { errorFormat?: unknown },
): Settings {
  const users = strapi.plugins['users-permissions'];
  const options = {
    ...given,
    store: given.store ?? strapiStore(strapi as Strapi & StoreHost, version.major),
    verifyPassword: given.verifyPassword ?? (users && passwordCheck(() => users.service('user'))),
  };
  const setup = readOptions(options, ['errorFormat'], strapi.log);
  setup.sparingTransaction = async (work) =>
    withSavepoints(await transactionOf((strapi as Strapi & StoreHost).db), setup.limits.timeout, work);
  return {
    setup,
    errorFormat: readErrorFormat(given.errorFormat, 'strapi'),
    flags: variantOf(given),
  };
}
