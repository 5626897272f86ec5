import { createRequire } from 'module';
import { join, resolve } from 'path';
import { pathToFileURL } from 'url';
import { readOptions, type Options, type Setup } from '../engine/options';
import { ConfigError } from '../language/config-error';
import { isObject, own } from '../language/values';
import { WrongCall } from './command';

/** `rules.js` is a file if there is one, and else a package. */
function locate(name: string, root: string): string {
  const fromProject = createRequire(join(root, 'package.json'));
  for (const request of [resolve(root, name), name]) {
    try {
      return fromProject.resolve(request);
    } catch {
      continue;
    }
  }
  throw new Error('There is no such file or package.');
}

async function load(file: string): Promise<unknown> {
  try {
    return require(file) as unknown;
  } catch (error) {
    if (!/^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/.test(String(own(error, 'code')))) throw error;
    return (await import(pathToFileURL(file).href)) as unknown;
  }
}

/** The rules are the module's exports, its default export, or the export `rules` of either. */
export async function loadRules(name: string, root: string): Promise<Setup> {
  try {
    const module = await load(locate(name, root));
    const exported = own(module, 'default') ?? module;
    const rules = own(module, 'rules') ?? own(exported, 'rules') ?? exported;
    if (!isObject(rules)) throw new Error('It does not export an object of name to rule.');
    const named = Object.entries(rules).filter(([key]) => key !== '__esModule');
    return readOptions({ rules: Object.fromEntries(named) as Options['rules'] });
  } catch (error) {
    const cause =
      error instanceof ConfigError
        ? error.problems.map(({ message }) => message).join(' ')
        : String(own(error, 'message') ?? error).split('\n', 1)[0];
    throw new WrongCall(`The rules in "${name}" cannot be loaded: ${cause}`);
  }
}
