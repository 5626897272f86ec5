import { distance } from 'fastest-levenshtein';
import { relative, resolve } from 'path';
import { readOptions, type Options, type Setup } from '../engine/options';
import { ConfigError, type Problem } from '../language/config-error';
import { isObject, own } from '../language/values';
import { WrongCall } from './command';
import { loadModule, printingAside, requireFrom } from './modules';
import { settingsFiles, settingsIn } from './plugin-settings';
import { strapiMajorOf } from './project';

export interface CustomRules {
  setup: Setup;
  /** Why the app's settings could not be read. */
  failure?: string;
}

/** The options that change what a validator means. */
const SHAPING = ['rules', 'defaults', 'validators'] as const;

/** Each of `layers` holds some options, and overrides the entries of those before it. */
function setupWith(...layers: readonly unknown[]): Setup {
  const merged = SHAPING.map((key) => [key, Object.assign({}, ...layers.map((layer) => own(layer, key)))]);
  return readOptions(Object.fromEntries(merged) as Options);
}

/** A module whose exports are its rules may have a rule of such a name. */
const isOption = (value: unknown): boolean => isObject(value) && typeof (value.test ?? value.transform) !== 'function';

const causeOf = (error: unknown): string | undefined =>
  error instanceof ConfigError
    ? error.problems.map(({ message }) => message).join(' ')
    : String(own(error, 'message') ?? error).split('\n', 1)[0];

/** `rules.js` is a file if there is one, and else a package. */
function locate(name: string, root: string): string {
  for (const request of [resolve(root, name), resolve(root, `${name}.ts`), resolve(root, name, 'index.ts'), name]) {
    try {
      return requireFrom(root).resolve(request);
    } catch {
      continue;
    }
  }
  throw new Error('There is no such file or package.');
}

/** The rules are the module's exports, its default export, or the export `rules` of either, beside which may be `defaults` and `validators`. */
export async function loadRules(name: string, root: string): Promise<CustomRules> {
  try {
    const module = await printingAside(() => loadModule(locate(name, root)));
    const exported = own(module, 'default') ?? module;
    const options = [module, exported].find((holder) => SHAPING.some((key) => isOption(own(holder, key))));
    if (options) return { setup: setupWith(options) };
    const rules = own(module, 'rules') ?? own(exported, 'rules') ?? exported;
    if (!isObject(rules)) throw new Error('It does not export an object of name to rule.');
    return {
      setup: setupWith({ rules: Object.fromEntries(Object.entries(rules).filter(([key]) => key !== '__esModule')) }),
    };
  } catch (error) {
    throw new WrongCall(`The rules in "${name}" cannot be loaded: ${causeOf(error)}`);
  }
}

/** Settings may need secrets that CI lacks. That is no fault in itself, since the validators may name no custom rule. */
export async function rulesOfApp(root: string): Promise<CustomRules> {
  const major = strapiMajorOf(root);
  const found: CustomRules = { setup: setupWith() };
  if (!major) return found;

  const layers: unknown[] = [];
  for (const file of settingsFiles(root)) {
    try {
      layers.push(await printingAside(() => settingsIn(file, root, major)));
      found.setup = setupWith(...layers);
    } catch (error) {
      return { ...found, failure: `The custom rules in ${relative(root, file)} cannot be loaded: ${causeOf(error)}` };
    }
  }
  return found;
}

/** What to tell a user whose unknown rules may be their own, rather than slips of the hand. */
export function adviceOn(problems: readonly Problem[], { failure }: CustomRules): string | undefined {
  function mayBeCustom({ message, suggestion }: Problem): boolean {
    const name = /^Unknown rule "(.*?)"/.exec(message)?.[1];
    return name !== undefined && (failure !== undefined || !suggestion || distance(name, suggestion) > 2);
  }
  if (!problems.some(mayBeCustom)) return undefined;
  const advice = 'If a rule is your own, name the module that exports it: --rules <file.js or file.ts>.';
  return failure ? `${failure}\n${advice}` : advice;
}
