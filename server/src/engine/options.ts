import type { Defaults, ValidatorDefinition } from '../language/definition';
import type { VariantFlags } from '../language/plan';
import { inside, Mistake, Problems, type Spot } from '../language/problems';
import { readDefinition } from '../language/read-definition';
import { readText } from '../language/read-field';
import type { CustomRule, RuleDefinition, RuleSet } from '../language/rule';
import { isObject, own } from '../language/values';
import { Messages, type Catalogue } from '../messages/messages';
import { flawOf } from '../rules/define-rule';
import { createRuleSet } from '../rules/rule-set';
import { isTimeZone } from '../rules/zones';
import type { FailureEvent } from './result';
import type { Store } from './store';
import type { HostApp } from './writer';

export interface Limits {
  /** Levels of nesting that the rules follow. Default 64. */
  depth: number;
  /** Distinct values looked up for one request. Default 10,000. */
  lookups: number;
  /** Errors in one answer. Default 100. */
  errors: number;
  /** Milliseconds for all of a request's lookups and async rules, with any wait for a claim. Default 5,000. */
  timeout: number;
  /** Writes that may wait for one value in a process. Default 100. */
  queue?: number;
  /** Milliseconds for which a write that does not end keeps its claims. Default 30,000. */
  lease?: number;
}

/** Declared as a method, so that a caller may give `user` a type of their own. */
interface PasswordCheck {
  verify(plain: string, user: unknown): boolean | Promise<boolean>;
}

export interface Options extends VariantFlags {
  /** Answers `exists`, `unexists` and `available`. */
  store?: Store;
  /** Writes of one unique value take turns: in this `process` (the default), or across processes through the `database`. */
  claims?: 'process' | 'database' | false;
  /** Custom rules by name, made with `defineRule`. */
  rules?: Readonly<Record<string, CustomRule | RuleDefinition<unknown>>>;
  /** What `Accept-Language` may choose from. The first is the default. Default `['en']`. */
  locales?: readonly string[];
  /** Locale to rule name to message, over the catalogues that ship. */
  messages?: Readonly<Record<string, Catalogue>>;
  limits?: Partial<Limits>;
  /** The IANA zone in which a day starts, and a date without an offset is read. Default `UTC`. */
  timeZone?: string;
  /** Answers `valid_password`. By default, bcrypt against `user.password`. */
  verifyPassword?: PasswordCheck['verify'];
  /** The settings of the validators that do not have their own. */
  defaults?: Defaults;
  /** Definitions by name, in place of files or beside them. */
  validators?: Readonly<Record<string, ValidatorDefinition>>;
  /** Called once for each request or write with failures. It is not awaited, and cannot change the answer. */
  onFailure?(event: FailureEvent): unknown;
}

/** The options, checked and with their defaults. */
export interface Setup {
  store?: Store;
  claims: NonNullable<Options['claims']>;
  rules: RuleSet;
  messages: Messages;
  limits: Required<Limits>;
  /** It has only the keys that are set. */
  defaults?: Defaults;
  /** As they were given. They are checked with those of the files. */
  validators?: Options['validators'];
  host?: HostApp;
  onFailure?: Options['onFailure'];
  /** Runs `work` so that a query of its own cannot abort the transaction that the caller is in. */
  sparingTransaction?<T>(work: () => Promise<T>): Promise<T>;
  verifyPassword: PasswordCheck['verify'];
  /** Writes a warning to the host's log. */
  warn(message: string): void;
}

export const VARIANT_FLAGS = ['ignoreRequired', 'ignoreRequiredWhen', 'ignoreRequiredIf', 'partial'] as const;

const KEYS = [
  'store',
  'claims',
  'rules',
  'locales',
  'messages',
  'limits',
  'timeZone',
  'verifyPassword',
  'defaults',
  'validators',
  'onFailure',
  ...VARIANT_FLAGS,
];
const SETTINGS: readonly (keyof Defaults)[] = ['status', 'unknown', 'cast', 'blank', 'strict'];
const DEFAULT_LIMITS: Required<Limits> = {
  depth: 64,
  lookups: 10_000,
  errors: 100,
  timeout: 5000,
  queue: 100,
  lease: 30_000,
};
/** Past these the call stack and Node's timers give out. */
const HIGHEST_LIMITS: Partial<Limits> = { depth: 1000, timeout: 2 ** 31 - 1, lease: 2 ** 31 - 1 };

export const OPTIONS_SPOT: Spot = { origin: { file: 'options' }, path: [] };

function compareWithHash(plain: string, user: unknown): boolean | Promise<boolean> {
  const hash = (user as { password?: unknown }).password;
  return typeof hash === 'string' && (require('bcryptjs') as typeof import('bcryptjs')).compare(plain, hash);
}

/** Throws a `ConfigError`. `hostKeys` are the further options that the caller reads itself. */
export function readOptions(
  options: Options,
  hostKeys: readonly string[] = [],
  log: { warn(message: string): void } = console,
): Setup {
  const problems = new Problems();
  const check = (key: keyof Options, isRight: (value: unknown) => boolean, expected: string): void => {
    if (options[key] !== undefined && !isRight(options[key])) problems.add(OPTIONS_SPOT, `"${key}" is ${expected}.`);
  };
  const isCatalogue = (value: unknown): boolean =>
    isObject(value) && Object.values(value).every((text) => typeof text === 'string');

  problems.checkKeys(OPTIONS_SPOT, options, [...KEYS, ...hostKeys], 'option');
  check('store', (store) => isObject(store) && typeof store.model === 'function', 'an object with a "model" method');
  check(
    'claims',
    (mode) => mode === 'process' || mode === 'database' || mode === false,
    '"process", "database" or false',
  );
  if (options.claims === 'database' && options.store && typeof options.store.claim !== 'function') {
    problems.add(OPTIONS_SPOT, '"claims": "database" needs a store that has a "claim" method.');
  }
  check('verifyPassword', (verify) => typeof verify === 'function', 'a function');
  check('onFailure', (listener) => typeof listener === 'function', 'a function');
  check('locales', (tags) => Array.isArray(tags) && tags.every((tag) => typeof tag === 'string'), 'an array of tags');
  check(
    'messages',
    (all) => isObject(all) && Object.values(all).every(isCatalogue),
    'an object of locale to rule to text',
  );
  check('rules', isObject, 'an object of name to rule');
  check('limits', isObject, 'an object');
  check('defaults', isObject, 'an object');
  check('validators', isObject, 'an object of name to definition');
  check('timeZone', isTimeZone, 'an IANA zone, such as "Europe/Paris"');
  for (const flag of VARIANT_FLAGS) check(flag, (value) => typeof value === 'boolean', 'true or false');
  problems.throwIfAny();

  for (const [name, rule] of Object.entries(options.rules ?? {})) {
    problems.attempt(inside(OPTIONS_SPOT, name), () => checkRule(name, rule));
  }
  const limits = readLimits(options.limits ?? {}, problems);
  problems.throwIfAny();

  const warn = (message: string): void => log.warn(`[validator] ${message}`);
  // `checkRule` has seen that each is of one kind.
  const rules = createRuleSet(options.rules as Record<string, CustomRule> | undefined, options.timeZone, warn);
  return {
    store: options.store,
    claims: options.claims ?? 'process',
    rules,
    messages: new Messages(options.locales, options.messages),
    limits,
    defaults: options.defaults && readDefaults(options.defaults, rules),
    validators: options.validators,
    onFailure: options.onFailure,
    verifyPassword: options.verifyPassword ?? compareWithHash,
    warn,
  };
}

function readDefaults(given: Defaults, rules: RuleSet): Defaults {
  const problems = new Problems();
  const spot = { ...OPTIONS_SPOT, field: 'defaults' };
  problems.checkKeys(spot, given, SETTINGS, 'default');
  const known = Object.fromEntries(SETTINGS.map((key) => [key, given[key]]));
  const { settings } = readDefinition(known, spot, { rules, problems });
  problems.throwIfAny();
  return settings;
}

function checkRule(name: string, rule: unknown): void {
  const flaw = /^[A-Za-z]\w*$/.test(name) ? flawOf(rule) : 'A name has letters, digits and underscores only.';
  if (flaw) throw new Mistake(`The rule "${name}": ${flaw}`);
  if (own(rule, 'message') !== undefined) readText(own(rule, 'message'));
}

function readLimits(given: Partial<Limits>, problems: Problems): Required<Limits> {
  const limits = { ...DEFAULT_LIMITS };
  const names = Object.keys(limits) as (keyof Limits)[];
  problems.checkKeys(OPTIONS_SPOT, given, names, 'limit');
  for (const name of names) {
    const limit = (limits[name] = given[name] ?? limits[name]);
    const highest = HIGHEST_LIMITS[name] ?? Number.MAX_SAFE_INTEGER;
    if (!Number.isInteger(limit) || limit < 1 || limit > highest) {
      problems.add(OPTIONS_SPOT, `The limit "${name}" is a whole number from 1 to ${highest}.`);
    }
  }
  return limits;
}

/** The variant flags alone, each from the last of `layers` that sets it. */
export function variantOf(...layers: readonly VariantFlags[]): VariantFlags {
  const variant: VariantFlags = {};
  for (const layer of layers) for (const flag of VARIANT_FLAGS) variant[flag] = layer[flag] ?? variant[flag];
  return variant;
}

/** The flags given with one validator. Throws a `ConfigError`, since a misspelt one would silently do nothing. */
export function readFlags(flags: VariantFlags): VariantFlags {
  const problems = new Problems();
  problems.checkKeys(OPTIONS_SPOT, flags, VARIANT_FLAGS, 'flag');
  for (const flag of VARIANT_FLAGS) {
    if (!['boolean', 'undefined'].includes(typeof flags[flag]))
      problems.add(OPTIONS_SPOT, `"${flag}" is true or false.`);
  }
  problems.throwIfAny();
  return flags;
}
